using Penner.Core.Linear;
using Penner.Core.Metric;

namespace Penner.Core.Optimization;

/// <summary>Backtracking along a line whose every point is projected to the target angles.</summary>
public sealed class LineSearch(ConformalProjection projection, IEnergy energy)
{
    private const double SufficientDecrease = 1e-4;
    private const double LongestMove = 40;
    private const int Halvings = 14;

    private readonly double[] trial = new double[projection.Constraints.Space.Dimension];

    /// <summary>The multiple of the direction that the last successful search took.</summary>
    public double Step { get; private set; } = 1;

    /// <summary>Moves in place and returns the lower energy, or stays and returns the value it was given.</summary>
    public double Descend(Span<double> lambda, ReadOnlySpan<double> direction, double value, double slope, double step)
    {
        step = Bounded(step, direction);
        for (var halving = 0; halving < Halvings && step * slope < -1e-12 * value; halving++, step /= 2)
        {
            if (Probe(lambda, direction, step) is var lower && lower < value + (SufficientDecrease * step * slope))
            {
                trial.CopyTo(lambda);
                Step = step;
                return lower;
            }
        }

        return value;
    }

    /// <summary>The step to the bottom of the parabola through one probe.</summary>
    public double Estimate(ReadOnlySpan<double> lambda, ReadOnlySpan<double> direction, double value, double slope)
    {
        var step = Bounded(1, direction);
        var rise = Probe(lambda, direction, step) - value - (step * slope);
        return step * (rise > 0 ? Math.Clamp(-slope * step / (2 * rise), 1e-2, 1e2) : 4);
    }

    private static double Bounded(double step, ReadOnlySpan<double> direction) =>
        Math.Min(step, LongestMove / Vectors.Largest(direction));

    private double Probe(ReadOnlySpan<double> lambda, ReadOnlySpan<double> direction, double step)
    {
        Vectors.Step(lambda, step, direction, trial);
        return projection.TryApply(trial) ? energy.Value(trial) : double.PositiveInfinity;
    }
}
