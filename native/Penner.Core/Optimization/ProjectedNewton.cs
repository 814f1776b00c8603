using Penner.Core.Linear;
using Penner.Core.Metric;

namespace Penner.Core.Optimization;

/// <summary>
/// Newton steps along the metrics that have the target angles, each followed by the conformal projection.
/// </summary>
public sealed class ProjectedNewton(
    ConformalProjection projection, INewtonEnergy energy, CancellationToken cancel = default)
{
    private readonly TangentSolver tangent = new(projection.Constraints, cancel);
    private readonly double[] gradient = new double[projection.Constraints.Space.Dimension];
    private readonly double[] direction = new double[projection.Constraints.Space.Dimension];
    private readonly LineSearch search = new(projection, energy);

    /// <summary>A step that gains less than this share of the energy is the last.</summary>
    public double Tolerance { get; init; } = 1e-4;

    /// <summary>Improves coordinates that meet the targets, in place. Yields the energy after each step.</summary>
    public IEnumerable<double> Steps(double[] lambda)
    {
        var value = energy.Value(lambda);
        while (Step(lambda, value) is var lower && lower < value)
        {
            yield return lower;
            if (value - lower < Tolerance * value)
            {
                break;
            }

            value = lower;
        }
    }

    private double Step(double[] lambda, double value)
    {
        energy.Gradient(lambda, gradient);
        if (!tangent.NewtonDirection(energy, lambda, gradient, direction))
        {
            return value;
        }

        return search.Descend(lambda, direction, value, Vectors.Dot(gradient, direction), Math.Min(1, 2 * search.Step));
    }
}
