using Penner.Core.Mapping;
using Penner.Core.Preparation;
using Penner.Core.Threading;

namespace Penner.Core.Seaming;

/// <summary>Cuts a flattened island further, now led by its real map, until it meets the bound and nothing overlaps.</summary>
internal sealed class Tailor(Island whole, double bound, CancellationToken cancel)
{
    private const int RoundLimit = 40;

    // Further cuts aim this far under the bound, so that the rounds do not creep up to it.
    private const double Aim = 0.93;

    // Necks are cut for packing's sake only while there are fewer pieces.
    private const int MostPieces = 16;
    private const double WidestNeck = 1.3;
    private const double WidestNeckOfNet = 0.65;
    private const double SmallestPiece = 0.01;
    private const double PieceToll = 0.05;
    private const double LeastWorth = 0.15;

    private const double LargestTuck = 3e-3;

    private readonly Lazy<Dictionary<int, int>> faceInWhole =
        new(() => Enumerable.Range(0, whole.Mesh.FaceCount).ToDictionary(face => whole.Sources[3 * face].Triangle));

    /// <param name="compact">Also parts a sprawling map at its necks, so that it packs well.</param>
    public (Island Island, SurfaceMap? Map)[] Finish(Piece[] flattened, bool compact)
    {
        var pieces = Array.ConvertAll(flattened, Heal);
        pieces = Separate(compact ? CutNecks(pieces) : pieces);
        for (var round = 0; round < RoundLimit && Mean(pieces, piece => piece.Distortion) > bound; round++)
        {
            var cut = Array.TrueForAll(pieces, piece => piece.IsRelaxed) ? Relieve(pieces) : pieces;
            if (Array.TrueForAll(cut, piece => piece.IsRelaxed))
            {
                break;
            }

            pieces = Separate(Each(cut, piece => [piece.Relaxed(cancel)]));
        }

        return [.. Each(pieces, piece => [Settle(piece)]).Select(piece => (piece.Island, (SurfaceMap?)piece.ToSurfaceMap()))];
    }

    private static double Mean(Piece[] pieces, Func<Piece, double> value) =>
        pieces.Sum(piece => piece.Area * value(piece)) / pieces.Sum(piece => piece.Area);

    private static Piece[] Each(Piece[] pieces, Func<Piece, Piece[]> work) =>
        [.. Workers.Map(pieces, piece => piece.Map.Count, work).SelectMany(parts => parts)];

    private Piece Heal(Piece piece) => piece.Healed(whole, faceInWhole.Value);

    private Piece Settle(Piece piece) =>
        !piece.IsRelaxed && Tucked(Heal(piece).Relaxed(cancel)) is { } relaxed && relaxed.Distortion <= piece.Distortion + 1e-9
            ? relaxed
            : piece;

    private Piece? Tucked(Piece piece) =>
        piece.Area * piece.Overlapping.Sum(pair => piece.Map.RestArea(pair.Covered)) < LargestTuck * whole.Shape.Size * whole.Shape.Size
            ? Tuck.Apply(piece, cancel)
            : null;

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

            var parts = piece.SplitEvenly(new CrossCuts(piece).AgainstOverlap());
            return parts.Sum(part => part.Map.Uvs.Length) > piece.Map.Uvs.Length ? (null, parts) : (piece, []);
        }
    }

    private Piece[] CutNecks(Piece[] given)
    {
        var pieces = given.Select(Weigh).ToList();
        while (pieces.Count < MostPieces && pieces.MaxBy(entry => entry.Worth) is var best && best.Worth > LeastWorth)
        {
            pieces.Remove(best);
            pieces.AddRange(Workers.Map(best.Piece.SplitEvenly(best.Cuts), piece => piece.Map.Count, Weigh));
        }

        return [.. pieces.Select(entry => entry.Piece)];

        (Piece Piece, bool[] Cuts, double Worth) Weigh(Piece piece)
        {
            cancel.ThrowIfCancellationRequested();
            var size = piece.Island.Shape.Size / whole.Shape.Size;
            var (cuts, worth) = new CrossCuts(piece).ThroughNeck(piece.Distortion < bound / 100 ? WidestNeckOfNet : WidestNeck, SmallestPiece / size / size, PieceToll / size) ?? ([], 0);
            return (piece, cuts, worth * size);
        }
    }

    /// <summary>Cuts the most distorted pieces down to one level, at which the mean is under the bound.</summary>
    private Piece[] Relieve(Piece[] pieces)
    {
        var level = pieces.Max(piece => piece.Distortion);
        for (var step = 0; step < 1000 && Mean(pieces, piece => Math.Min(piece.Distortion, level)) > Aim * bound; step++)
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
