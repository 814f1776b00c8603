using Penner.Core.Input;

namespace Penner.Core.Seaming;

/// <summary>
/// The symmetries of a model that has edges along its middle, so that its halves can get the same cuts.
/// </summary>
internal sealed class MirrorPlanes : ICutGuide
{
    // Per plane, by the whole island's vertex.
    private readonly int[][] images;

    // Input vertices cannot name the island's: a weld joins several of them, and a seam parts one.
    private readonly Dictionary<int, int> vertexOfCorner = [];

    private MirrorPlanes(Island island, int[][] images)
    {
        this.images = images;
        foreach (var (h, source) in island.Sources.Index())
        {
            vertexOfCorner[source.Corner] = island.Mesh.Origin[h];
        }
    }

    /// <summary>Left and right, and also top and bottom if they are alike, as on a sphere.</summary>
    public static MirrorPlanes? Of(Island island)
    {
        // Mirrored cuts beside a row of faces across the middle would cut that row out.
        var mesh = island.Mesh;
        bool HasMiddle(int[] map) => !mesh.HalfedgeOf.Any(h => map[mesh.Origin[h]] == mesh.Tip(h));
        if (MirrorSymmetry.Find(island.Positions, mesh.Origin, HasMiddle) is not { } first)
        {
            return null;
        }

        bool IsAcross(int[] map) =>
            !map.SequenceEqual(first) && map.Index().All(v => first[v.Item] == map[first[v.Index]]);
        var onItsSide = Array.ConvertAll(island.Positions, p => new Vec3(p.Z, p.X, p.Y));
        var second = MirrorSymmetry.Find(onItsSide, mesh.Origin, map => HasMiddle(map) && IsAcross(map));
        return new MirrorPlanes(island, second is null ? [first] : [first, second]);
    }

    public double Reluctance(Island part, int h) => 1;

    public (int[] Edges, bool[] IsOnMiddle)[] Planes(Island part)
    {
        var (mesh, edges) = (part.Mesh, new Dictionary<(int, int), int>());
        var wholeVertices = new int[mesh.VertexCount];
        foreach (var (h, source) in part.Sources.Index())
        {
            wholeVertices[mesh.Origin[h]] = vertexOfCorner[source.Corner];
        }

        foreach (var (edge, h) in mesh.HalfedgeOf.Index())
        {
            if (mesh.Twin[h] >= 0 && !part.IsDiagonal(edge))
            {
                edges[Key(wholeVertices[mesh.Origin[h]], wholeVertices[mesh.Tip(h)])] = edge;
            }
        }

        var planes = new List<(int[], bool[])>();
        foreach (var image in images)
        {
            int[] found = [.. Enumerable.Range(0, mesh.EdgeCount)];
            (int, int) Image((int A, int B) ends) => Key(image[ends.A], image[ends.B]);
            if (edges.All(edge => edges.TryGetValue(Image(edge.Key), out found[edge.Value])))
            {
                planes.Add((found, Array.ConvertAll(wholeVertices, vertex => image[vertex] == vertex)));
            }
        }

        return [.. planes];
    }

    private static (int, int) Key(int a, int b) => (Math.Min(a, b), Math.Max(a, b));
}
