using Penner.Core.Threading;
using Penner.Core.Topology;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Metric;

/// <summary>Follows a triangulation through its flips. It is called just before each one.</summary>
public interface IFlipObserver
{
    void BeforeFlip(DecoratedMesh mesh, int edge);
}

/// <summary>A triangulation with λ = 2 ln ℓ on each edge, and the flips that change both.</summary>
public sealed class DecoratedMesh(Triangulation mesh, double[] lambda)
{
    // Co-circular quads pass in both directions; without the slack they flip forever.
    private const double TieTolerance = 1e-12;

    private readonly Stack<int> suspects = new();

    // Room for a cosine or an angle per halfedge.
    private readonly double[] measures = new double[mesh.HalfedgeCount];

    public Triangulation Mesh => mesh;

    public double[] Lambda => lambda;

    /// <summary>ln(eᵃ + eᵇ) without overflow.</summary>
    public static double LogSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    /// <summary>The λ of a quad's other diagonal, from this one and opposite sides' products as sums of λ.</summary>
    public static double Ptolemy(double diagonal, double onePair, double otherPair) =>
        (2 * LogSum(onePair / 2, otherPair / 2)) - diagonal;

    public double At(int h) => lambda[mesh.Edge[h]];

    public TriangleShape Shape(int face) => new(At(3 * face), At((3 * face) + 1), At((3 * face) + 2));

    /// <summary>The angle at the halfedge's origin.</summary>
    public double CornerAngle(int h) => Shape(h / 3).Angle(Next(h) % 3);

    /// <summary>
    /// Per halfedge: the angle at its origin, in every face that has one of the first vertices. They hold until the
    /// mesh is next made Delaunay.
    /// </summary>
    /// <param name="cotangents">Per halfedge: gets that of the angle opposite it. Null if they are not wanted.</param>
    public double[] CornerAngles(int vertexCount, double[]? cotangents = null)
    {
        Workers.ForStretches(mesh.FaceCount, (start, end) =>
        {
            for (var first = NextFaceAmong(vertexCount, 3 * start, 3 * end); first < 3 * end;)
            {
                FaceShapes.Angles(mesh.Edge, lambda, first, out var angles, out var ownCotangents);
                var count = Math.Min(3 * Batch.Size, (3 * end) - first);
                (angles[0], angles[1], angles[2]) = (angles[1], angles[2], angles[0]);
                angles.CopyTo(measures.AsSpan(first, count));
                ownCotangents.CopyTo(cotangents is null ? [] : cotangents.AsSpan(first, count));
                first = NextFaceAmong(vertexCount, first + count, 3 * end);
            }
        });
        return measures;
    }

    /// <summary>The logarithm of the edge's cross-ratio.</summary>
    public double Shear(int edge)
    {
        var h = mesh.HalfedgeOf[edge];
        var t = mesh.Twin[h];
        return (At(Next(h)) + At(Next(t)) - At(Previous(h)) - At(Previous(t))) / 2;
    }

    /// <summary>The flip that keeps the ideal hyperbolic metric. It needs no triangle inequality.</summary>
    public void PtolemyFlip(int edge, IFlipObserver? observer = null)
    {
        observer?.BeforeFlip(this, edge);
        var h = mesh.HalfedgeOf[edge];
        var t = mesh.Twin[h];
        lambda[edge] = Ptolemy(lambda[edge], At(Next(h)) + At(Next(t)), At(Previous(h)) + At(Previous(t)));
        mesh.Flip(edge);
    }

    /// <summary>The flip that keeps the flat metric. The edge's quad must be convex.</summary>
    public void EuclideanFlip(int edge)
    {
        var h = mesh.HalfedgeOf[edge];
        var across = Next(mesh.Twin[h]);
        var sine = Math.Sin((CornerAngle(h) + CornerAngle(across)) / 2);
        var (b, c) = (At(Previous(h)), At(across));
        var gap = Math.Sinh((b - c) / 4);
        lambda[edge] = ((b + c) / 2) + Math.Log(Math.Max(4 * ((gap * gap) + (sine * sine)), 1e-40));
        mesh.Flip(edge);
    }

    public bool IsDelaunay(int edge)
    {
        if (!mesh.CanFlip(edge))
        {
            return true;
        }

        var h = mesh.HalfedgeOf[edge];
        var (near, nearSize) = TwiceCosine(h);
        var (far, farSize) = TwiceCosine(mesh.Twin[h]);
        return !(near + far < -TieTolerance * (nearSize + farSize));
    }

    /// <summary>Weeks' algorithm: Ptolemy flips until every edge is Delaunay, and so every triangle is real.</summary>
    public void MakeDelaunay(IFlipObserver? observer = null)
    {
        var budget = FindSuspects();
        while (NextViolation(ref budget) is var edge && edge >= 0)
        {
            PtolemyFlip(edge, observer);
            SuspectSides(edge);
        }
    }

    /// <summary>Reaches the intrinsic Delaunay triangulation of the flat metric, and returns the flips.</summary>
    public List<int> MakeDelaunayEuclidean(Predicate<int> mayFlip)
    {
        var flips = new List<int>();
        var budget = FindSuspects();
        while (NextViolation(ref budget) is var edge && edge >= 0)
        {
            if (mayFlip(edge))
            {
                EuclideanFlip(edge);
                flips.Add(edge);
                SuspectSides(edge);
            }
        }

        return flips;
    }

    /// <summary>The first halfedge of the first face from this one on that has one of the first vertices.</summary>
    private int NextFaceAmong(int vertexCount, int first, int end)
    {
        var origin = mesh.Origin;
        while (first < end
            && origin[first] >= vertexCount && origin[first + 1] >= vertexCount && origin[first + 2] >= vertexCount)
        {
            first += 3;
        }

        return first;
    }

    private (double Value, double Size) TwiceCosine(int h)
    {
        var (e, a, b) = TriangleShape.Lengths(At(h), At(Next(h)), At(Previous(h)));
        return (((a * a) + (b * b) - (e * e)) / (a * b), 1 / (a * b));
    }

    /// <summary>One pass over the faces is half the work of testing each edge. Returns a bound on the flips.</summary>
    private long FindSuspects()
    {
        Workers.ForStretches(mesh.FaceCount, MeasureCosines);
        suspects.Clear();
        var (halfedges, twin) = (mesh.HalfedgeOf, mesh.Twin);
        for (var edge = 0; edge < halfedges.Length; edge++)
        {
            var h = halfedges[edge];
            if (measures[h] + (twin[h] < 0 ? 0 : measures[twin[h]]) < -TieTolerance)
            {
                suspects.Push(edge);
            }
        }

        return 1_000_000 + (200L * mesh.EdgeCount);
    }

    private void MeasureCosines(int startFace, int endFace)
    {
        for (var face = startFace; face < endFace; face += Batch.Size)
        {
            FaceShapes.TwiceCosines(mesh.Edge, lambda, 3 * face, out var cosines);
            cosines.CopyTo(measures.AsSpan(3 * face, 3 * Math.Min(Batch.Size, endFace - face)));
        }
    }

    private int NextViolation(ref long budget)
    {
        while (suspects.TryPop(out var edge))
        {
            if (!IsDelaunay(edge))
            {
                return --budget > 0
                    ? edge
                    : throw new SolverException("its faces are too thin to flatten. Clean up degenerate faces");
            }
        }

        return -1;
    }

    private void SuspectSides(int edge)
    {
        var h = mesh.HalfedgeOf[edge];
        foreach (var side in (ReadOnlySpan<int>)[h, mesh.Twin[h]])
        {
            suspects.Push(mesh.Edge[Next(side)]);
            suspects.Push(mesh.Edge[Previous(side)]);
        }
    }
}
