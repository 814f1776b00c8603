using System.Buffers;

namespace Penner.Core.Geometry;

/// <summary>The convex hull of a chart's outline, and the tightest box around it.</summary>
internal static class ConvexHull
{
    public static Vec2[] Of(Vec2[] uvs, (int From, int To)[] outline) =>
        Of(Array.ConvertAll(outline, edge => uvs[edge.From]));

    /// <summary>Counter-clockwise.</summary>
    public static Vec2[] Of(Vec2[] points) =>
        points.Length <= 3 ? points : OfSorted(Array.ConvertAll(Order(points), index => points[index]));

    /// <summary>The points' indices from left to right, and upwards where they tie.</summary>
    public static int[] Order(Vec2[] points)
    {
        var (keys, order) = (Array.ConvertAll(points, point => point.X), Enumerable.Range(0, points.Length).ToArray());
        Array.Sort(keys, order);
        for (int start = 0, end = 1; end <= keys.Length; end++)
        {
            if (end < keys.Length && keys[end] == keys[start])
            {
                continue;
            }

            for (var i = start; i < end; i++)
            {
                keys[i] = points[order[i]].Y;
            }

            if (end > start + 1)
            {
                Array.Sort(keys, order, start, end - start);
            }

            start = end;
        }

        return order;
    }

    /// <summary>Of points in their <see cref="Order"/>, by Andrew's monotone chain.</summary>
    public static Vec2[] OfSorted(ReadOnlySpan<Vec2> points)
    {
        if (points.Length <= 2)
        {
            return [.. points];
        }

        var (hull, count) = (ArrayPool<Vec2>.Shared.Rent(2 * points.Length), 0);
        for (var side = 0; side < 2; side++)
        {
            var first = count;
            var (start, end) = side == 0 ? (points[0], points[^1]) : (points[^1], points[0]);
            for (var i = 0; i < points.Length; i++)
            {
                var point = points[side == 0 ? i : points.Length - 1 - i];
                if (Vec2.DoubleArea(start, end, point) > 0)
                {
                    // It belongs to the other chain, if to any.
                    continue;
                }

                while (count >= first + 2 && Vec2.DoubleArea(hull[count - 2], hull[count - 1], point) <= 0)
                {
                    count--;
                }

                hull[count++] = point;
            }

            count--;
        }

        var corners = hull[..count];
        ArrayPool<Vec2>.Shared.Return(hull);
        return corners;
    }

    public static double Area(Vec2[] hull)
    {
        var sum = 0.0;
        for (var i = 0; i < hull.Length; i++)
        {
            sum += hull[i].Cross(hull[i + 1 < hull.Length ? i + 1 : 0]);
        }

        return Math.Abs(sum) / 2;
    }

    /// <summary>The unit direction of a side of the smallest box, by rotating calipers.</summary>
    public static Vec2 TightestBoxSide(Vec2[] hull)
    {
        var (best, leastArea) = (new Vec2(1, 0), double.MaxValue);
        var (right, top, left) = (0, 0, 0);
        for (var index = 0; index < hull.Length; index++)
        {
            var edge = At(index + 1) - hull[index];
            if (edge.Length > 0)
            {
                var along = edge / edge.Length;
                right = Farthest(Math.Max(right, index), along);
                top = Farthest(Math.Max(top, right), along.Perpendicular);
                left = Farthest(Math.Max(left, top), -along);

                // All three boxes of an acute triangle tie; the slight bias lays it on its longest side.
                var width = along.Dot(At(right) - At(left));
                var area = width * (along.Cross(At(top) - hull[index]) - (1e-9 * width));
                if (area < leastArea)
                {
                    (best, leastArea) = (along, area);
                }
            }
        }

        return best;

        Vec2 At(int index) => hull[index % hull.Length];

        int Farthest(int index, Vec2 direction)
        {
            while (At(index + 1).Dot(direction) > At(index).Dot(direction))
            {
                index++;
            }

            return index;
        }
    }
}
