using Penner.Core.Metric;
using Penner.Core.Preparation;
using Penner.Core.Seaming;
using Penner.Core.Threading;

namespace Penner.Core.Unwrapping;

/// <summary>The whole pipeline, from polygons to packed UVs.</summary>
public static class Unwrapper
{
    /// <exception cref="UnwrapException">The input or the options cannot be unwrapped.</exception>
    public static UnwrapResult Run(MeshInput input, UnwrapOptions options, RunMonitor monitor) =>
        Workers.With(options.Threads, () => Unwrap(input, options, monitor));

    private static UnwrapResult Unwrap(MeshInput input, UnwrapOptions options, RunMonitor monitor)
    {
        var notices = new NoticeBoard();
        IslandFinder finder;
        using (monitor.Enter(Stage.Prepare))
        {
            options.Validate();
            InputCheck.Validate(input);
            finder = new IslandFinder(input);
            monitor.Expect(finder.Islands.Sum(island => (long)island.Mesh.FaceCount));
        }

        var marks = new ConeMarks(finder.Islands);
        FlatteningPlan[] plans;
        using (monitor.Enter(Stage.Cut))
        {
            plans = [.. Workers.Map(finder.Islands, island => island.Mesh.FaceCount, Plan).SelectMany(parts => parts)];
        }

        var solved = Workers.Map(plans, plan => plan.Island.Mesh.FaceCount, Solve);
        using (monitor.Enter(Stage.Pack))
        {
            var charts = new ChartSet(solved);
            charts.Place(options, monitor.Cancel);
            return ResultWriter.Write(input, solved, charts, notices);
        }

        FlatteningPlan[] Plan(Island island) => Array.ConvertAll(
            !island.HasMarks && AutoSeams.AreNeeded(island) ? Array.ConvertAll(AutoSeams.Cut(island, 0.1, _ => null, monitor.Cancel), piece => piece.Island) : [island],
            part => new FlatteningPlan(part, marks.Of(part), options.Boundary == Boundary.Angles, options.BalanceCones));

        SolvedIsland Solve(FlatteningPlan plan)
        {
            if (plan.Balancing is not null)
            {
                notices.Warn(plan.Balancing, plan.Island.Face);
            }

            try
            {
                var map = IslandSolver.Solve(plan, monitor);
                return new SolvedIsland(plan.Island, map, plan.AngleError(map));
            }
            catch (SolverException error)
            {
                notices.Warn($"an island keeps its old UVs: {error.Message}.", plan.Island.Face);
                return new SolvedIsland(plan.Island, null);
            }
            finally
            {
                monitor.Finish(plan.Island.Mesh.FaceCount);
            }
        }
    }
}
