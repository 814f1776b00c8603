using Penner.Core.Placing;
using Penner.Core.Reporting;
using static Penner.Tests.Placing.Packings;
using static Penner.Tests.Placing.TestCharts;

namespace Penner.Tests.Placing;

public class PackerTests
{
    [Theory]
    [InlineData(1, 0.1, 1)]
    [InlineData(2, 0, 1)]
    [InlineData(4, 0.3, 1)]
    [InlineData(12, 0.02, 2)]
    [InlineData(30, 0.001, 0.25)]
    [InlineData(700, 0.004, 1)]
    public void ChartsKeepTheMarginAndTheirShapeAtOneScale(int count, double margin, double aspect)
    {
        var charts = Stars(count, seed: count);
        var before = Stars(count, seed: count);
        Pack(charts, Margin(margin, aspect));

        AssertApart(charts, margin);
        var scale = Math.Sqrt(aspect * UvArea(charts[0]) / UvArea(before[0]));
        foreach (var (chart, original) in charts.Zip(before))
        {
            var texels = chart.Uvs.Select(uv => uv - chart.Uvs[0]).Select(uv => uv with { X = uv.X * aspect });
            var turn = texels.ElementAt(1).Over(original.Uvs[1]);
            Assert.Equal(scale, turn.Length, 1e-9);
            AssertSame(original.Uvs.Select(uv => uv.Times(turn)), texels);
        }
    }

    [Fact]
    public void ConcaveChartsCoverMostOfTheSquareTheSameWayEachTime()
    {
        var (first, second) = (Stars(25, seed: 3), Stars(25, seed: 3));
        Pack(first, Margin(0.001));
        Pack(second, Margin(0.001));
        Assert.InRange(first.Sum(UvArea), 0.6, 1);
        Assert.Equal(first.SelectMany(chart => chart.Uvs), second.SelectMany(chart => chart.Uvs));
    }

    [Fact]
    public void SmallChartsFillAHole()
    {
        var ring = Grid(32, 1, node => (2 - (0.5 * node.Y)) * Vec2.FromAngle(Math.PI * node.X), _ => default);
        Chart[] charts = [ring, Star(new Random(1), 0.9)];
        Pack(charts, Margin(0.01));
        AssertApart(charts, 0.01);
        Assert.InRange(ring.Uvs.Max(uv => uv.X) - ring.Uvs.Min(uv => uv.X), 0.97, 1);
    }

    [Fact]
    public void AMarginThatCannotFitShrinksWithAWarning()
    {
        var charts = Stars(2000, seed: 1, points: 3);
        Assert.Contains("so the gap is 0.0167", Pack(charts, Margin(1)));
        AssertApart(charts, 0.0166);
        Assert.All(charts, chart => Assert.True(UvArea(chart) > 0));
    }

    [Theory]
    [InlineData(1e-9, 1e-9)]
    [InlineData(1e9, 1e9)]
    [InlineData(1e-9, 1e9)]
    [InlineData(1, 1)]
    [InlineData(0, 0)]
    [InlineData(1e-9, 1e9, true)]
    [InlineData(0, 0, true)]
    public void DegenerateChartsStayApartInsideTheSquare(double small, double large, bool isTightened = false)
    {
        Chart[] Make()
        {
            var folded = Star(new Random(2), large);
            folded.Uvs[0] = new Vec2(3 * large, large);
            return
            [
                folded,
                Star(new Random(3), small),
                Star(new Random(4), 0),
                Level([default, new(large, large), new(2 * large, 2 * large)], [0, 1, 2]),
                Level([default, new(large, 0), new(large, 1e-12 * large)], [0, 1, 2]),
                Grid(24, 1, node => large * (2 - node.Y) * Vec2.FromAngle(5 * node.X), _ => default),
            ];
        }

        foreach (var charts in Make().Select(chart => new[] { chart }).Append(Make()).Append(Make()[2..4]))
        {
            Pack(charts, isTightened ? Padding(10) : Margin(0.01));
            AssertApart(charts, 0.01);
        }
    }

    [Fact]
    public void SymmetricChartsStayUprightAndAlignedOnesOnTheAxes()
    {
        var vase = Wall(Vase);
        var aligned = Wall(node => new Vec2(node.X + node.Y, node.Y), angle: 0) with { IsAxisAligned = true };
        Pack([vase, aligned, .. Stars(6, seed: 5)], Margin(0.001));
        Assert.Equal(Math.PI / 2, (vase.Uvs[^4] - vase.Uvs[3]).Angle, 1e-9);
        var side = aligned.Uvs[1] - aligned.Uvs[0];
        Assert.Equal(0, side.X * side.Y, 1e-15);
    }

    [Fact]
    public void BadInputAndCancellingThrow()
    {
        Assert.Throws<ArgumentException>(() => Pack([Star(new Random(1), double.NaN)], Margin(0)));
        Assert.Throws<ArgumentException>(() => Pack(Stars(2, 1), Margin(0, 0)));
        Assert.Throws<OperationCanceledException>(
            () => new Packer(Margin(0), new NoticeBoard(), new CancellationToken(true)).Pack(Stars(2, 1), []));
    }
}
