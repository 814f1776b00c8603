using Penner.Core.Seaming;
using Penner.Core.Threading;

namespace Penner.Core.Charting;

/// <summary>
/// Cuts for the packer: parts what is longer than the tile, and arms that enclose a void (as do Limper, Vining and
/// Sheffer, "Box Cutter", 2018).
/// </summary>
/// <param name="straightener">Null if no UV may move.</param>
internal sealed class PieceDivider(
    SeamGuide guide, AtlasCost cost, Straightener? straightener, CancellationToken cancel)
{
    private const int RoundLimit = 12;

    // Of a piece's cross cuts, this many are priced by their outlines, and the best of those are made and priced again.
    private const int WeighedCuts = 60;
    private const int TriedCuts = 3;

    // Of the outline. Cuts whose ends are nearer than this, and than their own lengths, are one.
    private const double Resolution = 0.025;

    // A piece with this many times its area in its hull is a ring or an arc, which gains nothing by its first cut.
    private const double Hollow = 1.35;
    private const int CutsLookedPast = 2;

    public PricedPiece[] Divide(PricedPiece[] pieces) => Divide(pieces, looksAhead: true);

    private PricedPiece[] Divide(PricedPiece[] pieces, bool looksAhead)
    {
        var (done, open) = (new List<PricedPiece>(), pieces);
        for (var round = 0; round < RoundLimit && open.Length > 0; round++)
        {
            var (images, parts) = (new HashSet<int>(), new List<PricedPiece>());
            bool[] Cuts(PricedPiece piece) => guide.Among(images, piece.Flat.Island);
            var best = Workers.Map(open, piece => piece.Flat.Map.Count, piece => BestParts(piece, looksAhead));
            foreach (var (piece, found) in open.Zip(best))
            {
                if (found is null || Cuts(piece).Contains(true))
                {
                    done.Add(piece);
                    continue;
                }

                images.UnionWith(guide.ImagesOfCuts(found.Select(part => part.Flat)));
                parts.AddRange(found);
            }

            // The mirror image of a piece that was cut gets the same cuts, and not its own.
            var mirrored = done.ToLookup(piece => images.Count > 0 && Cuts(piece).Contains(true));
            done = [.. mirrored[false]];
            open = [.. parts, .. mirrored[true].SelectMany(piece => piece.Flat.Split(Cuts(piece))).Select(cost.Price)];
        }

        return [.. done, .. open];
    }

    /// <summary>The narrowest cuts for what they part, no two of them alike.</summary>
    private static List<CrossCut> Sample(List<CrossCut> all, FlatPiece piece, int[] outline)
    {
        var (along, chosen) = (new double[outline.Length + 1], new List<CrossCut>());
        for (var i = 0; i < outline.Length; i++)
        {
            along[i + 1] = along[i] + piece.Side(outline[i]).Length;
        }

        bool AreAlike(CrossCut one, CrossCut other) =>
            Math.Abs(along[one.From] - along[other.From]) + Math.Abs(along[one.To] - along[other.To])
            < Math.Min(Resolution * along[^1], one.Length + other.Length);
        foreach (var cut in all.OrderBy(cut => cut.Cost / Math.Sqrt(cut.Area)))
        {
            if (chosen.Count < WeighedCuts && !chosen.Exists(other => AreAlike(other, cut)))
            {
                chosen.Add(cut);
            }
        }

        return chosen;
    }

    /// <summary>Null if no cut pays.</summary>
    private PricedPiece[]? BestParts(PricedPiece piece, bool looksAhead)
    {
        cancel.ThrowIfCancellationRequested();
        var (flat, outline) = (piece.Flat, piece.Flat.Outline());
        var crossings = new CrossCuts(flat, [outline]);
        var strokes = Array.ConvertAll(outline, h => cost.StrokeOf(flat, h));
        double Estimate(CrossCut cut)
        {
            var (from, to) = (strokes[cut.From].From, strokes[cut.To].From);
            var edges = crossings.Path(cut).Select(h => flat.Island.Mesh.Edge[h]);
            var price = flat.Surface.WithImages(edges).Where(edge => !flat.Island.Mesh.IsBorder(edge))
                .Sum(edge => guide.Price(flat.Island.InModel(flat.Island.Mesh.HalfedgeOf[edge]))) / 2;
            return cost.Of([.. strokes[cut.From..cut.To], new(to, from, price)])
                + cost.Of([.. strokes[cut.To..], .. strokes[..cut.From], new(from, to, price)]);
        }

        PricedPiece[] Parts(CrossCut cut) =>
            Array.ConvertAll(flat.Split(flat.Surface.WithImages(crossings.Edges(cut))), cost.Price);
        PricedPiece[] PartsOfParts(CrossCut cut) =>
            Divide(Array.ConvertAll(Parts(cut), part => straightener?.Squared(part) ?? part), looksAhead: false);

        var (uncut, cuts) = (cost.Of(strokes), Sample(crossings.All, flat, outline));
        var isHollow = looksAhead && ConvexHull.Area(Stroke.Hull(strokes)) > Hollow * piece.Area;
        var best = cuts.Select(cut => (Cut: cut, Cost: Estimate(cut))).Where(entry => entry.Cost < uncut)
            .OrderBy(entry => entry.Cost).Take(TriedCuts).Select(entry => Parts(entry.Cut))
            .Concat(cuts.Take(isHollow ? CutsLookedPast : 0).Select(PartsOfParts))
            .Where(parts => parts.Length > 1).MinBy(parts => parts.Sum(part => part.Cost));
        return best?.Sum(part => part.Cost) < piece.Cost ? best : null;
    }
}
