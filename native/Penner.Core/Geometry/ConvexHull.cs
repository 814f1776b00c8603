namespace Penner.Core.Geometry;

/// <summary>The convex hull of a chart's outline, and the tightest box around it.</summary>
internal static class ConvexHull
{
    public static Vec2[] Of(Vec2[] uvs, (int From, int To)[] outline) =>
        Of(Array.ConvertAll(outline, edge => uvs[edge.From]));

    /// <summary>Counter-clockwise, by Andrew's monotone chain. It reorders the points.</summary>
    public static Vec2[] Of(Vec2[] points)
    {
        if (points.Length <= 3)
        {
            return points;
        }

        Array.Sort(points, (a, b) => a.X != b.X ? a.X.CompareTo(b.X) : a.Y.CompareTo(b.Y));
        var hull = new Vec2[2 * points.Length];
        var count = 0;
        for (var side = 0; side < 2; side++)
        {
            var first = count;
            foreach (var point in points)
            {
                while (count >= first + 2 && Vec2.DoubleArea(hull[count - 2], hull[count - 1], point) <= 0)
                {
                    count--;
                }

                hull[count++] = point;
            }

            count--;
            Array.Reverse(points);
        }

        return hull[..count];
    }

    public static double Area(Vec2[] hull) =>
        Math.Abs(hull.Select((point, i) => point.Cross(hull[(i + 1) % hull.Length])).Sum()) / 2;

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
