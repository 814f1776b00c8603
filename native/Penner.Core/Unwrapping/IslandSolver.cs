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
            island.Map ??= options.KeepMetric ? null : plan.TryUnfold();
            if (island.Map is not null)
            {
                island.IsPolished |= island.Map.ToUvMesh().Distortion().Distortion < FlatteningPlan.NoDistortion;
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
            var finder = new MapFinder(solver, options, monitor.Cancel);
            island.Map = finder.First(candidates);
            if (finder.Faults > 0 && options.Polish && !options.LowersDistortion)
            {
                Temper(solver, candidates[0], finder);
            }
        }
    }

    /// <summary>Gives up as little of an objective as it takes to get a map that single precision can hold.</summary>
    private void Temper(MetricSolver solver, double[] wanted, MapFinder finder)
    {
        if (PolishedMetric(solver) is not { } isometric)
        {
            return;
        }

        var faults = finder.Faults;
        double[] shares = [0.25, 0.5, 0.75, 0.9, 0.97, 1];
        var tempered = finder.First([.. shares.Select(share => solver.Mix((1 - share, wanted), (share, isometric)))]);
        if (finder.Faults < faults)
        {
            island.Map = tempered;
            notices.Warn(
                "the objective shrinks parts of an island beyond what UVs can store, so it was blended towards the "
                + "least stretch. Mark a seam along its long parts.",
                plan.Island.Face);
        }
    }

    private List<double[]> Blend(MetricSolver solver, BlendMetrics metrics)
    {
        var (conformal, isometric, area) = options.Blend;
        var mixed = solver.Mix((conformal, metrics.Conformal), (isometric, metrics.Isometric), (area, metrics.Area));

        // Polish has another way to a map that can be stored.
        return options.Polish ? [mixed] : [mixed, [.. metrics.Isometric], [.. metrics.Conformal]];
    }

    private BlendMetrics SolveForBlend(MetricSolver solver)
    {
        var conformal = solver.Conformal();
        var isometric = (options.Polish ? PolishedMetric(solver) : null)
            ?? solver.Minimize(conformal, Objective.Isometric, options)[0];
        return new BlendMetrics(conformal, isometric, solver.Minimize(conformal, Objective.Area, options)[0]);
    }

    /// <summary>Null where the polished map is not one of the island's own triangles.</summary>
    private double[]? PolishedMetric(MetricSolver solver)
    {
        var isometric = new UnwrapOptions();
        var map = new MapFinder(solver, isometric, monitor.Cancel).First(PolishStart.Candidates(solver));
        var scratch = new SolvedIsland(plan.Island) { Plan = plan, Map = map };
        new GroupPolisher([scratch], isometric, new NoticeBoard(), monitor.Cancel).Run();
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
