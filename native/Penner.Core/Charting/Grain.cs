namespace Penner.Core.Charting;

/// <summary>The pair of axes that most of a border follows.</summary>
/// <param name="Length">Of the strokes that follow them.</param>
internal readonly record struct Grain(Vec2 Axis, double Length)
{
    // A side within this many radians of an axis shows no stairs.
    private const double OnAxis = 0.0135;
    private const int Bins = 180;

    /// <param name="reach">In radians: how far to either side of an axis a stroke still follows it.</param>
    public static Grain Of(Stroke[] border, double reach = OnAxis)
    {
        Span<Vec2> sums = stackalloc Vec2[Bins];
        foreach (var side in border.Select(stroke => stroke.Side).Where(side => side.Length > 0))
        {
            // In the fourth power, directions that differ by quarter turns are one.
            var doubled = side.Times(side) / side.LengthSquared;
            var quadrupled = doubled.Times(doubled);
            sums[(int)(((quadrupled.Angle / Math.Tau) + 1) * Bins) % Bins] += side.Length * quadrupled;
        }

        var (window, sum, best) = ((int)(4 * reach / Math.PI * Bins), default(Vec2), default(Vec2));
        for (var bin = 0; bin < Bins + window; bin++)
        {
            sum += sums[bin % Bins] - (bin >= window ? sums[bin - window] : default);
            best = sum.LengthSquared > best.LengthSquared ? sum : best;
        }

        return new Grain(Vec2.FromAngle(best.Angle / 4), best.Length);
    }
}
