using Penner.Core.Seaming;
using Penner.Core.Threading;

namespace Penner.Core.Charting;

/// <summary>
/// Keeps the limits on a part's stretch, and spends what is left of them on the worst faces and on straight borders.
/// </summary>
internal sealed class PieceFinisher(
    SeamGuide guide, AtlasRules rules, AtlasCost cost, Straightener straightener, CancellationToken cancel)
{
    // Stored UVs are rounded, and that must not take the distortion over the limit.
    private const double Safety = 0.995;
    private const int CuttingRounds = 4;

    // Of a part's area: how much may have a stretch that is noticed.
    private const double MostNoticed = 0.009;

    // What any step is worth, as a fall of the worst stretch.
    private const double LeastWorth = 0.05;

    private readonly StretchLimiter limiter = new(rules.NoticedStretch, cancel);

    /// <param name="bound">A piece with more distortion is cut further, if the mean is over the limit.</param>
    public PricedPiece[] Finish(PricedPiece[] pieces, double bound)
    {
        var flats = Array.ConvertAll(pieces, piece => piece.Flat);
        for (var round = 0; round < CuttingRounds && !IsWithinLimit(flats); round++)
        {
            flats = Cut(flats, flat => flat.Distortion > bound ? Refine(flat, [flat], bound) : [flat]);
        }

        var limited = Limit(flats);
        for (var round = 0; round < CuttingRounds && NoticedShare(limited) > MostNoticed; round++)
        {
            var stays = flats.Zip(limited).Where(pair => limiter.ShareOverGoal(pair.Second) <= MostNoticed)
                .Select(pair => pair.First).ToHashSet();
            flats = Cut(flats, flat => stays.Contains(flat) ? [flat] : CutToStretch(flat, bound));
            limited = Limit(flats);
        }

        var allowed = Math.Max(MostNoticed, NoticedShare(limited));
        FlatPiece[] Snapped(FlatPiece flat) =>
            straightener.Snapped(cost.Price(flat)).Flat is var snapped
                && limiter.ShareOverGoal(snapped) <= Math.Max(allowed, limiter.ShareOverGoal(flat))
                ? [snapped]
                : [];
        return Array.ConvertAll(guide.Evened(Afford(limited, Snapped)), cost.Price);
    }

    private FlatPiece[] Cut(FlatPiece[] pieces, Func<FlatPiece, FlatPiece[]> cut) =>
        guide.Evened(CutRefiner.Each(pieces, cut));

    private FlatPiece[] Refine(FlatPiece piece, FlatPiece[] parts, double bound) =>
        new CutRefiner(piece.Island, bound, null, cancel).Finish(parts);

    /// <summary>Cuts towards the faces whose stretch is noticed.</summary>
    private FlatPiece[] CutToStretch(FlatPiece piece, double bound)
    {
        var (grower, loads) = (new CutGrower(piece.Surface, cancel), piece.Loads(limiter.FacesOverGoal(piece)));
        if (!grower.Relieve(loads, loads.Sum() / 2))
        {
            return [piece];
        }

        var parts = Array.ConvertAll(piece.Split(grower.Cuts), part => part.Relaxed(cancel));
        return Refine(piece, parts, Math.Max(bound, piece.Distortion));
    }

    private FlatPiece[] Limit(FlatPiece[] pieces) => Afford(pieces, piece => limiter.Steps(piece, []));

    /// <summary>Takes each piece's steps, but not those of least worth while the mean is over the limit.</summary>
    private FlatPiece[] Afford(FlatPiece[] pieces, Func<FlatPiece, IEnumerable<FlatPiece>> steps)
    {
        var taken = Workers.Map(pieces, piece => piece.Map.Count, piece => steps(piece).Prepend(piece).ToList());
        static double Price(List<FlatPiece> own) => own[^1].Area * (own[^1].Distortion - own[^2].Distortion)
            / (LeastWorth + Math.Max(0, own[^2].WorstStretch() - own[^1].WorstStretch()));
        FlatPiece[] Latest() => Array.ConvertAll(taken, own => own[^1]);
        while (!IsWithinLimit(Latest()) && taken.Where(own => own.Count > 1).MaxBy(Price) is { } dearest)
        {
            dearest.RemoveAt(dearest.Count - 1);
        }

        return Latest();
    }

    private bool IsWithinLimit(FlatPiece[] pieces) => CutRefiner.Distortion(pieces) <= Safety * rules.MaxDistortion;

    private double NoticedShare(FlatPiece[] pieces) => CutRefiner.Mean(pieces, limiter.ShareOverGoal);
}
