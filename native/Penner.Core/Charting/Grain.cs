using System.Runtime.CompilerServices;

namespace Penner.Core.Charting;

/// <summary>The pair of axes that most of a border follows.</summary>
/// <param name="Length">Of the strokes that follow them.</param>
internal readonly record struct Grain(Vec2 Axis, double Length)
{
    /// <param name="reach">In radians: how far to either side of an axis a stroke still follows it.</param>
    public static Grain Of(Stroke[] border, double reach)
    {
        var tally = default(GrainTally);
        foreach (var stroke in border)
        {
            tally.Add(GrainVote.Of(stroke.Side));
        }

        return tally.Winner(reach);
    }
}

/// <summary>A stroke's direction in the fourth power, in which those that differ by quarter turns are one.</summary>
internal readonly record struct GrainVote(int Bin, Vec2 Direction, double Length)
{
    public const int Bins = 180;

    public static GrainVote Of(Vec2 side)
    {
        if (!(side.Length > 0))
        {
            return default;
        }

        var doubled = side.Times(side) / side.LengthSquared;
        var quadrupled = doubled.Times(doubled);
        return new GrainVote((int)(((quadrupled.Angle / Math.Tau) + 1) * Bins) % Bins, quadrupled, side.Length);
    }
}

/// <summary>The sum of the votes in each bin.</summary>
[InlineArray(GrainVote.Bins)]
internal struct GrainTally
{
    // A side within this many radians of an axis shows no stairs.
    private const double OnAxis = 0.0135;

    private Vec2 sum;

    public void Add(in GrainVote vote) => this[vote.Bin] += vote.Length * vote.Direction;

    public readonly Grain Winner(double reach = OnAxis)
    {
        const int Bins = GrainVote.Bins;
        var (window, inWindow, best) = ((int)(4 * reach / Math.PI * Bins), default(Vec2), default(Vec2));
        for (var bin = 0; bin < Bins + window; bin++)
        {
            inWindow += this[bin < Bins ? bin : bin - Bins] - (bin >= window ? this[bin - window] : default);
            best = inWindow.LengthSquared > best.LengthSquared ? inWindow : best;
        }

        return new Grain(Vec2.FromAngle(best.Angle / 4), best.Length);
    }
}
