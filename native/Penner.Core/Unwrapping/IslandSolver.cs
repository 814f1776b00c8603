using Penner.Core.Mapping;
using Penner.Core.Metric;
using Penner.Core.Preparation;

namespace Penner.Core.Unwrapping;

/// <summary>The paper's method on one island: optimize the metric, map it back, refine where a face is inverted.</summary>
public static class IslandSolver
{
    private const int StepLimit = 30;

    public static SurfaceMap Solve(FlatteningPlan plan, RunMonitor monitor)
    {
        MetricSolver solver;
        List<double[]> iterates;
        using (monitor.Enter(Stage.Optimize))
        {
            if (plan.TryUnfold() is { } unfolded)
            {
                return unfolded;
            }

            solver = new MetricSolver(plan, monitor.Cancel);
            var lambda = solver.Conformal();
            iterates = [[.. lambda], .. solver.IsometricSteps(lambda).Take(StepLimit).Select(_ => lambda.ToArray())];
        }

        using (monitor.Enter(Stage.Map))
        {
            return LastStorable(solver, iterates);
        }
    }

    /// <summary>The quadratic energy has no barrier, so late iterates can crush faces beyond single precision.</summary>
    private static SurfaceMap LastStorable(MetricSolver solver, List<double[]> iterates)
    {
        (SurfaceMap? Map, int Unstorable) best = (null, int.MaxValue);
        for (var i = iterates.Count - 1; i >= 0 && best.Unstorable > 0; i--)
        {
            var (map, refiner) = solver.Map(iterates[i]);
            if (refiner.Refine() && CountUnstorable(map.ToUvMesh()) is var count && count < best.Unstorable)
            {
                best = (map, count);
            }
        }

        return best.Map ?? throw new SolverException("its scale varies more than UVs can hold");
    }

    private static int CountUnstorable(UvMesh mesh)
    {
        var leastHeight = Refiner.StorableHeight * mesh.Extent();
        return Enumerable.Range(0, mesh.Count).Count(triangle =>
            !(mesh.Height(triangle) > leastHeight)
            && UvMesh.Height(mesh.Rest[3 * triangle], mesh.Rest[(3 * triangle) + 1], mesh.Rest[(3 * triangle) + 2])
                > 10 * RestShape.LeastHeight);
    }
}
