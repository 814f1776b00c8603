using Penner.Core.Placing;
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
        Packer.Pack(charts, margin, aspect, default);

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
        Packer.Pack(first, 0.001, 1, default);
        Packer.Pack(second, 0.001, 1, default);
        Assert.InRange(first.Sum(UvArea), 0.6, 1);
        Assert.Equal(first.SelectMany(chart => chart.Uvs), second.SelectMany(chart => chart.Uvs));
    }

    [Fact]
    public void SmallChartsFillAHole()
    {
        var ring = Grid(32, 1, node => (2 - (0.5 * node.Y)) * Vec2.FromAngle(Math.PI * node.X), _ => default);
        Chart[] charts = [ring, Star(new Random(1), 0.9)];
        Packer.Pack(charts, 0.01, 1, default);
        AssertApart(charts, 0.01);
        Assert.InRange(ring.Uvs.Max(uv => uv.X) - ring.Uvs.Min(uv => uv.X), 0.97, 1);
    }

    [Fact]
    public void AMarginThatCannotFitShrinks()
    {
        var charts = Stars(2000, seed: 1, points: 3);
        Packer.Pack(charts, 1, 1, default);
        AssertApart(charts, 0.01);
        Assert.All(charts, chart => Assert.True(UvArea(chart) > 0));
    }

    [Theory]
    [InlineData(1e-9, 1e-9)]
    [InlineData(1e9, 1e9)]
    [InlineData(1e-9, 1e9)]
    [InlineData(1, 1)]
    [InlineData(0, 0)]
    public void DegenerateChartsStayApartInsideTheSquare(double small, double large)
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
            Packer.Pack(charts, 0.01, 1, default);
            AssertApart(charts, 0.01);
        }
    }

    [Fact]
    public void SymmetricChartsStayUprightAndAlignedOnesOnTheAxes()
    {
        var vase = Wall(Vase);
        var aligned = Wall(node => new Vec2(node.X + node.Y, node.Y), angle: 0) with { IsAxisAligned = true };
        Packer.Pack([vase, aligned, .. Stars(6, seed: 5)], 0.001, 1, default);
        Assert.Equal(Math.PI / 2, (vase.Uvs[^4] - vase.Uvs[3]).Angle, 1e-9);
        var side = aligned.Uvs[1] - aligned.Uvs[0];
        Assert.Equal(0, side.X * side.Y, 1e-15);
    }

    [Fact]
    public void BadInputAndCancellingThrow()
    {
        Assert.Throws<ArgumentException>(() => Packer.Pack([Star(new Random(1), double.NaN)], 0, 1, default));
        Assert.Throws<ArgumentException>(() => Packer.Pack(Stars(2, 1), 0, 0, default));
        Assert.Throws<OperationCanceledException>(() => Packer.Pack(Stars(2, 1), 0, 1, new CancellationToken(true)));
    }

    private static void AssertApart(Chart[] charts, double margin)
    {
        var stored = Array.ConvertAll(
            charts, chart => Array.ConvertAll(chart.Uvs, uv => new Vec2((float)uv.X, (float)uv.Y)));
        Assert.All(stored.SelectMany(uvs => uvs), uv =>
            Assert.InRange(Math.Max(Math.Abs(uv.X - 0.5), Math.Abs(uv.Y - 0.5)), 0, 0.5 - (margin / 2)));
        var radii = stored.Select(uvs => uvs.Max(uv => (uv - uvs[0]).Length)).ToArray();
        var triangles = charts.Select((chart, index) =>
            chart.Triangles.Select(vertex => stored[index][vertex]).Chunk(3).ToArray()).ToArray();
        for (var a = 0; a < charts.Length; a++)
        {
            for (var b = 0; b < a; b++)
            {
                if ((stored[a][0] - stored[b][0]).Length <= radii[a] + radii[b] + margin)
                {
                    var gap = triangles[a].Min(first => triangles[b].Min(second =>
                        Math.Min(Distance(first, second), Distance(second, first))));
                    Assert.True(gap > 0 && gap >= margin, $"Charts {a} and {b} are {gap} apart.");
                }
            }
        }
    }

    /// <summary>From the first triangle's corners to the second; zero where they cross or one lies inside.</summary>
    private static double Distance(Vec2[] first, Vec2[] second)
    {
        var least = double.MaxValue;
        for (var corner = 0; corner < 3; corner++)
        {
            var (p, q) = (first[corner], first[(corner + 1) % 3]);
            var sides = 0;
            for (var edge = 0; edge < 3; edge++)
            {
                var (a, b) = (second[edge], second[(edge + 1) % 3]);
                var crosses = Vec2.DoubleArea(a, b, p) * Vec2.DoubleArea(a, b, q) < 0
                    && Vec2.DoubleArea(p, q, a) * Vec2.DoubleArea(p, q, b) < 0;
                var share = a == b ? 0 : Math.Clamp((p - a).Dot(b - a) / (b - a).LengthSquared, 0, 1);
                least = crosses ? 0 : Math.Min(least, (p - Vec2.Lerp(a, b, share)).Length);
                sides += Math.Sign(Vec2.DoubleArea(a, b, p));
            }

            least = Math.Abs(sides) == 3 ? 0 : least;
        }

        return least;
    }
}
