using Penner.Core.Mapping;
using Penner.Core.Preparation;

namespace Penner.Core.Seaming;

/// <summary>Cuts a finished map where it lies over itself. No UV moves, so angles and lengths stay.</summary>
public static class Parting
{
    /// <summary>The map with the cuts that it needs, or itself if it needs none.</summary>
    public static SurfaceMap Apply(Island island, SurfaceMap map, CancellationToken cancel)
    {
        if (Overlaps.Find(map.Uvs, map.Opened.Origin).Length == 0)
        {
            return map;
        }

        var faceOf = Enumerable.Range(0, island.Mesh.FaceCount).ToDictionary(face => island.Sources[3 * face].Triangle);
        int InIsland(Island part, int h) => (3 * faceOf[part.Sources[h].Triangle]) + (h % 3);
        Piece ToPiece(Island part)
        {
            var uvs = new Vec2[part.Mesh.VertexCount];
            for (var h = 0; h < part.Mesh.HalfedgeCount; h++)
            {
                uvs[part.Mesh.Origin[h]] = map.Uvs[map.Opened.Origin[InIsland(part, h)]];
            }

            return new Piece(part, uvs, isRelaxed: true, mirror: null);
        }

        bool[] cuts = [.. map.Cuts];
        var pending = new Stack<Piece>(island.Split(map.Cuts).Select(ToPiece));
        while (pending.TryPop(out var piece))
        {
            cancel.ThrowIfCancellationRequested();
            var found = piece.Overlapping.Count > 0 ? OverlapCuts.Find(piece) : [];
            if (found.Contains(true) && piece.Split(found) is var parts
                && parts.Sum(part => part.Map.Uvs.Length) > piece.Map.Uvs.Length)
            {
                foreach (var h in piece.Island.Mesh.HalfedgeOf.Where((_, edge) => found[edge]))
                {
                    var own = InIsland(piece.Island, h);
                    cuts[island.Mesh.Edge[own]] |= island.Mesh.Twin[own] >= 0;
                }

                Array.ForEach(parts, pending.Push);
            }
        }

        return map.WithCuts(cuts);
    }
}
