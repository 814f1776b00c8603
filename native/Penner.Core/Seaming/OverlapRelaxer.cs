using Penner.Core.Linear;
using Penner.Core.Mapping;
using Penner.Core.Polishing;

namespace Penner.Core.Seaming;

/// <summary>Ends a shallow overlap with no cut, by narrowing its triangles until the two borders come apart.</summary>
internal static class OverlapRelaxer
{
    private const int Attempts = 4;
    private const int Rings = 3;

    // Of a triangle's width across the border, per attempt.
    private const double Shrink = 0.7;

    /// <summary>The piece with no overlap, or null if a little narrowing is not enough.</summary>
    public static FlatPiece? Apply(FlatPiece piece, CancellationToken cancel)
    {
        for (var attempt = 0; attempt < Attempts && piece.Overlapping.Count > 0; attempt++)
        {
            var map = piece.Map with { Uvs = [.. piece.Map.Uvs] };
            var shrunk = new Dictionary<int, Vec2>();
            foreach (var (border, covered) in piece.Overlapping)
            {
                shrunk[border] = Inward(piece, border);
                shrunk.TryAdd(covered, shrunk[border]);
            }

            Vec2 Rest(int corner) =>
                map.Uvs[map.Triangles[corner]] is var uv && shrunk.TryGetValue(corner / 3, out var inward)
                ? uv - ((1 - Shrink) * uv.Dot(inward) * inward)
                : uv;
            var (region, locked) = Around(piece.Surface, shrunk.Keys);
            int[] corners = [.. region.SelectMany(face => Enumerable.Range(3 * face, 3))];
            var local = new UvMesh(
                map.Uvs,
                Array.ConvertAll(corners, corner => map.Triangles[corner]),
                Array.ConvertAll(corners, Rest),
                region);
            new Polisher(local, Polisher.AreaWeights(local, face => shrunk.ContainsKey(face) ? 10 : 1), cancel)
            {
                Tolerance = 0.05,
                Locked = locked,
            }.Run();
            piece = piece.Moved(map.Uvs, piece.IsRelaxed);
        }

        return piece.Overlapping.Count == 0 ? piece : null;
    }

    private static Vec2 Inward(FlatPiece piece, int face)
    {
        var mesh = piece.Island.Mesh;
        var h = Enumerable.Range(3 * face, 3).MinBy(h => mesh.Twin[h]);
        var side = piece.Map.Uvs[mesh.Tip(h)] - piece.Map.Uvs[mesh.Origin[h]];
        return side.Perpendicular / side.Length;
    }

    private static (int[] Faces, bool[] Locked) Around(CutSurface surface, IEnumerable<int> seeds)
    {
        var (faces, locked) = (new HashSet<int>(seeds), Vectors.Filled(surface.Mesh.VertexCount, true));
        for (var ring = 0; ring < Rings; ring++)
        {
            int[] vertices = [.. faces.SelectMany(face => surface.Mesh.Origin[(3 * face)..((3 * face) + 3)])];
            foreach (var vertex in vertices)
            {
                foreach (var h in locked[vertex] ? surface.Outgoing[vertex] : [])
                {
                    faces.Add(h / 3);
                }

                locked[vertex] = false;
            }
        }

        return ([.. faces.Order()], locked);
    }
}
