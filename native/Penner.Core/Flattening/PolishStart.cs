using Penner.Core.Metric;

namespace Penner.Core.Flattening;

/// <summary>
/// How far to optimize the metric when polish follows. Polish reaches the same minimum from the conformal metric, and
/// its steps are cheaper, so Newton steps in Penner coordinates are taken only for what polish cannot do.
/// </summary>
public static class PolishStart
{
    // Polish about halves the distortion of a shrunken region per step; in logarithms of lengths it goes at once.
    private const double LargestLogDistortion = 12;
    private const double LeastGain = 1;
    private const int StepLimit = 30;

    // Polish keeps each cut's rotation, so where no mark fixes it the metric has to choose it well.
    private const int RotationSteps = 2;

    /// <summary>Metrics to start from, the best first.</summary>
    public static List<double[]> Candidates(MetricSolver solver)
    {
        var (plan, lambda) = (solver.Plan, solver.Conformal());
        var hasOpenRotations = plan.Filled.Mesh.Genus() > 0 || plan.Border.Outlines.Count > 1
            || plan.Marks.Contains(AngleConstraints.Free);
        var (leastSteps, distortion) = (hasOpenRotations ? RotationSteps : 0, LogScaleDistortion(solver, lambda));
        if (leastSteps == 0 && distortion < LargestLogDistortion)
        {
            return [lambda];
        }

        List<double[]> candidates = [[.. lambda]];
        foreach (var _ in solver.IsometricSteps(lambda).Take(StepLimit))
        {
            var before = distortion;
            distortion = LogScaleDistortion(solver, lambda);
            candidates.Insert(0, [.. lambda]);
            if (candidates.Count > leastSteps && (distortion < LargestLogDistortion || distortion > before - LeastGain))
            {
                break;
            }
        }

        return [.. candidates.Where((_, age) => age == 0 || int.IsPow2(age) || age == candidates.Count - 1)];
    }

    /// <summary>The logarithm of the distortion that the metric's changes of scale would cause alone.</summary>
    private static double LogScaleDistortion(MetricSolver solver, double[] lambda)
    {
        var (space, scales) = (solver.Space, new double[solver.Plan.Island.Mesh.FaceCount]);
        for (var h = 0; h < 3 * scales.Length; h++)
        {
            scales[h / 3] += (lambda[space.Base.Mesh.Edge[h]] - space.Reference[space.Base.Mesh.Edge[h]]) / 3;
        }

        var (least, most) = (scales.Min(), scales.Max());
        var (grown, shrunken) = (scales.Average(s => Math.Exp(s - most)), scales.Average(s => Math.Exp(least - s)));
        return (most - least + Math.Log(grown * shrunken)) / 2;
    }
}
