using Penner.Core.Input;
using Penner.Core.Threading;

namespace Penner.Core.Seaming;

/// <summary>
/// Cuts a flattened island further, now led by its real map, until it meets the bound and nothing overlaps.
/// </summary>
internal sealed class CutRefiner(Island whole, double bound, NeckCuts? necks, CancellationToken cancel)
{
    private const int RoundLimit = 40;

    // Further cuts aim this far under the bound, so that the rounds do not creep up to it.
    private const double Aim = 0.93;

    // The share of the area that may lie under the border and still be relaxed away.
    private const double ShallowOverlap = 3e-3;

    // The share of the bound that relaxing an overlap may add to its piece.
    private const double RelaxingCost = 0.25;

    private readonly Lazy<Dictionary<int, int>> faceInWhole =
        new(() => Enumerable.Range(0, whole.Mesh.FaceCount).ToDictionary(face => whole.Sources[3 * face].Triangle));

    public FlatPiece[] Finish(FlatPiece[] flattened)
    {
        var pieces = Array.ConvertAll(flattened, Heal);
        pieces = Separate(Compact(pieces));
        for (var round = 0; round < RoundLimit && Distortion(pieces) > bound; round++)
        {
            var cut = Array.TrueForAll(pieces, piece => piece.IsRelaxed) ? Relieve(pieces) : pieces;
            if (Array.TrueForAll(cut, piece => piece.IsRelaxed))
            {
                break;
            }

            pieces = Separate(Compact(Each(cut, piece => [piece.Relaxed(cancel)])));
        }

        return Each(pieces, piece => [Settle(piece)]);
    }

    public static double Distortion(FlatPiece[] pieces) => Mean(pieces, piece => piece.Distortion);

    /// <summary>By area.</summary>
    public static double Mean(FlatPiece[] pieces, Func<FlatPiece, double> value) =>
        pieces.Sum(piece => piece.Area * value(piece)) / pieces.Sum(piece => piece.Area);

    public static FlatPiece[] Each(FlatPiece[] pieces, Func<FlatPiece, FlatPiece[]> work) =>
        [.. Workers.Map(pieces, piece => piece.Map.Count, work).SelectMany(parts => parts)];

    private FlatPiece[] Compact(FlatPiece[] pieces) => necks?.Cut(pieces) ?? pieces;

    private FlatPiece Heal(FlatPiece piece) => piece.Healed(whole, faceInWhole.Value);

    private FlatPiece Settle(FlatPiece piece) =>
        !piece.IsRelaxed && WithoutOverlap(Heal(piece).Relaxed(cancel)) is { } relaxed
            && relaxed.Distortion <= piece.Distortion + 1e-9
            ? relaxed
            : piece;

    /// <summary>The piece with no overlap, or null if that takes a cut.</summary>
    private FlatPiece? WithoutOverlap(FlatPiece piece)
    {
        if (piece.Overlapping.Count == 0)
        {
            return piece;
        }

        var share = piece.Area / whole.Shape.Size / whole.Shape.Size;
        return share * piece.Overlapping.Sum(pair => piece.Map.RestArea(pair.Covered)) < ShallowOverlap
            && piece.WithoutOverlap(cancel) is { } relaxed
            && relaxed.Distortion - piece.Distortion <= RelaxingCost * bound
            ? relaxed
            : null;
    }

    private FlatPiece[] Separate(FlatPiece[] pieces) => OverlapParting.Separate(pieces, WithoutOverlap, cancel);

    /// <summary>Cuts the most distorted pieces down to one level, at which the mean is under the bound.</summary>
    private FlatPiece[] Relieve(FlatPiece[] pieces)
    {
        var level = pieces.Max(piece => piece.Distortion);
        for (var step =
            0; step < 1000 && Mean(pieces, piece => Math.Min(piece.Distortion, level)) > Aim * bound; step++)
        {
            level *= 0.97;
        }

        return Each(pieces, piece =>
            piece.Distortion > level && new CutGrower(piece.Surface, cancel) is var grower
                && grower.Relieve(piece.Loads(piece.Map.Faces), piece.Distortion - level)
                ? piece.Split(grower.Cuts)
                : [piece]);
    }
}
