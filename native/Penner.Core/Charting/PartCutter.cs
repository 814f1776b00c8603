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

    public PricedPiece[] Finish(PricedPiece[] pieces) =>
        new PieceFinisher(guide, rules, cost, straightener, cancel).Finish(pieces, bound);

    private static PricedPiece[] Each(PricedPiece[] pieces, Func<PricedPiece, PricedPiece> work) =>
        Workers.Map(pieces, piece => piece.Flat.Map.Count, work);

    private PricedPiece[] Divide(PricedPiece[] pieces) => Each(
        new PieceDivider(guide, cost, straightener, cancel).Divide(pieces),
        piece => piece.Flat.IsRelaxed ? piece : straightener.Squared(Relax(piece)));

    /// <summary>Lets a piece open along its new cuts, unless it was straight and is better so.</summary>
    private PricedPiece Relax(PricedPiece piece) =>
        piece.Flat.Relaxed(cancel) is { Overlapping.Count: 0 } relaxed && cost.Price(relaxed) is var priced
            && priced.Cost < piece.Cost
            ? priced
            : cost.Price(piece.Flat.Moved(piece.Flat.Map.Uvs, isRelaxed: true));
}
