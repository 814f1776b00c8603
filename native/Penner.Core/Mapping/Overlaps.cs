using Penner.Core.Linear;
using Penner.Core.Topology;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Mapping;

/// <summary>
/// Finds the triangles of a map that lie over each other. Two overlap if it takes more than the rounding of
/// single-precision UVs to part them, so neighbours and the sides of a closed slit merely touch.
/// </summary>
public static class Overlaps
{
    private const double Rounding = 2.5e-7;

    /// <summary>The triangles that overlap another, ascending. They may be flipped, and of many charts.</summary>
    /// <param name="triangles">
    /// Three points each. One with no area or a point that is not finite covers nothing.
    /// </param>
    public static int[] Find(Vec2[] uvs, int[] triangles) =>
        Any(uvs, triangles) is null ? [] : Array.FindAll(Vectors.Indices(triangles.Length / 3), Test(uvs, triangles));

    /// <summary>Tells of one triangle at a time whether it is among those of <see cref="Find"/>.</summary>
    public static Predicate<int> Test(Vec2[] uvs, int[] triangles)
    {
        var (upright, depth) = Prepare(uvs, triangles);
        var all = new TriangleTree([.. Shapes(uvs, upright)], depth);
        return triangle => upright[3 * triangle] >= 0 && all.FirstOverlap(Shape(uvs, upright, triangle)) >= 0;
    }

    /// <summary>One of the triangles that <see cref="Find"/> gives, or null. It takes far less time.</summary>
    public static int? Any(Vec2[] uvs, int[] triangles)
    {
        var (upright, depth) = Prepare(uvs, triangles);
        var outline = Outline(upright, uvs.Length);
        if (SimpleOutline.RulesOutOverlap(uvs, upright, outline))
        {
            return null;
        }

        var rim = new TriangleTree([.. outline.Select(h => Probe(uvs, upright, h))], depth);
        return Shapes(uvs, upright).Where(shape => rim.FirstOverlap(shape) >= 0).Select(shape => (int?)shape.Name)
            .FirstOrDefault();
    }

    /// <summary>
    /// In a flip-free map: each triangle that lies under a border edge, with the triangle of one such edge.
    /// </summary>
    internal static List<(int Border, int Covered)> AlongBorder(Vec2[] uvs, Triangulation mesh)
    {
        var (corners, border, pairs) = (mesh.Origin, mesh.BorderHalfedges(), new List<(int, int)>());
        if (SimpleOutline.RulesOutOverlap(uvs, corners, border))
        {
            return pairs;
        }

        var rim = new TriangleTree([.. border.Select(h => Probe(uvs, corners, h))], Rounding * uvs.Max(Reach));
        for (var h = 0; h < corners.Length; h += 3)
        {
            if (rim.FirstOverlap(Shape(uvs, corners, h / 3)) is var over && over >= 0)
            {
                pairs.Add((over, h / 3));
            }
        }

        return pairs;
    }

    /// <summary>
    /// The covered triangles of <see cref="AlongBorder"/> that can be reached through others from where the border
    /// crosses itself, or from the given ones. That is nearly always all, and takes no look at the rest.
    /// </summary>
    /// <param name="corners">By their points.</param>
    internal static int[] NearCrossings(Vec2[] uvs, Triangulation mesh, Groups corners, int[] suspects)
    {
        var (points, border, covered) = (mesh.Origin, mesh.BorderHalfedges(), new List<int>());
        var rim = new TriangleTree([.. border.Select(h => Probe(uvs, points, h))], Rounding * uvs.Max(Reach));
        var (isReached, isTested) = (new bool[uvs.Length], new bool[mesh.FaceCount]);
        var crossing = SimpleOutline.Touching(uvs, points, border) ?? border;
        var pending = new Stack<int>(crossing.Select(h => h / 3).Concat(suspects));
        while (pending.TryPop(out var near))
        {
            foreach (var point in points.AsSpan(3 * near, 3))
            {
                foreach (var corner in isReached[point] ? [] : corners[point])
                {
                    var face = corner / 3;
                    if (!isTested[face] && rim.FirstOverlap(Shape(uvs, points, face)) >= 0)
                    {
                        covered.Add(face);
                        pending.Push(face);
                    }

                    isTested[face] = true;
                }

                isReached[point] = true;
            }
        }

        covered.Sort();
        return [.. covered];
    }

    private static double Reach(Vec2 uv) => double.MaxNative(Math.Abs(uv.X), Math.Abs(uv.Y));

    /// <summary>Turns every triangle counter-clockwise, and names the points of those that cover nothing -1.</summary>
    private static (int[] Upright, double Depth) Prepare(Vec2[] uvs, int[] triangles)
    {
        var (upright, reach) = (triangles.ToArray(), 0.0);
        for (var first = 0; first < upright.Length; first += 3)
        {
            var points = upright.AsSpan(first, 3);
            var area = Vec2.DoubleArea(uvs[points[0]], uvs[points[1]], uvs[points[2]]);
            if (area == 0 || !double.IsFinite(area))
            {
                points.Fill(-1);
                continue;
            }

            if (area < 0)
            {
                points.Reverse();
            }

            foreach (var point in points)
            {
                reach = Math.Max(reach, Reach(uvs[point]));
            }
        }

        return (upright, Rounding * reach);
    }

    private static FlatTriangle Shape(Vec2[] uvs, int[] upright, int triangle) => new(
        uvs[upright[3 * triangle]], uvs[upright[(3 * triangle) + 1]], uvs[upright[(3 * triangle) + 2]], triangle);

    private static IEnumerable<FlatTriangle> Shapes(Vec2[] uvs, int[] upright)
    {
        for (var h = 0; h < upright.Length; h += 3)
        {
            if (upright[h] >= 0)
            {
                yield return Shape(uvs, upright, h / 3);
            }
        }
    }

    /// <summary>The sides across which the number of layers changes. Whatever is covered twice ends at one.</summary>
    private static List<int> Outline(int[] upright, int pointCount)
    {
        // Each side is filed under its lower point, where those that cancel each other meet.
        var lower = new int[upright.Length];
        for (var h = 0; h < upright.Length; h++)
        {
            lower[h] = Math.Min(upright[h], upright[Next(h)]);
        }

        var (byLower, surplus, sides) = (new Groups(lower, pointCount), new int[pointCount], new List<int>());
        for (var point = 0; point < pointCount; point++)
        {
            var own = byLower[point];
            foreach (var h in own)
            {
                surplus[upright[h] ^ upright[Next(h)] ^ point] += upright[h] == point ? 1 : -1;
            }

            foreach (var h in own)
            {
                if (surplus[upright[h] ^ upright[Next(h)] ^ point] * (upright[h] == point ? 1 : -1) > 0)
                {
                    sides.Add(h);
                }
            }

            foreach (var h in own)
            {
                surplus[upright[h] ^ upright[Next(h)] ^ point] = 0;
            }
        }

        return sides;
    }

    /// <summary>The part of a triangle next to one side, which has a small box even if the triangle is long.</summary>
    private static FlatTriangle Probe(Vec2[] uvs, int[] upright, int h)
    {
        var (from, to, apex) = (uvs[upright[h]], uvs[upright[Next(h)]], uvs[upright[Previous(h)]]);
        var middle = Vec2.Lerp(from, to, 0.5);
        var share = (to - from).Length / (apex - middle).Length;
        return new FlatTriangle(from, to, share < 1 ? Vec2.Lerp(middle, apex, share) : apex, h / 3);
    }
}
