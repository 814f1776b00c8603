using static Penner.Tests.Placing.TestCharts;

namespace Penner.Tests.Placing;

public class MirrorSymmetryTests
{
    private const int Columns = 16;

    [Theory]
    [InlineData(0)]
    [InlineData(1e-4)]
    public void AnyMirrorPlaneIsFoundThroughNoise(double noise)
    {
        var random = new Random(1);
        for (var trial = 0; trial < 50; trial++)
        {
            var normal = RandomDirection(random);
            var chart = Grid(Columns, 9, Vase, node =>
            {
                var point = new Vec3(Vase(node).X, Math.Cos(node.X) * node.Y, Vase(node).Y);
                point += new Vec3(30, 5, 9) - (2 * point.Dot(normal) * normal) + (4 * noise * RandomDirection(random));
                return new Vec3((float)point.X, (float)point.Y, (float)point.Z);
            });
            AssertColumnsSwap(MirrorSymmetry.Find(chart.Positions, chart.Triangles));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(Math.PI / 2)]
    public void TheSidesOfASlitOnTheMirrorPlaneSwap(double turn)
    {
        var chart = Grid(Columns, 5, node => node, node =>
        {
            var around = (1 + node.Y) * Vec2.FromAngle((Math.PI * node.X) + turn);
            return new Vec3(around.X, around.Y, node.Y);
        });
        AssertColumnsSwap(MirrorSymmetry.Find(chart.Positions, chart.Triangles));
    }

    [Fact]
    public void AFlatChartIsNotItsOwnMirrorImage() =>
        Assert.All(Stars(50, seed: 2), chart => Assert.Null(MirrorSymmetry.Find(chart.Positions, chart.Triangles)));

    [Fact]
    public void OneVertexOutOfPlaceBreaksTheSymmetry()
    {
        var chart = Wall(Vase);
        chart.Positions[8] += new Vec3(0, 0.02, 0);
        Assert.Null(MirrorSymmetry.Find(chart.Positions, chart.Triangles));
    }

    private static Vec3 RandomDirection(Random random)
    {
        var vector = new Vec3(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        return vector / vector.Length;
    }

    private static void AssertColumnsSwap(int[]? map)
    {
        Assert.NotNull(map);
        Assert.All(map, (image, node) => Assert.Equal(node + Columns - (2 * (node % (Columns + 1))), image));
    }
}
