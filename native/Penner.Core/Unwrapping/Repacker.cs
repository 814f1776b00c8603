using Penner.Core.Input;
using Penner.Core.Placing;
using Penner.Core.Reporting;
using Penner.Core.Threading;
using Penner.Core.Writing;

namespace Penner.Core.Unwrapping;

/// <summary>Packs the UVs that a mesh has, whichever tool made them.</summary>
public static class Repacker
{
    /// <exception cref="UnwrapException">The mesh is unsound or has no UVs, or they do not fit.</exception>
    public static UnwrapResult Run(MeshInput input, UnwrapOptions options, RunMonitor monitor)
    {
        options = options with { Placement = Placement.Pack, Seams = Seams.Free };
        options.Validate();
        return Workers.With(options.Threads, () =>
        {
            var (target, notices) = (options.ToPackTarget() with { AreTurned = true }, new NoticeBoard());
            Model model;
            Chart[] bystanders;
            using (monitor.Enter(Stage.Prepare))
            {
                (model, bystanders) = StoredIslands.Read(input, options.Weld);
            }

            using (monitor.Enter(Stage.Pack))
            {
                var flat = Array.ConvertAll(model.Islands, island => StoredIslands.ToFlat(island, target.Aspect));
                var placed = IslandPlacer.Place(flat, bystanders, target, notices, monitor.Cancel);
                return ResultWriter.Write(model, placed, [], options.ToReportRules(), notices);
            }
        });
    }
}
