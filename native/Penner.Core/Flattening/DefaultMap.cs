using Penner.Core.Input;
using Penner.Core.Mapping;
using Penner.Core.Metric;
using Penner.Core.Planning;
using Penner.Core.Reporting;

namespace Penner.Core.Flattening;

/// <summary>The map of least stretch, made in silence for those who only need it to judge or to start from.</summary>
public static class DefaultMap
{
    private static readonly IslandRules Rules = new();

    /// <summary>With a free border. Null if the solver finds none.</summary>
    public static SurfaceMap? Of(Island island, CancellationToken cancel)
    {
        try
        {
            var mapper = new IslandMapper(new NoticeBoard(), new RunMonitor(cancel), blends: null);
            return Polished(mapper.Map(FlatteningPlan.Free(island), Rules), cancel);
        }
        catch (SolverException)
        {
            return null;
        }
    }

    /// <summary>Its metric. Null where it is not a flip-free map of the island's own triangles.</summary>
    public static double[]? Metric(MetricSolver solver, CancellationToken cancel)
    {
        var start = new FlipRecovery(solver, Rules, new NoticeBoard(), cancel).SoundMap(PolishStart.Candidates(solver));
        var map = Polished(new MappedIsland(solver.Plan, Rules, start), cancel);
        return map.SplitCount == 0 && map.ToUvMesh().CountInverted() == 0 ? solver.MetricOf(map) : null;
    }

    private static SurfaceMap Polished(MappedIsland island, CancellationToken cancel) =>
        GroupPolisher.Polish([island], new NoticeBoard(), cancel)[0].Map;
}
