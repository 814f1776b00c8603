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
    public static int[] Find(Vec2[] uvs, int[] triangles)
    {
        var (shapes, upright, depth) = Prepare(uvs, triangles);
        var rim = new TriangleTree([.. Outline(upright, uvs.Length).Select(h => Probe(uvs, upright, h))], depth);
        if (!shapes.Any(shape => rim.FirstOverlap(shape) >= 0))
        {
            return [];
        }

        var all = new TriangleTree([.. shapes], depth);
        return [.. shapes.Where(shape => all.FirstOverlap(shape) >= 0).Select(shape => shape.Name)];
    }

    /// <summary>
    /// In a flip-free map: each triangle that lies under a border edge, with the triangle of one such edge.
    /// </summary>
    internal static List<(int Border, int Covered)> AlongBorder(Vec2[] uvs, Triangulation mesh)
    {
        var border = Enumerable.Range(0, mesh.HalfedgeCount).Where(h => mesh.Twin[h] < 0);
        var (corners, pairs) = (mesh.Origin, new List<(int, int)>());
        var rim = new TriangleTree([.. border.Select(h => Probe(uvs, corners, h))], Rounding * uvs.Max(Reach));
        for (var h = 0; h < corners.Length; h += 3)
        {
            var shape = new FlatTriangle(uvs[corners[h]], uvs[corners[h + 1]], uvs[corners[h + 2]], h / 3);
            if (rim.FirstOverlap(shape) is var over && over >= 0)
            {
                pairs.Add((over, h / 3));
            }
        }

        return pairs;
    }

    private static double Reach(Vec2 uv) => Math.Max(Math.Abs(uv.X), Math.Abs(uv.Y));

    /// <summary>Turns every triangle counter-clockwise, and names the points of those that cover nothing -1.</summary>
    private static (List<FlatTriangle> Shapes, int[] Upright, double Depth) Prepare(Vec2[] uvs, int[] triangles)
    {
        var (shapes, upright, reach) = (new List<FlatTriangle>(triangles.Length / 3), triangles.ToArray(), 0.0);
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

            shapes.Add(new FlatTriangle(uvs[points[0]], uvs[points[1]], uvs[points[2]], first / 3));
            foreach (var point in points)
            {
                reach = Math.Max(reach, Reach(uvs[point]));
            }
        }

        return (shapes, upright, Rounding * reach);
    }

    /// <summary>The sides across which the number of layers changes. Whatever is covered twice ends at one.</summary>
    private static List<int> Outline(int[] upright, int pointCount)
    {
        var (corners, sides) = (new Groups(upright, pointCount), new List<int>());
        for (var h = 0; h < upright.Length; h++)
        {
            var (from, to, surplus) = (upright[h], upright[Next(h)], 0);
            if (from < 0)
            {
                continue;
            }

            // Searching the smaller fan keeps a pole of many triangles linear.
            var (centre, other, sign) = corners[from].Length <= corners[to].Length ? (from, to, 1) : (to, from, -1);
            foreach (var corner in corners[centre])
            {
                surplus +=
                    (upright[Next(corner)] == other ? sign : 0) - (upright[Previous(corner)] == other ? sign : 0);
            }

            if (surplus > 0)
            {
                sides.Add(h);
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
