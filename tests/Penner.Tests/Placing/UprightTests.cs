using Penner.Core.Placing;
using static Penner.Tests.Placing.TestCharts;

namespace Penner.Tests.Placing;

public class UprightTests
{
    public static TheoryData<double> Angles => [0, 0.7, Math.PI / 4, 2, Math.PI, 5];

    [Theory]
    [MemberData(nameof(Angles))]
    public void AWallStandsAsItDoesInTheModel(double angle)
    {
        Func<Vec2, Vec2>[] shapes =
        [
            Vase,
            node => node,
            node => new Vec2(node.X, 2 * node.Y),
            node => new Vec2(Math.Exp(node.X), node.Y * (1 + node.Y)),
        ];
        foreach (var shape in shapes)
        {
            var chart = Wall(shape, angle);
            Upright.Stand(chart);
            AssertSame(Wall(shape, 0).Uvs, chart.Uvs);
        }
    }

    [Theory]
    [MemberData(nameof(Angles))]
    public void ASquareLiesOnItsSideHoweverTheModelIsTurned(double angle)
    {
        Vec3 Position(Vec2 node)
        {
            var point = new Vec2(node.X, 2 * node.Y).Times(Vec2.FromAngle(angle));
            return new Vec3(point.X, point.Y, 0);
        }

        var chart = Grid(4, 4, node => new Vec2(node.X, 2 * node.Y), Position);
        Upright.Stand(chart);
        var side = chart.Uvs[1] - chart.Uvs[0];
        Assert.Equal(0, side.X * side.Y, 1e-12);
    }

    [Fact]
    public void ASlitOnOneSideLeavesTheAxisVertical()
    {
        // The tightest box around a kite is tilted, so only its symmetry can stand it up.
        var whole = Wall(node => new Vec2(node.X * (1.01 - node.Y), (4 * node.Y) + Math.Abs(node.X * (1 - node.Y))));
        var triangles = whole.Triangles.Select((vertex, corner) => vertex == 1 && corner < 6 ? 35 : vertex);
        var slit = new Chart([.. whole.Uvs, whole.Uvs[1]], [.. whole.Positions, whole.Positions[1]], [.. triangles]);
        Upright.Stand(slit);
        Assert.Equal(Math.PI / 2, (slit.Uvs[31] - slit.Uvs[3]).Angle, 1e-9);
    }

    [Fact]
    public void ATubeLaidAsARingStandsOnTheMirrorThatKeepsItsEndsApart()
    {
        static Vec2 Egg(Vec2 node) => (3 + Math.Cos(Math.PI * node.X)) * Vec2.FromAngle(Math.PI * node.X);
        var ring = Grid(12, 1, node => (2 - node.Y) * Egg(node), node => new Vec3(node.Y, Egg(node).Y, Egg(node).X));
        Upright.Stand(ring);
        Assert.Equal(0, ring.Uvs[6].X, 1e-12);
    }

    [Fact]
    public void AnIrregularChartGetsItsTightestBoxWithYUp()
    {
        foreach (var chart in Stars(40, seed: 1))
        {
            var before = chart.Uvs[1];
            Upright.Stand(chart);
            Assert.InRange(before.AngleTo(chart.Uvs[1]), -Math.PI / 4, Math.PI / 4);
            Assert.Equal(Enumerable.Range(0, 90).Min(degrees => BoxArea(chart, degrees)), BoxArea(chart, 0), 1e-7);
        }
    }

    private static double BoxArea(Chart chart, int degrees)
    {
        var turned = chart.Uvs.Select(uv => uv.Times(Vec2.FromAngle(double.DegreesToRadians(degrees)))).ToArray();
        return (turned.Max(uv => uv.X) - turned.Min(uv => uv.X)) * (turned.Max(uv => uv.Y) - turned.Min(uv => uv.Y));
    }
}
