using Penner.Core.Analysis;
using Penner.Tests.Support;

namespace Penner.Tests.Analysis;

public class ConeAdviceTests
{
    [Fact]
    public void SeamsThatUnrollAPartLeaveNoConeToFindUnlessACountIsGiven()
    {
        var tube = Meshes.CappedTube(16, 4, 2);
        var loose = (tube with { IsSeam = (_, _) => true }).Input();
        Assert.Contains(ConeAdvice.Find(tube.Input(), 0, rightAngles: true), angle => angle != 0);
        Assert.All(ConeAdvice.Find(loose, 0, rightAngles: true), angle => Assert.Equal(0, angle));
        Assert.Equal(8, ConeAdvice.Find(loose, 8, rightAngles: true).Count(angle => angle != 0));
    }

    [Fact]
    public void ConesThatDoBetterThanTheSeamsAreFound()
    {
        var ball = Meshes.Ball(6);
        bool IsOnSlit(int vertex) => ball.Points[vertex] is { Z: > 0.5 } point && Math.Abs(point.X) < 1e-9;
        var input = (ball with { IsSeam = (a, b) => IsOnSlit(a) && IsOnSlit(b) }).Input();
        var coned = UvCheck.Run(input with { ConeAngles = ConeAdvice.Find(input, 0, rightAngles: true) });
        Assert.InRange(coned.Distortion, 0, UvCheck.Run(input).Distortion / 2);
        Assert.Equal((0, 0), (coned.Flipped, coned.Overlapping));
    }
}
