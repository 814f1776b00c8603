using Penner.Core.Input;
using Penner.Core.Seaming;
using Penner.Core.Threading;

namespace Penner.Core.Charting;

/// <summary>The steps from one part, with its mirror image if that is another, to its islands.</summary>
internal sealed class PartCutter
{
    // Of the distortion that is allowed. The rest is for straightening, and hard surfaces show stretch sooner.
    private const double HardBound = 0.7;
    private const double SkinBound = 0.95;

    // Stored UVs are rounded, and that must not take the distortion over the limit.
    private const double Safety = 0.995;
    private const int RelievingRounds = 3;

    // A join may leave a face with this many times the stretch that is noticed, which is spread afterwards.
    private const double JoinedStretch = 1.125;

    // One island of a skin, such as a face, may have this many times the bound while the mean keeps it.
    private const double JoinedSkin = 2.5;

    private readonly Island[] parts;
    private readonly SeamGuide guide;
    private readonly AtlasRules rules;
    private readonly CancellationToken cancel;
    private readonly bool isHard;
    private readonly double bound;
    private readonly AtlasCost cost;
    private readonly PanelOpener opener;
    private readonly Straightener straightener;

    public PartCutter(Island[] parts, SeamGuide guide, AtlasRules rules, int thrift, CancellationToken cancel)
    {
        (this.parts, this.guide, this.rules, this.cancel) = (parts, guide, rules, cancel);
        isHard = guide.Panels.IsHard(parts[0].Sources[0].Triangle);
        bound = rules.MaxDistortion * (isHard ? HardBound : SkinBound);
        cost = new AtlasCost(guide, rules, parts.Max(part => part.Shape.Size) / guide.Surface.Size, thrift);
        (opener, straightener) = (new PanelOpener(guide, bound, cancel), new Straightener(guide, cost, rules, cancel));
    }

    /// <summary>No piece has a flip or lies over itself, here or after the later steps.</summary>
    public PricedPiece[] Open()
    {
        Island[] panels = [.. parts.SelectMany(guide.Panels.Of)];
        var opened = guide.Evened(isHard ? opener.OpenPanels(panels) : opener.OpenSkins(panels));
        return Divide(Each(Array.ConvertAll(opened, cost.Price), straightener.Squared));
    }

    public PricedPiece[] Join(PricedPiece[] pieces)
    {
        var open = new OpenSeams(guide.Surface.Twin, cost);
        var limits = (bound * (isHard ? 1 : JoinedSkin), JoinedStretch * rules.NoticedStretch);
        var closer = new SeamCloser(guide, open, cost, opener, straightener, limits, cancel);
        return Divide(new PieceJoiner(guide, open, closer).Join(pieces, bound));
    }

    /// <summary>The pieces of a cutter with less thrift, cut further.</summary>
    public PricedPiece[] CutFurther(PricedPiece[] pieces) => Divide(Array.ConvertAll(pieces, cost.Reprice));

    public double CostOfCuts(PricedPiece[] pieces) => pieces.Sum(cost.OfCuts);

    /// <summary>Spends what is left of the distortion on the worst faces, and then on straight borders.</summary>
    public PricedPiece[] Finish(PricedPiece[] pieces)
    {
        PricedPiece Limited(PricedPiece piece) =>
            cost.Price(StretchLimiter.Apply(piece.Flat, rules.NoticedStretch, [], cancel));
        var finished = Afford(Afford(Relieve(pieces), Limited), straightener.Snapped);
        return Array.ConvertAll(guide.Evened([.. finished.Select(piece => piece.Flat)]), cost.Price);
    }

    private static PricedPiece[] Each(PricedPiece[] pieces, Func<PricedPiece, PricedPiece> work) =>
        Workers.Map(pieces, piece => piece.Flat.Map.Count, work);

    /// <summary>Changes the pieces, but not those that add most distortion while the mean is over the limit.</summary>
    private PricedPiece[] Afford(PricedPiece[] pieces, Func<PricedPiece, PricedPiece> change)
    {
        var changed = Each(pieces, change);
        double Spent(int i) => pieces[i].Area * (changed[i].Flat.Distortion - pieces[i].Flat.Distortion);
        foreach (var i in Enumerable.Range(0, pieces.Length).OrderByDescending(Spent))
        {
            if (IsWithinLimit(changed))
            {
                break;
            }

            changed[i] = pieces[i];
        }

        return changed;
    }

    private PricedPiece[] Divide(PricedPiece[] pieces) => Each(
        new PieceDivider(guide, cost, straightener, cancel).Divide(pieces),
        piece => piece.Flat.IsRelaxed ? piece : straightener.Squared(Relax(piece)));

    /// <summary>Lets a piece open along its new cuts, unless it was straight and is better so.</summary>
    private PricedPiece Relax(PricedPiece piece) =>
        piece.Flat.Relaxed(cancel) is { Overlapping.Count: 0 } relaxed && cost.Price(relaxed) is var priced
            && priced.Cost < piece.Cost
            ? priced
            : cost.Price(piece.Flat.Moved(piece.Flat.Map.Uvs, isRelaxed: true));

    /// <summary>Each step kept to a limit for each piece, and this keeps the mean of all.</summary>
    private PricedPiece[] Relieve(PricedPiece[] pieces)
    {
        for (var round = 0; round < RelievingRounds && !IsWithinLimit(pieces); round++)
        {
            var relieved = pieces.Select(piece => piece.Flat)
                .SelectMany(flat => flat.Distortion > bound ? opener.Refine(flat.Island, [flat]) : [flat]);
            pieces = Array.ConvertAll(guide.Evened([.. relieved]), cost.Price);
        }

        return pieces;
    }

    private bool IsWithinLimit(PricedPiece[] pieces) => PricedPiece.Distortion(pieces) <= Safety * rules.MaxDistortion;
}
