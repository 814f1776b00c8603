using Penner.Core.Topology;

namespace Penner.Core.Seaming;

/// <summary>A place on one of a piece's borders, counted in edges.</summary>
internal readonly record struct BorderPlace(int Loop, double Index);

/// <summary>A cut between two vertices of one border.</summary>
/// <param name="Halfedge">Where the paths from its two ends meet.</param>
/// <param name="Area">Of its smaller side.</param>
/// <param name="Wraps">What is cut off a hole's rim lies before the first vertex and after the second.</param>
internal readonly record struct CrossCut(
    int Halfedge, int Loop, int From, int To, double Cost, double Length, double Area, bool Wraps)
{
    public bool Encloses(BorderPlace place) => place.Loop == Loop && (place.Index > From && place.Index < To) != Wraps;
}

/// <summary>
/// The short cuts that part a piece in two. Paths grow from the whole border at once, and each edge where two of them
/// meet is such a cut, so every neck is among them.
/// </summary>
internal sealed class CrossCuts
{
    private readonly FlatPiece piece;
    private readonly Triangulation mesh;
    private readonly PathForest paths;
    private readonly (int Loop, int Index)[] places;

    /// <param name="loops">The borders at which cuts may end. They pass through the others.</param>
    public CrossCuts(FlatPiece piece, List<int[]> loops)
    {
        (this.piece, mesh, Loops) = (piece, piece.Island.Mesh, loops);
        paths = new PathForest(piece.Surface).Grow(Loops.SelectMany(loop => loop).Select(h => mesh.Origin[h]));
        places = new (int, int)[mesh.VertexCount];
        var swept = new double[Loops.Count][];
        foreach (var (loop, sides) in Loops.Index())
        {
            swept[loop] = new double[sides.Length + 1];
            foreach (var (index, h) in sides.Index())
            {
                places[mesh.Origin[h]] = (loop, index);
                swept[loop][index + 1] = swept[loop][index] + (Uv(loop, index).Cross(piece.Map.Uvs[mesh.Tip(h)]) / 2);
            }
        }

        var outline = Enumerable.Range(0, Loops.Count).MaxBy(loop => swept[loop][^1]);
        foreach (var h in mesh.HalfedgeOf)
        {
            var (a, b, edge) = (mesh.Origin[h], mesh.Tip(h), mesh.Edge[h]);
            if (mesh.Twin[h] < 0 || paths.Roots[a] == paths.Roots[b] || piece.Island.IsDiagonal(edge)
                || paths.Roots[a] < 0 || paths.Roots[b] < 0
                    || places[paths.Roots[a]].Loop != places[paths.Roots[b]].Loop)
            {
                continue;
            }

            var ((loop, first), second) = (places[paths.Roots[a]], places[paths.Roots[b]].Index);
            var (from, to, whole) = (Math.Min(first, second), Math.Max(first, second), swept[loop][^1]);
            var area = swept[loop][to] - swept[loop][from] + (Uv(loop, to).Cross(Uv(loop, from)) / 2);
            var smaller = loop == outline ? Math.Min(area, whole - area) : Math.Max(area, whole - area);
            All.Add(new CrossCut(
                h,
                loop,
                from,
                to,
                paths.CostThrough(h),
                paths.Lengths[a] + paths.Lengths[b] + piece.Island.Shape.Lengths[edge],
                Math.Max(smaller, 1e-12),
                Wraps: loop != outline && area < whole - area));
        }
    }

    public List<int[]> Loops { get; }

    public List<CrossCut> All { get; } = [];

    /// <summary>The nearest place on the border: a side's middle, or a vertex.</summary>
    public BorderPlace Place(int face)
    {
        var h = Enumerable.Range(3 * face, 3).MinBy(h => mesh.Twin[h] < 0 ? -1 : paths.Costs[mesh.Origin[h]]);
        var (loop, index) = places[Math.Max(0, paths.Roots[mesh.Origin[h]])];
        return new BorderPlace(loop, index + (mesh.Twin[h] < 0 ? 0.5 : 0));
    }

    /// <summary>One halfedge of each of its edges.</summary>
    public IEnumerable<int> Path(CrossCut cut) =>
        paths.PathTo(mesh.Origin[cut.Halfedge]).Concat(paths.PathTo(mesh.Tip(cut.Halfedge))).Append(cut.Halfedge);

    public bool[] Edges(params List<CrossCut> chosen)
    {
        var cuts = new bool[mesh.EdgeCount];
        foreach (var h in chosen.SelectMany(Path))
        {
            cuts[mesh.Edge[h]] = true;
        }

        return cuts;
    }

    private Vec2 Uv(int loop, int index) => piece.Map.Uvs[mesh.Origin[Loops[loop][index]]];
}
