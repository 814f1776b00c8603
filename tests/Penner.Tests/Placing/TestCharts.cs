using Penner.Core.Placing;

namespace Penner.Tests.Placing;

/// <summary>Charts made in code.</summary>
internal static class TestCharts
{
    /// <summary>A grid of quads, all split along the same diagonal, with its UVs turned by the angle.</summary>
    public static Chart Grid(int columns, int rows, Func<Vec2, Vec2> uv, Func<Vec2, Vec3> position, double angle = 0.7)
    {
        var nodes = Enumerable.Range(0, (columns + 1) * (rows + 1))
            .Select(node => Math.DivRem(node, columns + 1))
            .Select(node => new Vec2((2.0 * node.Remainder / columns) - 1, (double)node.Quotient / rows))
            .ToArray();
        var triangles = Enumerable.Range(0, columns * rows).Select(quad => quad + (quad / columns))
            .SelectMany(low => new[] { low, low + 1, low + columns + 2, low, low + columns + 2, low + columns + 1 });
        var turn = Vec2.FromAngle(angle);
        return new([.. nodes.Select(node => uv(node).Times(turn))], [.. nodes.Select(position)], [.. triangles]);
    }

    /// <summary>A grid that stands in the XZ plane, on a shape given over [-1, 1] by [0, 1].</summary>
    public static Chart Wall(Func<Vec2, Vec2> shape, double angle = 0.7) =>
        Grid(6, 4, shape, node => new Vec3(shape(node).X, 0, shape(node).Y), angle);

    public static Vec2 Vase(Vec2 node) => new(node.X * (1 + (node.Y * node.Y)), node.Y + (0.2 * node.X * node.X));

    public static Chart Level(Vec2[] uvs, int[] triangles) =>
        new(uvs, [.. uvs.Select(uv => new Vec3(uv.X, uv.Y, 0))], triangles);

    /// <summary>A concave fan around vertex 0.</summary>
    public static Chart Star(Random random, double size, int points = 11) => Level(
        [
            default,
            .. Enumerable.Range(0, points)
                .Select(point => size * (0.5 + random.NextDouble()) * Vec2.FromAngle(Math.Tau * point / points)),
        ],
        [.. Enumerable.Range(0, points).SelectMany(point => new[] { 0, point + 1, ((point + 1) % points) + 1 })]);

    public static Chart[] Stars(int count, int seed, int points = 11)
    {
        var random = new Random(seed);
        var sizes = Enumerable.Range(0, count).Select(_ => 0.2 + Math.Pow(random.NextDouble(), 3));
        return [.. sizes.Select(size => Star(random, size, points))];
    }

    public static void AssertSame(IEnumerable<Vec2> expected, IEnumerable<Vec2> actual) =>
        Assert.Equal(expected, actual, (a, b) => (a - b).Length < 1e-9);

    public static double UvArea(Chart chart) => chart.Triangles.Chunk(3)
        .Sum(corners => Vec2.DoubleArea(chart.Uvs[corners[0]], chart.Uvs[corners[1]], chart.Uvs[corners[2]])) / 2;
}
