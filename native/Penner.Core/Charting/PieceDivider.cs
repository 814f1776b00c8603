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

    // Cuts are priced by their outlines, and this many of the best are made and priced again.
    private const int TriedCuts = 3;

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

    /// <summary>Null if no cut pays.</summary>
    private PricedPiece[]? BestParts(PricedPiece piece, bool looksAhead)
    {
        cancel.ThrowIfCancellationRequested();
        var (flat, choices) = (piece.Flat, piece.Choices ??= new CutChoices(piece.Flat, guide, cost));
        PricedPiece[] Parts(CutChoices.Choice cut)
        {
            var isCut = new bool[flat.Island.Mesh.EdgeCount];
            Array.ForEach(cut.Edges, edge => isCut[edge] = true);
            return Array.ConvertAll(flat.Split(isCut), cost.Price);
        }

        PricedPiece[] PartsOfParts(CutChoices.Choice cut) =>
            Divide(Array.ConvertAll(Parts(cut), part => straightener?.Squared(part) ?? part), looksAhead: false);

        var (uncut, isHollow) = (cost.Of(choices.Uncut), looksAhead && choices.Uncut.HullArea > Hollow * piece.Area);
        var best = choices.All.Select(cut => (Cut: cut, Cost: cost.Of(cut.One) + cost.Of(cut.Other)))
            .Where(entry => entry.Cost < uncut)
            .OrderBy(entry => entry.Cost).Take(TriedCuts).Select(entry => Parts(entry.Cut))
            .Concat(choices.All.Take(isHollow ? CutsLookedPast : 0).Select(PartsOfParts))
            .Where(parts => parts.Length > 1).MinBy(parts => parts.Sum(part => part.Cost));
        return best?.Sum(part => part.Cost) < piece.Cost ? best : null;
    }
}
