using Penner.Core.Packing;
using Penner.Core.Topology;

namespace Penner.Core.Seaming;

/// <summary>
/// The short cuts that part a piece in two. Paths grow from the whole border at once, and each edge where two of them
/// meet is such a cut, so every neck is among them.
/// </summary>
internal sealed class CrossCuts
{
    private const int SampledPairs = 200;
    private const int WeighedNecks = 24;

    // Against overlap, a cut that leaves larger pieces is worth a little more, and the shortest ones are not free.
    private const double AreaExponent = 0.3;
    private const double LeastCost = 0.05;

    private readonly Piece piece;
    private readonly Triangulation mesh;
    private readonly PathForest paths;
    private readonly List<int[]> loops;
    private readonly (int Loop, int Index)[] places;
    private readonly List<Crossing> crossings = [];

    public CrossCuts(Piece piece)
    {
        (this.piece, mesh, loops) = (piece, piece.Island.Mesh, piece.Island.Mesh.BorderLoops());
        paths = new PathForest(piece.Terrain).Grow(loops.SelectMany(loop => loop).Select(h => mesh.Origin[h]));
        places = new (int, int)[mesh.VertexCount];
        var swept = new double[loops.Count][];
        foreach (var (loop, sides) in loops.Index())
        {
            swept[loop] = new double[sides.Length + 1];
            foreach (var (index, h) in sides.Index())
            {
                places[mesh.Origin[h]] = (loop, index);
                swept[loop][index + 1] = swept[loop][index] + (Uv(loop, index).Cross(piece.Map.Uvs[mesh.Tip(h)]) / 2);
            }
        }

        var outline = Enumerable.Range(0, loops.Count).MaxBy(loop => swept[loop][^1]);
        foreach (var h in mesh.HalfedgeOf)
        {
            var (a, b, edge) = (mesh.Origin[h], mesh.Tip(h), mesh.Edge[h]);
            if (mesh.Twin[h] < 0 || paths.Roots[a] == paths.Roots[b] || piece.Island.IsDiagonal(edge)
                || paths.Roots[a] < 0 || paths.Roots[b] < 0 || places[paths.Roots[a]].Loop != places[paths.Roots[b]].Loop)
            {
                continue;
            }

            var ((loop, first), second) = (places[paths.Roots[a]], places[paths.Roots[b]].Index);
            var (from, to, whole) = (Math.Min(first, second), Math.Max(first, second), swept[loop][^1]);
            var area = swept[loop][to] - swept[loop][from] + (Uv(loop, to).Cross(Uv(loop, from)) / 2);
            var smaller = loop == outline ? Math.Min(area, whole - area) : Math.Max(area, whole - area);
            crossings.Add(new Crossing(
                h,
                loop,
                from,
                to,
                paths.Costs[a] + paths.Costs[b] + piece.Terrain.Costs[edge],
                paths.Lengths[a] + paths.Lengths[b] + piece.Island.Shape.Lengths[edge],
                Math.Max(smaller, 1e-12),
                Wraps: loop != outline && area < whole - area));
        }
    }

    /// <summary>The cut that parts most of what overlaps for its cost, without chipping off crumbs if it can.</summary>
    public bool[] AgainstOverlap()
    {
        var stride = 1 + (piece.Overlapping.Count / SampledPairs);
        var pairs = piece.Overlapping.Where((_, i) => i % stride == 0)
            .Select(pair => (First: Place(pair.Border), Second: Place(pair.Covered)))
            .ToArray();
        var (best, bestScore) = (default(Crossing), 0.0);
        foreach (var crossing in crossings)
        {
            var parted = 0;
            foreach (var (first, second) in pairs)
            {
                parted += crossing.Encloses(first) != crossing.Encloses(second) ? 1 : 0;
            }

            var score = parted * Math.Pow(crossing.Area, AreaExponent) / (crossing.Cost + LeastCost);
            (best, bestScore) = score > bestScore ? (crossing, score) : (best, bestScore);
        }

        if (bestScore > 0)
        {
            return Edges(best);
        }

        // Holes stand in the way of every cut, or the faces are too coarse for one.
        var face = piece.Island.Sources[3 * piece.Overlapping[0].Covered].Face;
        return loops.Count > 1
            ? CutGraph.Find(mesh, piece.Terrain.Costs, new bool[mesh.VertexCount])
            : Array.ConvertAll(mesh.HalfedgeOf, h => mesh.Twin[h] >= 0
                && (piece.Island.Sources[h].Face == face) != (piece.Island.Sources[mesh.Twin[h]].Face == face));
    }

    /// <summary>The cut through a neck that frees most of the convex hull's empty room for its length, if there is one.</summary>
    /// <param name="widest">The longest neck, over the square root of the smaller part's area.</param>
    /// <param name="leastArea">Of the smaller part, as a share of the piece.</param>
    /// <param name="toll">What one more island costs, as a length.</param>
    /// <returns>The room over the length and the toll, in the piece's units.</returns>
    public (bool[] Cuts, double Worth)? ThroughNeck(double widest, double leastArea, double toll)
    {
        var necks = new List<Crossing>();
        foreach (var crossing in crossings
            .Where(crossing => crossing.Area > (crossing.IsThread ? leastArea / 10 : leastArea) && crossing.Length < widest * Math.Sqrt(crossing.Area))
            .OrderBy(crossing => crossing.Cost / Math.Sqrt(crossing.Area)))
        {
            if (necks.Count < WeighedNecks && !necks.Exists(neck => AreAlike(neck, crossing)))
            {
                necks.Add(crossing);
            }
        }

        if (necks.Count == 0)
        {
            return null;
        }

        var (best, worth) = necks.Select(neck => (neck, Worth: Math.Max(FreedRoom(neck) / (neck.Length + toll), neck.IsThread ? 1 : 0))).MaxBy(pair => pair.Worth);
        return (Edges(best), worth);
    }

    private bool AreAlike(Crossing first, Crossing second)
    {
        var count = loops[first.Loop].Length;
        var (shared, span, otherSpan) =
            (Math.Min(first.To, second.To) - Math.Max(first.From, second.From), first.To - first.From, second.To - second.From);
        var different = span + otherSpan - (2 * Math.Max(shared, 0));
        return first.Loop == second.Loop && Math.Min(different, count - different) < 0.25 * Math.Min(span, count - span);
    }

    private double FreedRoom(Crossing neck)
    {
        var sides = loops[neck.Loop];
        return HullArea(sides) - HullArea(sides[neck.From..(neck.To + 1)]) - HullArea([.. sides[neck.To..], .. sides[..(neck.From + 1)]]);
    }

    private double HullArea(int[] sides)
    {
        var hull = ConvexHull.Of(piece.Map.Uvs, Array.ConvertAll(sides, h => (mesh.Origin[h], mesh.Tip(h))));
        return Math.Abs(hull.Select((point, i) => point.Cross(hull[(i + 1) % hull.Length])).Sum()) / 2;
    }

    private Vec2 Uv(int loop, int index) => piece.Map.Uvs[mesh.Origin[loops[loop][index]]];

    /// <summary>The nearest place on the border: a side's middle, or a vertex.</summary>
    private (int Loop, double Index) Place(int face)
    {
        var h = Enumerable.Range(3 * face, 3).MinBy(h => mesh.Twin[h] < 0 ? -1 : paths.Costs[mesh.Origin[h]]);
        var (loop, index) = places[Math.Max(0, paths.Roots[mesh.Origin[h]])];
        return (loop, index + (mesh.Twin[h] < 0 ? 0.5 : 0));
    }

    private bool[] Edges(Crossing crossing)
    {
        var (cuts, middle) = (new bool[mesh.EdgeCount], crossing.Halfedge);
        foreach (var h in paths.PathTo(mesh.Origin[middle]).Concat(paths.PathTo(mesh.Tip(middle))).Append(middle))
        {
            cuts[mesh.Edge[h]] = true;
        }

        return cuts;
    }

    /// <summary>A cut between two places on one border. The area is that of its smaller side.</summary>
    /// <param name="Wraps">What is cut off a hole's rim lies before the first place and after the second.</param>
    private readonly record struct Crossing(
        int Halfedge, int Loop, int From, int To, double Cost, double Length, double Area, bool Wraps)
    {
        /// <summary>A part that hangs by so little, like the cap of a cylinder, is an island to any eye.</summary>
        public bool IsThread => Length < 0.25 * Math.Sqrt(Area);

        public bool Encloses((int Loop, double Index) place) =>
            place.Loop == Loop && (place.Index > From && place.Index < To) != Wraps;
    }
}
