using Penner.Core.Preparation;

namespace Penner.Core.Seaming;

/// <summary>The symmetry of a model that has edges along its middle, so that both halves can get the same cuts.</summary>
internal sealed class Mirror
{
    private readonly Dictionary<int, int> images = [];

    private Mirror(Island island, int[] map)
    {
        for (var v = 0; v < map.Length; v++)
        {
            images[island.InputVertices[v]] = island.InputVertices[map[v]];
        }
    }

    public static Mirror? Of(Island island)
    {
        // Mirrored cuts beside a row of faces across the middle would cut that row out.
        var mesh = island.Mesh;
        bool HasMiddle(int[] map) => !mesh.HalfedgeOf.Any(h => map[mesh.Origin[h]] == mesh.Tip(h));
        return MirrorSymmetry.Find(island.Positions, mesh.Origin, HasMiddle) is { } map ? new Mirror(island, map) : null;
    }

    public bool IsOnMiddle(Island part, int vertex) => images[part.InputVertices[vertex]] == part.InputVertices[vertex];

    /// <summary>Per edge that can be cut: its image. Null unless the part is its own image.</summary>
    public int[]? EdgeImages(Island part)
    {
        var (mesh, edges) = (part.Mesh, new Dictionary<(int, int), int>());
        foreach (var (edge, h) in mesh.HalfedgeOf.Index())
        {
            if (mesh.Twin[h] >= 0 && !part.IsDiagonal(edge))
            {
                edges[Key(part.InputVertices[mesh.Origin[h]], part.InputVertices[mesh.Tip(h)])] = edge;
            }
        }

        int[] found = [.. Enumerable.Range(0, mesh.EdgeCount)];
        foreach (var ((a, b), edge) in edges)
        {
            if (!edges.TryGetValue(Key(images[a], images[b]), out found[edge]))
            {
                return null;
            }
        }

        return found;
    }

    private static (int, int) Key(int a, int b) => (Math.Min(a, b), Math.Max(a, b));
}
