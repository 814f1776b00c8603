namespace Penner.Core.Placing;

/// <summary>Looks for the largest scale at which the pieces fit, within a fixed amount of work.</summary>
internal sealed class ScaleSearch
{
    private const int MostShapes = 300;
    private const long WorkWhileUpright = 400_000;
    private const long WorkInAll = 1_000_000;
    private const int AttemptsPerStage = 60;

    // Pieces leave their upright pose only for this much more scale.
    private const double GainWorthTurning = 1.015;

    private readonly UprightChart[] pieces;
    private readonly Arranger arranger;
    private readonly CancellationToken cancel;
    private readonly int shapeCount;
    private readonly double ceiling;
    private readonly Random random = new(1);

    /// <summary>The pieces come bulkiest first.</summary>
    public ScaleSearch(UprightChart[] pieces, double padding, double aspect, CancellationToken cancel)
    {
        (this.pieces, this.cancel) = (pieces, cancel);
        shapeCount = Math.Min(pieces.Length, MostShapes);
        arranger = new Arranger(pieces, shapeCount, padding, aspect);

        // No scale is larger than the one that covers the square, or lets the longest piece span it.
        var longest = pieces.Max(piece => Math.Max(piece.Size.X, piece.Size.Y));
        var spanning = longest > 1e-150 ? Math.Max(1, aspect) / longest : 1;
        ceiling = Math.Min(spanning, Math.Sqrt(aspect / pieces.Sum(piece => piece.Area)));
    }

    public Arrangement Run()
    {
        var upright = Improve(Bisect(), mayTurn: false);
        if (pieces.Take(shapeCount).All(piece => piece.Freedom == Freedom.None))
        {
            return upright;
        }

        var toBeat = upright with { Scale = upright.Scale * GainWorthTurning };
        var turned = Improve(toBeat, mayTurn: true);
        return turned.Scale > toBeat.Scale ? turned : upright;
    }

    /// <summary>It ends, because the padding is small enough for points to fit.</summary>
    private Arrangement Bisect()
    {
        var order = Order(mayTurn: false, shuffle: 0);
        var (scale, stride, tooLarge) = (Math.Min(arranger.LikelyScale, ceiling), 1.06, double.PositiveInfinity);
        Arrangement? best = null;
        while (best is null || tooLarge > (arranger.Work < 5 * WorkInAll ? 1.035 : 1.1) * best.Scale)
        {
            var attempt = arranger.Try(scale, order, cancel);
            (best, tooLarge) = attempt is null || scale >= ceiling ? (attempt ?? best, scale) : (attempt, tooLarge);
            scale = best is null ? scale / stride
                : double.IsFinite(tooLarge) ? Math.Sqrt(tooLarge * best.Scale)
                : Math.Min(scale * stride, ceiling);
            stride = Math.Min(Math.Pow(stride, 1.5), 2);
        }

        return best;
    }

    /// <summary>Asks for a little more scale each time; a piece that found no room then goes earlier.</summary>
    private Arrangement Improve(Arrangement best, bool mayTurn)
    {
        var order = Order(mayTurn, shuffle: 0);
        var (step, failures) = (0.01, 0);
        var lastWork = mayTurn ? WorkInAll : WorkWhileUpright;
        for (var count = 0; count < AttemptsPerStage && arranger.Work < lastWork; count++)
        {
            if (arranger.Try(best.Scale * (1 + step), order, cancel) is { } attempt)
            {
                (best, step, failures) = (attempt, 2 * step, 0);
                continue;
            }

            step = Math.Max(step / 2, 0.005);
            var stuck = arranger.StuckAt;
            if (++failures % 4 == 0 || stuck == order.Length)
            {
                order = Order(mayTurn, shuffle: 1);
            }
            else
            {
                var (earlier, moved) = (random.Next(stuck), order[stuck]);
                Array.Copy(order, earlier, order, earlier + 1, stuck - earlier);
                order[earlier] = moved;
            }
        }

        return best;
    }

    private (int Index, int TurnMask)[] Order(bool mayTurn, double shuffle)
    {
        var order = Enumerable.Range(0, shapeCount)
            .OrderByDescending(index => pieces[index].Bulk * (1 + (shuffle * random.NextDouble())))
            .Select(index => (Index: index, TurnMask: mayTurn && pieces[index].Freedom != Freedom.None ? 0b1111 : 1))
            .ToArray();

        // The first piece meets an empty square, where the lowest pose says little about the best one.
        if (shuffle > 0 && order[0].TurnMask > 1)
        {
            order[0].TurnMask = 1 << random.Next(4);
        }

        return order;
    }
}
