using Penner.Core.Planning;
using Penner.Core.Unwrapping;
using Penner.Tests.Support;

namespace Penner.Tests.Unwrapping;

public class OutlineTests
{
    [Fact]
    public void ALongSlitInABallIsTheOutlineAndASmallHoleIsNot()
    {
        var ball = Meshes.Ball(8).Without(p => p.X > 0.9);
        bool IsOnSlit(int v) => ball.Points[v] is { Y: 0, X: < 0.1 };
        var mesh = ball with { IsSeam = (a, b) => IsOnSlit(a) && IsOnSlit(b) };
        Assert.All(OutlinePoints(mesh), point => Assert.Equal(0, point.Y));
    }

    [Fact]
    public void AHoleInASheetIsNotTheOutlineEvenIfItIsLonger()
    {
        var comb = Meshes.Bump(21, height: 0.1).Without(p =>
            Math.Max(Math.Abs(p.X - 0.5), Math.Abs(p.Y - 0.5)) < 0.44 && ((int)(21 * p.X) % 2 == 1 || p.Y < 0.1));
        Assert.All(OutlinePoints(comb), point => Assert.Equal(0, point.Z, 1e-12));
    }

    [Theory]
    [InlineData("free")]
    [InlineData("matched")]
    [InlineData("marked")]
    public void PolishDoesNotTurnAHoleInsideOutToLowerTheDistortion(string kind)
    {
        var ball = Meshes.Ball(10).Without(p => p.X > 0.97 || p.Y > 0.975 || p.Z < -0.98);
        bool IsOnSlit(int v) => ball.Points[v] is { Y: 0, X: < -0.9 };
        var slit = ball with { IsSeam = (a, b) => IsOnSlit(a) && IsOnSlit(b) };
        var cone = Array.FindIndex(ball.Points, p => p is { Y: 0, X: < -0.7, Z: > 0.7 });
        var check = kind switch
        {
            "matched" => slit.Unwrap(new() { Seams = Seams.Matched }),
            "marked" => (slit with { Cones = new() { [cone] = 1.5 * Math.PI } }).Unwrap(),
            _ => ball.Unwrap(),
        };
        Assert.Equal((0, 0), (check.Flipped, check.Overlapping));
        Assert.Equal(kind != "free", check.CutSides().Any());
        Assert.True(kind != "matched" || check.SeamMismatch < 1e-4);
        Assert.StartsWith("an island has a stretch of", Assert.Single(check.Warnings.Split('\n')));
    }

    private static IEnumerable<Vec3> OutlinePoints(TestMesh mesh)
    {
        var island = mesh.Island();
        var border = new BorderPlan(island, new double[island.Mesh.VertexCount], straight: false);
        Assert.Single(border.Holes);
        return Assert.Single(border.Outlines).Select(h => island.Positions[island.Mesh.Origin[h]]);
    }
}
