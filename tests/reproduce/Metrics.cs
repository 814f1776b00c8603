using Penner.Core.Flattening;
using Penner.Core.Metric;
using Penner.Core.Optimization;

namespace Penner.Reproduce;

/// <summary>What every experiment does with a metric.</summary>
internal static class Metrics
{
    /// <summary>Minimizes in place. Returns the energy at the start and after each step.</summary>
    public static List<double> Descend(
        this MetricSolver problem, IEnergy energy, Solver solver, double[] lambda, int limit) =>
        [energy.Value(lambda), .. Optimizer.Steps(problem.Projection, energy, solver, lambda, default).Take(limit)];

    public static double[] Minimizer(this MetricSolver problem, IEnergy energy, int limit = 200)
    {
        var lambda = problem.Conformal();
        problem.Descend(energy, Solver.Auto, lambda, limit);
        return lambda;
    }

    /// <summary>Leaves out the fans over holes.</summary>
    public static MetricMeasures Measures(this MetricSolver problem, double[] lambda)
    {
        var metric = MetricExport.Of(problem, lambda);
        return new MetricMeasures(metric.ScaleFactors, metric.ScaleResiduals, metric.EdgeStretches);
    }
}
