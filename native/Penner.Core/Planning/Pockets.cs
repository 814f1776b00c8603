using Penner.Core.Input;
using Penner.Core.Topology;

namespace Penner.Core.Planning;

/// <summary>
/// Two edges with the same ends lie on one segment in any map, so the faces between them cannot all be upright.
/// Two quads that share two edges and a diagonal make such a pocket. A slit from end to end opens it.
/// </summary>
public static class Pockets
{
    // Real pockets are a few faces; the other side of the two edges is the rest of the island.
    private const int LargestPocket = 200;

    /// <summary>Per edge, whether a slit cuts it; null if there is no pocket.</summary>
    public static bool[]? FindSlits(Island island)
    {
        var mesh = island.Mesh;
        var lows = Array.ConvertAll(mesh.HalfedgeOf, h => Math.Min(mesh.Origin[h], mesh.Tip(h)));
        var (byLow, lastEdgeTo) = (new Groups(lows, mesh.VertexCount), new int[mesh.VertexCount]);
        bool[]? cuts = null;
        for (var low = 0; low < byLow.Count; low++)
        {
            foreach (var edge in byLow[low])
            {
                var high = High(mesh, edge);
                var other = lastEdgeTo[high];
                lastEdgeTo[high] = edge;
                var isDouble = other != edge && lows[other] == low && High(mesh, other) == high && low != high;
                if (isDouble && Pocket(mesh, edge, other, cuts) is { } pocket)
                {
                    Slit(island, pocket, (low, high), cuts ??= new bool[mesh.EdgeCount]);
                }
            }
        }

        return cuts?.Contains(true) == true ? cuts : null;
    }

    private static int High(Triangulation mesh, int edge) =>
        Math.Max(mesh.Origin[mesh.HalfedgeOf[edge]], mesh.Tip(mesh.HalfedgeOf[edge]));

    /// <summary>The inner halfedges of the smaller side that the two edges close off, if one has no opening.</summary>
    private static List<int>? Pocket(Triangulation mesh, int edge, int other, bool[]? cuts)
    {
        bool IsInner(int h) => mesh.Edge[h] != edge && mesh.Edge[h] != other;
        List<int>? Enclosed(int start)
        {
            List<int> faces = [start / 3], inner = [];
            for (var i = 0; i < faces.Count; i++)
            {
                foreach (var h in Enumerable.Range(3 * faces[i], 3).Where(IsInner))
                {
                    if (mesh.Twin[h] < 0 || cuts?[mesh.Edge[h]] == true || faces.Count > LargestPocket)
                    {
                        return null;
                    }

                    inner.Add(h);
                    if (!faces.Contains(mesh.Twin[h] / 3))
                    {
                        faces.Add(mesh.Twin[h] / 3);
                    }
                }
            }

            return inner;
        }

        int[] sides = [mesh.HalfedgeOf[edge], mesh.Twin[mesh.HalfedgeOf[edge]]];
        return sides.Where(h => h >= 0).Select(Enclosed).OfType<List<int>>().MinBy(inner => inner.Count);
    }

    private static void Slit(Island island, List<int> inner, (int From, int To) ends, bool[] cuts)
    {
        var mesh = island.Mesh;
        var arrival = new Dictionary<int, int> { [ends.From] = -1 };
        var queue = new Queue<int>([ends.From]);
        while (queue.TryDequeue(out var vertex))
        {
            foreach (var h in inner.Where(h => mesh.Origin[h] == vertex && !island.IsDiagonal(mesh.Edge[h])))
            {
                if (arrival.TryAdd(mesh.Tip(h), h))
                {
                    queue.Enqueue(mesh.Tip(h));
                }
            }
        }

        for (var h = arrival.GetValueOrDefault(ends.To, -1); h >= 0; h = arrival[mesh.Origin[h]])
        {
            cuts[mesh.Edge[h]] = true;
        }
    }
}
