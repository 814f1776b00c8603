using Penner.Core.Analysis;
using Penner.Core.Flattening;
using Penner.Core.Planning;
using Penner.Core.Reporting;
using Penner.Core.Threading;
using Penner.Core.Unwrapping;
using Penner.Tests.Support;

namespace Penner.Tests.Unwrapping;

public class ProgressTests
{
    private readonly RunMonitor monitor = new();

    [Fact]
    public void ProgressAdvancesInSmallStepsInsideOneIsland()
    {
        var island = Meshes.Ball(12).Without(p => p.Z < -0.6).Island();
        var solver = new MetricSolver(FlatteningPlan.Free(island), default);
        List<double> Steps() => [.. solver.IsometricSteps(solver.Conformal()).Select(_ => monitor.Progress)];
        var seen = monitor.Watch(island.Mesh.FaceCount, packing: 0, Steps);
        Assert.InRange(seen.Count, 3, 100);
        Assert.All(seen.Prepend(0).Zip(seen), pair => Assert.InRange(pair.Second - pair.First, 1e-3, 0.35));
    }

    [Fact]
    public void FindingConesHasProgress()
    {
        var input = Meshes.Ball(8).Input();
        monitor.Watch(input.TriangleCount, packing: 0, () => ConeAdvice.Find(input, 0, rightAngles: true));
        Assert.InRange(monitor.Progress, 0.3, 1);
    }

    [Fact]
    public void PackingHasProgress()
    {
        var input = (Meshes.Bump(8) with { IsSeam = (a, b) => a % 9 % 3 == 0 && a % 9 == b % 9 }).Input();
        input = input with { CornerUvs = UvCheck.Run(input).Result.CornerUvs };
        monitor.Watch(input.TriangleCount, packing: 1, () => Repacker.Run(input, new() { Padding = 8 }, monitor));
        Assert.InRange(monitor.Progress, 0.3, 1);
    }

    [Fact]
    public void TheWorkOfEveryThreadCountsAndThatOfOtherRunsDoesNot()
    {
        var input = (Meshes.Bump(16) with { IsSeam = (a, b) => a % 17 % 4 == 0 && a % 17 == b % 17 }).Input();
        long Work(WorkMeter meter, int threads)
        {
            meter.Measure(() => Unwrapper.Run(input, new() { Threads = threads }, monitor));
            Unwrapper.Run(input, new() { Threads = threads }, monitor);
            return meter.Unknowns;
        }

        var alone = Work(new WorkMeter(), threads: 1);
        Assert.NotEqual(0, alone);
        Assert.Equal(alone, Work(new WorkMeter(), threads: 4));
    }
}
