using Penner.Core.Input;
using Penner.Core.Linear;
using Penner.Core.Topology;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Seaming;

/// <summary>What a cut costs on an island: its length, less where it hides, and more where it turns.</summary>
internal sealed class CutSurface
{
    private const double MarkedCost = 0.2;
    private const double FoldCost = 0.35;
    private const double FullFold = Math.PI / 3;
    private const double ValleyCost = 0.65;
    private const double MiddleCost = 0.7;

    // Models face −Y, so seams show least on the other side.
    private const double FrontCost = 0.3;

    // In units of the island's size, where a sphere has 7.
    private const double FullValley = 30;

    private readonly double[] bearings;

    public CutSurface(Island island, ICutGuide? guide = null)
    {
        (Island, Mesh, Planes) = (island, island.Mesh, guide?.Planes(island) ?? []);
        Heap.ReleaseAfter(Mesh.FaceCount);
        Outgoing = new Groups(Mesh.Origin, Mesh.VertexCount);
        (Angles, bearings) = (new double[Mesh.VertexCount], new double[Mesh.HalfedgeCount]);
        for (var v = 0; v < Mesh.VertexCount; v++)
        {
            var fan = Outgoing[v];
            var h = fan[0];
            foreach (var other in fan)
            {
                h = Mesh.Twin[other] < 0 ? other : h;
            }

            for (var i = 0; i < fan.Length; i++, h = Mesh.Rotate(h))
            {
                bearings[h] = Angles[v];
                Angles[v] += island.Shape.Angle(h);
            }
        }

        Vec3[] normals =
            [.. Enumerable.Range(0, Mesh.FaceCount).Select(face => Side(3 * face).Cross(Side((3 * face) + 1)))];
        Bends = Array.ConvertAll(Mesh.HalfedgeOf, h => Mesh.Twin[h] is var twin && twin < 0
            ? 0
            : Math.CopySign(normals[h / 3].AngleTo(normals[twin / 3]), -normals[h / 3].Dot(Side(Next(twin)))));
        Costs = WeighEdges(normals, guide);
    }

    public Island Island { get; }

    public Triangulation Mesh { get; }

    /// <summary>Halfedges by their origin.</summary>
    public Groups Outgoing { get; }

    /// <summary>Per vertex: its total angle on the surface.</summary>
    public double[] Angles { get; }

    /// <summary>Per edge: the angle between its faces' normals, negative in a valley.</summary>
    public double[] Bends { get; }

    /// <summary>Per edge; infinite on a diagonal.</summary>
    public double[] Costs { get; }

    /// <summary>Cuts are to be symmetric across these.</summary>
    public (int[] Edges, bool[] IsOnMiddle)[] Planes { get; }

    /// <summary>The edges and all their mirror images.</summary>
    public int[] WithImages(IEnumerable<int> edges) =>
        [.. Planes.Aggregate(edges, (found, plane) => found.Union(found.Select(edge => plane.Edges[edge])))];

    /// <summary>Per edge: it or one of its mirror images is cut.</summary>
    public bool[] WithImages(bool[] cuts)
    {
        var both = new bool[cuts.Length];
        foreach (var edge in WithImages(Enumerable.Range(0, cuts.Length).Where(edge => cuts[edge])))
        {
            both[edge] = true;
        }

        return both;
    }

    public bool IsMarked(int edge) => Island.Has(edge, CornerMarks.Sharp | CornerMarks.Seam);

    public double Area(int face)
    {
        var corners = Island.Shape.Corners;
        return Vec2.DoubleArea(corners[3 * face], corners[(3 * face) + 1], corners[(3 * face) + 2]) / 2;
    }

    /// <summary>How far from straight it is to go on along one inner halfedge after another, in right angles.</summary>
    public double Turn(int arrival, int departure) =>
        Math.Abs(
            (4 * Math.Abs(bearings[departure] - bearings[Mesh.Twin[arrival]]) / Angles[Mesh.Origin[departure]]) - 2);

    private bool IsOnMiddle(int edge)
    {
        foreach (var plane in Planes)
        {
            if (plane.Edges[edge] == edge)
            {
                return true;
            }
        }

        return false;
    }

    private Vec3 Side(int h) => (Island.Positions[Mesh.Tip(h)] - Island.Positions[Mesh.Origin[h]]) / Island.Shape.Size;

    private double[] WeighEdges(Vec3[] normals, ICutGuide? guide)
    {
        var (curvatures, costs) = (MeanCurvatures(), Vectors.Filled(Mesh.EdgeCount, double.PositiveInfinity));
        for (var edge = 0; edge < costs.Length; edge++)
        {
            if (!Island.IsDiagonal(edge))
            {
                var h = Mesh.HalfedgeOf[edge];
                var fold = Math.Min(1, Math.Abs(Bends[edge]) / FullFold);
                var valley =
                    Math.Clamp((curvatures[Mesh.Origin[h]] + curvatures[Mesh.Tip(h)]) / (-2 * FullValley), 0, 1);
                var normal = normals[h / 3] + normals[Math.Max(h, Mesh.Twin[h]) / 3];
                var plain = 1 - (FrontCost * normal.Y / Math.Max(normal.Length, double.Epsilon));
                var weight = double.Lerp(plain, FoldCost, fold * fold) * double.Lerp(1, ValleyCost, valley)
                    * (IsOnMiddle(edge) ? MiddleCost : 1);
                costs[edge] = Island.Shape.Lengths[edge] * (IsMarked(edge) ? MarkedCost : weight)
                    * (guide?.Reluctance(Island, h) ?? 1);
            }
        }

        return costs;
    }

    /// <summary>Averaged over neighbours, since a dense mesh shows its folds in no single edge.</summary>
    private double[] MeanCurvatures()
    {
        var bendAndArea = new Vec2[Mesh.VertexCount];
        for (var h = 0; h < Mesh.HalfedgeCount; h++)
        {
            bendAndArea[Mesh.Origin[h]] +=
                new Vec2(Bends[Mesh.Edge[h]] * Island.Shape.Lengths[Mesh.Edge[h]] / 2, Area(h / 3) / 3);
        }

        Vec2[] sums = [.. bendAndArea];
        for (var h = 0; h < Mesh.HalfedgeCount; h++)
        {
            sums[Mesh.Origin[h]] += bendAndArea[Mesh.Tip(h)];
        }

        return Array.ConvertAll(sums, sum => sum.X / sum.Y);
    }
}
