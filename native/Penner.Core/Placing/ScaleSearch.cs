namespace Penner.Core.Placing;

/// <summary>Looks for the largest scale at which the pieces fit, within a fixed amount of work.</summary>
internal sealed class ScaleSearch
{
    private const double WorkShareWhileUpright = 0.4;

    // Bisection may take this many times the work, and then makes do with this precision.
    private const int BisectionWork = 5;
    private const double RoughPrecision = 1.1;

    // Pieces leave their upright pose only for this much more scale.
    private const double GainWorthTurning = 1.015;
    private const double GainWorthTilting = 1.02;
    private const int TiltSteps = 360;

    // In tiles. Packed into less beside obstacles, islands would be too small to be of use.
    private const double LeastRoom = 0.02;

    // Of the likely scale. Pieces that fit only below it are kept out by their gaps, whatever their size.
    private const double LeastShareBesideObstacles = 0.02;

    private readonly UprightChart[] pieces;
    private readonly Thoroughness care;
    private readonly Arranger arranger;
    private readonly CancellationToken cancel;
    private readonly int shapeCount;
    private readonly double ceiling;
    private readonly bool hasObstacles;
    private readonly Random random = new(1);

    /// <summary>The pieces come bulkiest first.</summary>
    public ScaleSearch(UprightChart[] pieces, Sheet sheet, Thoroughness care, CancellationToken cancel)
    {
        (this.pieces, this.care, this.cancel, hasObstacles) = (pieces, care, cancel, !sheet.IsEmpty);
        shapeCount = Math.Min(pieces.Length, care.MostShapes);
        arranger = new Arranger(pieces, shapeCount, sheet, care);

        // No scale is larger than the one that covers the tiles, or lets the longest piece span one.
        var longest = pieces.Max(piece => Math.Max(piece.Size.X, piece.Size.Y));
        var spanning = longest > 1e-150 ? Math.Max(1, sheet.Aspect) / longest : 1;
        ceiling = Math.Min(spanning, Math.Sqrt(sheet.Tiles * sheet.Aspect / pieces.Sum(piece => piece.Area)));
    }

    /// <summary>Turns a piece that has a tile to itself, if it can then be larger.</summary>
    public static Arrangement Alone(UprightChart piece, double aspect)
    {
        if (piece.Freedom != Freedom.None)
        {
            var hull = ConvexHull.Of(piece.Uvs, piece.Edges);
            var tilts = Enumerable.Range(-TiltSteps / 2, TiltSteps).OrderBy(Math.Abs)
                .Select(step => Vec2.FromAngle(step * Math.PI / TiltSteps));
            var best = piece.Freedom == Freedom.AnyTurn ? LeastTurned(tilts, hull) : new Vec2(0, 1);
            if (Extent(hull, best) * GainWorthTilting < Extent(hull, new Vec2(1, 0)))
            {
                piece.Turn(best);
            }
        }

        return new Arrangement(1, [default]);

        // Turns a quarter apart tie on a square image, but for rounding.
        Vec2 LeastTurned(IEnumerable<Vec2> turns, Vec2[] hull) =>
            turns.MinBy(turn => Extent(hull, turn) * (1 - (1e-9 * turn.X)));

        double Extent(Vec2[] hull, Vec2 turn)
        {
            var size = Bounds.Of(hull, turn).Size;
            return Math.Max(size.X / aspect, size.Y);
        }
    }

    /// <summary>At the limit if the pieces fit there, and else below it. Null if obstacles leave no room.</summary>
    public Arrangement? Run(double limit)
    {
        if (limit <= ceiling
            && (arranger.Try(limit, Order(mayTurn: false, shuffle: 0), cancel)
                ?? arranger.Try(limit, Order(mayTurn: true, shuffle: 0), cancel)) is { } exact)
        {
            return exact;
        }

        if (arranger.Room < LeastRoom || Bisect(limit) is not { } first)
        {
            return null;
        }

        if (!care.PrefersUpright)
        {
            return Improve(first, limit, mayTurn: true);
        }

        var upright = Improve(first, limit, mayTurn: false);
        if (upright.Scale * GainWorthTurning >= limit
            || pieces.Take(shapeCount).All(piece => piece.Freedom == Freedom.None))
        {
            return upright;
        }

        var toBeat = upright with { Scale = upright.Scale * GainWorthTurning };
        var turned = Improve(toBeat, limit, mayTurn: true);
        return turned.Scale > toBeat.Scale ? turned : upright;
    }

    /// <summary>On an empty sheet it succeeds, because the padding is small enough for points to fit.</summary>
    private Arrangement? Bisect(double limit)
    {
        var largest = Math.Min(ceiling, limit);
        var order = Order(mayTurn: !care.PrefersUpright, shuffle: 0);
        var (scale, stride, tooLarge) = (Math.Min(arranger.LikelyScale, largest), 1.06, double.PositiveInfinity);
        var least = hasObstacles ? LeastShareBesideObstacles * scale : 0;
        Arrangement? best = null;
        double Precision() => arranger.Work < BisectionWork * care.Work ? care.Precision : RoughPrecision;
        while (best is null ? scale >= least : tooLarge > Precision() * best.Scale)
        {
            var attempt = arranger.Try(scale, order, cancel);
            (best, tooLarge) = attempt is null || scale >= largest ? (attempt ?? best, scale) : (attempt, tooLarge);
            scale = best is null ? scale / stride
                : double.IsFinite(tooLarge) ? Math.Sqrt(tooLarge * best.Scale)
                : Math.Min(scale * stride, largest);
            stride = Math.Min(Math.Pow(stride, 1.5), 2);
        }

        return best;
    }

    /// <summary>Asks for a little more scale each time; a piece that found no room then goes earlier.</summary>
    private Arrangement Improve(Arrangement best, double limit, bool mayTurn)
    {
        var order = Order(mayTurn, shuffle: 0);
        var (step, failures) = (0.01, 0);
        var lastWork = mayTurn ? care.Work : WorkShareWhileUpright * care.Work;
        for (var count = 0; count < care.Attempts && arranger.Work < lastWork && best.Scale < limit; count++)
        {
            if (arranger.Try(Math.Min(best.Scale * (1 + step), limit), order, cancel) is { } attempt)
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
