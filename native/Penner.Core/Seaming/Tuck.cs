using Penner.Core.Mapping;
using Penner.Core.Polishing;

namespace Penner.Core.Seaming;

/// <summary>Ends a shallow overlap with no cut, by shrinking its triangles until the two borders come apart.</summary>
internal static class Tuck
{
    private const int Attempts = 3;
    private const int Rings = 3;
    private const double Shrink = 0.8;

    /// <summary>The piece with no overlap, or null if a little shrinking is not enough.</summary>
    public static Piece? Apply(Piece piece, CancellationToken cancel)
    {
        for (var attempt = 0; attempt < Attempts && piece.Overlapping.Count > 0; attempt++)
        {
            var map = piece.Map with { Uvs = [.. piece.Map.Uvs] };
            var shrunk = piece.Overlapping.SelectMany(pair => new[] { pair.Border, pair.Covered }).ToHashSet();
            var (region, locked) = Around(piece.Terrain, shrunk);
            int[] corners = [.. region.SelectMany(face => Enumerable.Range(3 * face, 3))];
            var local = new UvMesh(
                map.Uvs,
                Array.ConvertAll(corners, corner => map.Triangles[corner]),
                Array.ConvertAll(corners, corner => (shrunk.Contains(corner / 3) ? Shrink : 1) * map.Uvs[map.Triangles[corner]]),
                region);
            new Polisher(local, Polisher.AreaWeights(local, face => shrunk.Contains(face) ? 10 : 1), cancel)
            {
                Tolerance = 0.05,
                Locked = locked,
            }.Run();
            piece = piece.Moved(map.Uvs, piece.IsRelaxed);
        }

        return piece.Overlapping.Count == 0 ? piece : null;
    }

    private static (int[] Faces, bool[] Locked) Around(Terrain terrain, HashSet<int> seeds)
    {
        var (faces, locked) = (new HashSet<int>(seeds), Linear.Vectors.Filled(terrain.Mesh.VertexCount, true));
        for (var ring = 0; ring < Rings; ring++)
        {
            foreach (var vertex in faces.SelectMany(face => terrain.Mesh.Origin[(3 * face)..((3 * face) + 3)]).ToArray())
            {
                foreach (var h in locked[vertex] ? terrain.Outgoing[vertex] : [])
                {
                    faces.Add(h / 3);
                }

                locked[vertex] = false;
            }
        }

        return ([.. faces.Order()], locked);
    }
}
