using Penner.Core.Linear;
using Penner.Core.Metric;

namespace Penner.Core.Optimization;

/// <summary>Descent by gradients alone: a rule picks each move in a chart, and the projection follows it.</summary>
public sealed class FirstOrderDescent(ConformalProjection projection, IEnergy energy, IChart chart, IDirectionRule rule)
{
    // Single steps gain too unevenly to tell convergence by, so a run of them must gain this share together.
    private const int Window = 20;
    private const double Tolerance = 1e-5;

    // The energies are mean squares, and this one is the projection's rounding.
    private const double Nothing = 1e-20;

    private readonly LineSearch search = new(projection, energy);
    private readonly double[] gradient = new double[projection.Constraints.Space.Dimension];
    private readonly double[] change = new double[projection.Constraints.Space.Dimension];
    private readonly double[] move = new double[chart.Size];

    /// <summary>Improves coordinates that meet the targets, in place. Yields the energy after each step.</summary>
    public IEnumerable<double> Steps(double[] lambda)
    {
        var recent = new Queue<double>();
        var (value, reduced) = (energy.Value(lambda), Reduced(lambda));
        Secant? last = null;
        while (value > Nothing && reduced is not null
            && Step(lambda, value, reduced, last) is var lower && lower < value)
        {
            yield return lower;
            recent.Enqueue(value);
            if (recent.Count == Window && recent.Dequeue() - lower < Tolerance * lower)
            {
                break;
            }

            var next = Reduced(lambda);
            last = next is null ? null : new Secant(
                Array.ConvertAll(move, entry => entry * search.Step),
                [.. next.Zip(reduced, (now, before) => now - before)]);
            (value, reduced) = (lower, next);
        }
    }

    private double[]? Reduced(double[] lambda)
    {
        var reduced = new double[chart.Size];
        energy.Gradient(lambda, gradient);
        return chart.Reduce(lambda, gradient, reduced) ? reduced : null;
    }

    private double Step(double[] lambda, double value, double[] reduced, Secant? last)
    {
        if (last is { Curvature: > 0 })
        {
            rule.Propose(reduced, last, move);
            if (Search(lambda, value, reduced, rule.NeedsExactSearch) is var lower && lower < value)
            {
                return lower;
            }
        }

        // With nothing known of the curvature, aim for where the tangent has lost half of the energy.
        Array.Clear(move);
        Vectors.Step(move, -value / (2 * Vectors.Dot(reduced, reduced)), reduced, move);
        return Search(lambda, value, reduced, exact: true);
    }

    private double Search(double[] lambda, double value, double[] reduced, bool exact)
    {
        var slope = Vectors.Dot(reduced, move);
        if (!(slope < 0 && double.IsFinite(slope)))
        {
            return value;
        }

        chart.Lift(move, change);
        return search.Descend(lambda, change, value, slope, exact ? search.Estimate(lambda, change, value, slope) : 1);
    }
}
