using Penner.Core.Linear;
using Penner.Core.Mapping;
using Penner.Core.Optimization;
using Penner.Core.Preparation;

namespace Penner.Core.Unwrapping;

/// <summary>The paper's method on one island: optimize the metric for the objective, then map it back.</summary>
public sealed class IslandSolver(SolvedIsland island, UnwrapOptions options, NoticeBoard notices, RunMonitor monitor)
{
    private readonly FlatteningPlan plan = island.Plan!;

    public void Solve(BlendCache blends)
    {
        MetricSolver solver;
        List<double[]> candidates;
        using (monitor.Enter(Stage.Optimize))
        {
            if (island.Map is not null || (!options.KeepMetric && (island.Map = plan.TryUnfold()) is not null))
            {
                island.IsPolished = island.Map.ToUvMesh().Distortion().Distortion < FlatteningPlan.NoDistortion;
                return;
            }

            solver = new MetricSolver(plan, monitor.Cancel);
            candidates = options.Objective switch
            {
                Objective.Conformal => [solver.Conformal()],
                Objective.Blend => Blend(solver, blends.Solved(plan, options, () => SolveForBlend(solver))),
                _ when options.PolishesDirectly => PolishStart.Candidates(solver),
                _ => solver.Minimize(solver.Conformal(), options.Objective, options),
            };
            if (options.Seams == Seams.Seamless && plan.HasRightAngles)
            {
                candidates = SquareLoops(solver, candidates);
            }

            island.Metric = options.KeepMetric ? MetricExport.Of(solver, candidates[0]) : null;
        }

        using (monitor.Enter(Stage.Map))
        {
            island.Map = new MapFinder(solver, options, monitor.Cancel).First(candidates);
        }
    }

    /// <summary>Penner coordinates have no triangle inequality to break, so any mix of them is a metric.</summary>
    private List<double[]> Blend(MetricSolver solver, BlendMetrics metrics)
    {
        var (weights, mixed) = (options.Blend, new double[solver.Space.Dimension]);
        Vectors.Step(mixed, weights.Conformal / weights.Sum, metrics.Conformal, mixed);
        Vectors.Step(mixed, weights.Isometric / weights.Sum, metrics.Isometric, mixed);
        Vectors.Step(mixed, weights.Area / weights.Sum, metrics.Area, mixed);
        solver.Projection.Apply(mixed);
        return [mixed, [.. metrics.Isometric], [.. metrics.Conformal]];
    }

    private BlendMetrics SolveForBlend(MetricSolver solver)
    {
        var conformal = solver.Conformal();
        return new BlendMetrics(
            conformal,
            (options.Polish ? PolishedMetric(solver) : null) ?? solver.Minimize(conformal, Objective.Isometric, options)[0],
            solver.Minimize(conformal, Objective.Area, options)[0]);
    }

    /// <summary>Null where the polished map is not one of the island's own triangles.</summary>
    private double[]? PolishedMetric(MetricSolver solver)
    {
        var isometric = new UnwrapOptions();
        var map = new MapFinder(solver, isometric, monitor.Cancel).First(PolishStart.Candidates(solver));
        new GroupPolisher([new SolvedIsland(plan.Island) { Plan = plan, Map = map }], isometric, new NoticeBoard(), monitor.Cancel).Run();
        return map.SplitCount == 0 && map.ToUvMesh().CountInverted() == 0 ? solver.MetricOf(map) : null;
    }

    private List<double[]> SquareLoops(MetricSolver solver, List<double[]> candidates)
    {
        island.IsAxisAligned = plan.Filled.Mesh.EulerCharacteristic >= 1 || solver.TrySquareLoops(candidates[0]);
        if (!island.IsAxisAligned)
        {
            notices.Warn(
                "these cones allow no map that turns by quarter turns around every handle. They keep their angles, "
                + "but a grid changes direction across some cuts.",
                plan.Island.Face);
        }

        return island.IsAxisAligned && plan.Filled.Mesh.EulerCharacteristic < 1 ? [candidates[0]] : candidates;
    }
}
