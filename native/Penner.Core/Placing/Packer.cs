namespace Penner.Core.Placing;

/// <summary>Lays charts out in the unit square.</summary>
public static class Packer
{
    // Keeps the margin, and the square's edge, through rounding to float32.
    private const double RoundingPadding = 2e-7;

    // The share of the square's width that margins may take before they shrink.
    private const double MostMarginShare = 0.75;

    private const double GainWorthTilting = 1.02;
    private const int TiltSteps = 360;

    /// <summary>Stands the charts upright and packs them at one scale, never mirrored, overwriting their UVs.</summary>
    /// <param name="charts">All at one texel density.</param>
    /// <param name="margin">The least gap between charts in UV; half of it is left at the square's edge.</param>
    /// <param name="aspect">The image's width over its height. Texels come out square on it.</param>
    /// <param name="cancel">Leaves the UVs unpacked.</param>
    public static void Pack(IReadOnlyList<Chart> charts, double margin, double aspect, CancellationToken cancel)
    {
        if (!(margin >= 0 && aspect > 0 && double.IsFinite(aspect)))
        {
            throw new ArgumentException($"Cannot pack with a margin of {margin} and an image aspect of {aspect}.");
        }

        UprightChart[] pieces = [.. charts.Where(chart => chart.Uvs.Length > 0).Select(chart =>
        {
            cancel.ThrowIfCancellationRequested();
            return new UprightChart(chart);
        }).OrderByDescending(piece => piece.Bulk)];
        if (pieces.Length == 0)
        {
            return;
        }

        var widestMargin = MostMarginShare / Math.Ceiling(Math.Sqrt(pieces.Length));
        var padding = (Math.Min(margin, widestMargin) / 2) + RoundingPadding;
        var arrangement = pieces.Length == 1
            ? ArrangeAlone(pieces[0], aspect)
            : new ScaleSearch(pieces, padding, aspect, cancel).Run();
        Apply(pieces, arrangement, padding, aspect);
    }

    private static Arrangement ArrangeAlone(UprightChart piece, double aspect)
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

    /// <summary>Writes the UVs, scaled to reach the square's edge. Growing only widens the gaps.</summary>
    private static void Apply(UprightChart[] pieces, Arrangement arrangement, double padding, double aspect)
    {
        var scales = new Vec2(arrangement.Scale / aspect, arrangement.Scale);
        var bounds = Bounds.Empty;
        foreach (var (piece, (turns, corner)) in pieces.Zip(arrangement.Poses))
        {
            for (var vertex = 0; vertex < piece.Uvs.Length; vertex++)
            {
                piece.Uvs[vertex] = corner + piece.Point(vertex, turns, scales);
                bounds = bounds.Including(piece.Uvs[vertex]);
            }
        }

        var extent = Math.Max(bounds.Size.X, bounds.Size.Y);
        var growth = extent > 1e-150 ? (1 - (2 * padding)) / extent : 1;
        foreach (var piece in pieces)
        {
            foreach (ref var uv in piece.Uvs.AsSpan())
            {
                uv = new Vec2(padding, padding) + (growth * (uv - bounds.Min));
            }
        }
    }
}
