using Penner.Core.Flattening;
using Penner.Core.Threading;

namespace Penner.Core.Seaming;

/// <summary>Cuts maps where they lie over themselves. No UV moves, so angles and lengths stay.</summary>
public static class OverlapParting
{
    /// <summary>The island with the cuts that its map needs.</summary>
    public static FlatIsland Apply(FlatIsland flat, CancellationToken cancel)
    {
        var sheet = new MapSheet(flat);
        return flat with { Map = sheet.PartedInto(Separate(sheet.Pieces(guide: null), cancel)) };
    }

    internal static FlatPiece[] Separate(FlatPiece[] pieces, CancellationToken cancel) =>
        Separate(pieces, piece => piece.Overlapping.Count == 0 ? piece : null, cancel);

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
