using Penner.Core.Mapping;
using Penner.Core.Preparation;
using Penner.Core.Threading;

namespace Penner.Core.Seaming;

/// <summary>
/// Cuts a flattened island further, now led by its real map, until it meets the bound and nothing overlaps.
/// </summary>
internal sealed class Tailor(Island whole, double bound, Necks? necks, CancellationToken cancel)
{
    private const int RoundLimit = 40;

    // Further cuts aim this far under the bound, so that the rounds do not creep up to it.
    private const double Aim = 0.93;

    // The share of the area that may lie under the border and still be tucked away.
    private const double LargestTuck = 3e-3;

    // The share of the bound that a tuck may add to its piece.
    private const double TuckCost = 0.25;

    private readonly Lazy<Dictionary<int, int>> faceInWhole =
        new(() => Enumerable.Range(0, whole.Mesh.FaceCount).ToDictionary(face => whole.Sources[3 * face].Triangle));

    public (Island Island, SurfaceMap? Map)[] Finish(Piece[] flattened)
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

        return [.. Each(pieces, piece => [Settle(piece)])
            .Select(piece => (piece.Island, (SurfaceMap?)piece.ToSurfaceMap()))];
    }

    public static double Distortion(Piece[] pieces) => Mean(pieces, piece => piece.Distortion);

    private static double Mean(Piece[] pieces, Func<Piece, double> value) =>
        pieces.Sum(piece => piece.Area * value(piece)) / pieces.Sum(piece => piece.Area);

    private static Piece[] Each(Piece[] pieces, Func<Piece, Piece[]> work) =>
        [.. Workers.Map(pieces, piece => piece.Map.Count, work).SelectMany(parts => parts)];

    private Piece[] Compact(Piece[] pieces) => necks?.Cut(pieces) ?? pieces;

    private Piece Heal(Piece piece) => piece.Healed(whole, faceInWhole.Value);

    private Piece Settle(Piece piece) =>
        !piece.IsRelaxed && Tucked(Heal(piece).Relaxed(cancel)) is { } relaxed
            && relaxed.Distortion <= piece.Distortion + 1e-9
            ? relaxed
            : piece;

    /// <summary>The piece with no overlap, or null if that takes a cut.</summary>
    private Piece? Tucked(Piece piece)
    {
        if (piece.Overlapping.Count == 0)
        {
            return piece;
        }

        var share = piece.Area / whole.Shape.Size / whole.Shape.Size;
        return share * piece.Overlapping.Sum(pair => piece.Map.RestArea(pair.Covered)) < LargestTuck
            && Tuck.Apply(piece, cancel) is { } tucked && tucked.Distortion - piece.Distortion <= TuckCost * bound
            ? tucked
            : null;
    }

    /// <summary>Parts every piece that lies over itself. A cut moves no UV, so each leaves less overlap.</summary>
    private Piece[] Separate(Piece[] pieces)
    {
        var done = new List<Piece>();
        while (pieces.Length > 0)
        {
            var outcomes = Workers.Map(pieces, piece => piece.Map.Count, Part);
            done.AddRange(outcomes.Select(outcome => outcome.Done).OfType<Piece>());
            pieces = [.. outcomes.SelectMany(outcome => outcome.Parts)];
        }

        return [.. done];

        (Piece? Done, Piece[] Parts) Part(Piece piece)
        {
            cancel.ThrowIfCancellationRequested();
            if (Tucked(piece) is { } tucked)
            {
                return (tucked, []);
            }

            var parts = piece.SplitEvenly(OverlapCuts.Find(piece));
            return parts.Sum(part => part.Map.Uvs.Length) > piece.Map.Uvs.Length ? (null, parts) : (piece, []);
        }
    }

    /// <summary>Cuts the most distorted pieces down to one level, at which the mean is under the bound.</summary>
    private Piece[] Relieve(Piece[] pieces)
    {
        var level = pieces.Max(piece => piece.Distortion);
        for (var step =
            0; step < 1000 && Mean(pieces, piece => Math.Min(piece.Distortion, level)) > Aim * bound; step++)
        {
            level *= 0.97;
        }

        return Each(pieces, piece =>
            piece.Distortion > level && new CutGrower(piece.Terrain, cancel) is var grower
                && grower.Relieve(piece.Loads(), piece.Distortion - level)
                ? piece.Split(grower.Cuts)
                : [piece]);
    }
}
