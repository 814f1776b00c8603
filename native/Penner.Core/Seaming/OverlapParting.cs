using Penner.Core.Flattening;
using Penner.Core.Input;
using Penner.Core.Mapping;
using Penner.Core.Threading;

namespace Penner.Core.Seaming;

/// <summary>Cuts maps where they lie over themselves. No UV moves, so angles and lengths stay.</summary>
public static class OverlapParting
{
    /// <summary>The island with the cuts that its map needs, or itself if it needs none.</summary>
    public static FlatIsland Apply(FlatIsland flat, CancellationToken cancel)
    {
        var (island, map) = (flat.Island, flat.Map);
        if (Overlaps.Find(map.Uvs, map.Opened.Origin).Length == 0)
        {
            return flat;
        }

        var faceOf = Enumerable.Range(0, island.Mesh.FaceCount).ToDictionary(face => island.Sources[3 * face].Triangle);
        int InIsland(Island part, int h) => (3 * faceOf[part.Sources[h].Triangle]) + (h % 3);
        FlatPiece ToPiece(Island part)
        {
            var uvs = new Vec2[part.Mesh.VertexCount];
            for (var h = 0; h < part.Mesh.HalfedgeCount; h++)
            {
                uvs[part.Mesh.Origin[h]] = map.Uvs[map.Opened.Origin[InIsland(part, h)]];
            }

            return new FlatPiece(part, uvs, isRelaxed: true, guide: null);
        }

        bool[] cuts = [.. map.Cuts];
        var pieces = Array.ConvertAll(island.Split(map.Cuts), ToPiece);
        foreach (var piece in Separate(pieces, piece => piece.Overlapping.Count == 0 ? piece : null, cancel))
        {
            foreach (var h in piece.Island.Mesh.BorderLoops().SelectMany(loop => loop))
            {
                var own = InIsland(piece.Island, h);
                cuts[island.Mesh.Edge[own]] |= island.Mesh.Twin[own] >= 0;
            }
        }

        return flat with { Map = map.WithCuts(cuts), MayOverlap = false };
    }

    /// <summary>Parts every piece that lies over itself. Each cut leaves less overlap, so this ends.</summary>
    /// <param name="withoutCut">The piece with no overlap, or null if that takes a cut.</param>
    internal static FlatPiece[] Separate(
        FlatPiece[] pieces, Func<FlatPiece, FlatPiece?> withoutCut, CancellationToken cancel)
    {
        var done = new List<FlatPiece>();
        while (pieces.Length > 0)
        {
            var outcomes = Workers.Map(pieces, piece => piece.Map.Count, Part);
            done.AddRange(outcomes.Select(outcome => outcome.Done).OfType<FlatPiece>());
            pieces = [.. outcomes.SelectMany(outcome => outcome.Parts)];
        }

        return [.. done];

        (FlatPiece? Done, FlatPiece[] Parts) Part(FlatPiece piece)
        {
            cancel.ThrowIfCancellationRequested();
            if (withoutCut(piece) is { } whole)
            {
                return (whole, []);
            }

            var parts = piece.SplitEvenly(OverlapCuts.Find(piece));
            return parts.Sum(part => part.Map.Uvs.Length) > piece.Map.Uvs.Length ? (null, parts) : (piece, []);
        }
    }
}
