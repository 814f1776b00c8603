using Penner.Core.Input;
using Penner.Core.Seaming;
using Penner.Core.Topology;

namespace Penner.Core.Charting;

/// <summary>
/// An edge of no length was given some to compute with. Left so, it is a crack between the faces on its two sides to
/// any program that drops triangles of no area.
/// </summary>
internal static class Hairlines
{
    /// <summary>The piece's UVs, with one for both ends of each such edge where that flips no face.</summary>
    public static Vec2[] Closed(FlatPiece piece)
    {
        var (mesh, positions) = (piece.Island.Mesh, piece.Island.Positions);
        var (places, map) = (new DisjointSets(mesh.VertexCount), piece.Map with { Uvs = [.. piece.Map.Uvs] });
        var empty = Array.FindAll(mesh.HalfedgeOf, h => positions[mesh.Origin[h]] == positions[mesh.Tip(h)]);
        Array.ForEach(empty, h => places.Join(mesh.Origin[h], mesh.Tip(h)));
        foreach (var place in empty.SelectMany(h => new[] { mesh.Origin[h], mesh.Tip(h) }).GroupBy(places.Find))
        {
            int[] vertices = [.. place.Distinct()];
            Array.ForEach(vertices, vertex => map.Uvs[vertex] = piece.Map.Uvs[place.Key]);
            var faces = vertices.SelectMany(vertex => piece.Surface.Outgoing[vertex].ToArray()).Select(h => h / 3);
            if (faces.Any(face => !piece.IsSliver(face) && map.Height(face) < RestShape.LeastHeight / 2))
            {
                Array.ForEach(vertices, vertex => map.Uvs[vertex] = piece.Map.Uvs[vertex]);
            }
        }

        return map.Uvs;
    }
}
