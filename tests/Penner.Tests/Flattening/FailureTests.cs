using Penner.Core.Flattening;
using Penner.Core.Input;
using Penner.Core.Planning;
using Penner.Core.Reporting;
using Penner.Tests.Support;

namespace Penner.Tests.Flattening;

public class FailureTests
{
    [Fact]
    public void AFailedPolishFailsEveryIslandOfItsGroup()
    {
        var halves = Meshes.Bump(8) with { IsSeam = (a, b) => a % 9 == 2 && b % 9 == 2 };
        var (notices, rules) = (new NoticeBoard(), new IslandRules { MatchesSeams = true });
        var mapper = new IslandMapper(notices, new RunMonitor(), blends: null);
        var islands = new IslandFinder(halves.Input()).Islands;
        var group = Assert.Single(
            GroupPolisher.Groups(Array.ConvertAll(islands, island => mapper.Map(FlatteningPlan.Free(island), rules))));

        // The map of the narrow half has too few points for the wide one.
        group[1] = group[1] with { Map = group[0].Map };
        var failures = new FailureLog(notices);
        Assert.Empty(new GroupFinisher(failures, notices, CancellationToken.None).Finish(group));
        Assert.Equal(islands, failures.Islands);
        Assert.Equal(islands.Select(island => island.Face), notices.Posted.Select(notice => notice.Face));
        Assert.All(notices.Posted, notice => Assert.Contains(FailureLog.InternalError, notice.Text));
    }

    [Fact]
    public void CancellingEndsTheRunAndFailsNoIsland()
    {
        var failures = new FailureLog(new NoticeBoard());
        Assert.Throws<OperationCanceledException>(
            () => failures.Guard<int>([Meshes.Bump(2).Island()], () => throw new OperationCanceledException()));
        Assert.Empty(failures.Islands);
    }
}
