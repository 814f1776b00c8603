using Penner.Core.Metric;

namespace Penner.Core.Unwrapping;

/// <summary>
/// How far to optimize the metric when polish follows. Polish reaches the same minimum from the conformal metric, and
/// its steps are cheaper, so Newton steps in Penner coordinates are taken only for what polish cannot do.
/// </summary>
public static class PolishStart
{
    // Polish regrows a shrunken region by a constant factor per step; logarithms of lengths do it at once.
    private const double WidestScaleRange = 3000;
    private const int ScaleSteps = 30;

    // Polish keeps each cut's rotation, so where no mark fixes it the metric has to choose it well.
    private const int RotationSteps = 3;

    /// <summary>Metrics to start from, the best first.</summary>
    public static List<double[]> Candidates(MetricSolver solver)
    {
        var (plan, lambda) = (solver.Plan, solver.Conformal());
        var hasOpenRotations = plan.Filled.Mesh.Genus() > 0 || plan.Border.Outlines.Count > 1 || plan.Marks.Contains(AngleConstraints.Free);
        bool IsWorthAStep(int taken) =>
            (hasOpenRotations && taken < RotationSteps) || (taken < ScaleSteps && ScaleRange(solver, lambda) > WidestScaleRange);
        if (!IsWorthAStep(0))
        {
            return [lambda];
        }

        List<double[]> candidates = [[.. lambda]];
        foreach (var _ in solver.IsometricSteps(lambda))
        {
            candidates.Insert(0, [.. lambda]);
            if (!IsWorthAStep(candidates.Count - 1))
            {
                break;
            }
        }

        return [.. candidates.Where((_, age) => age == 0 || int.IsPow2(age) || age == candidates.Count - 1)];
    }

    /// <summary>The ratio between the most enlarged and the most shrunken of the island's faces.</summary>
    private static double ScaleRange(MetricSolver solver, double[] lambda)
    {
        var (least, most, edges) = (double.PositiveInfinity, double.NegativeInfinity, solver.Space.Base.Mesh.Edge);
        for (var face = 0; face < solver.Plan.Island.Mesh.FaceCount; face++)
        {
            var change = 0.0;
            foreach (var edge in edges.AsSpan(3 * face, 3))
            {
                change += lambda[edge] - solver.Space.Reference[edge];
            }

            (least, most) = (Math.Min(least, change), Math.Max(most, change));
        }

        return Math.Exp((most - least) / 6);
    }
}
