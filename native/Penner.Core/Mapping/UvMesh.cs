using System.Runtime.CompilerServices;

namespace Penner.Core.Mapping;

/// <summary>Triangles in the plane, beside the shapes that they have on the surface.</summary>
/// <param name="Uvs">Per point. Some points may be unused.</param>
/// <param name="Triangles">Three points each.</param>
/// <param name="Rest">Three corners each, counter-clockwise and never degenerate.</param>
/// <param name="Faces">Per triangle: the face that it is a piece of.</param>
public sealed record UvMesh(Vec2[] Uvs, int[] Triangles, Vec2[] Rest, int[] Faces)
{
    public int Count => Faces.Length;

    public int Point(int triangle, int corner) => Triangles[(3 * triangle) + corner];

    public Vec2 Uv(int triangle, int corner) => Uvs[Point(triangle, corner)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double UvArea(int triangle) => Vec2.DoubleArea(Uv(triangle, 0), Uv(triangle, 1), Uv(triangle, 2)) / 2;

    public double RestArea(int triangle) => RestArea(Rest.AsSpan(3 * triangle, 3));

    /// <summary>The sum of the squared singular values, and their signed product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Trace, double Determinant) Stretch(ReadOnlySpan<Vec2> rest, Vec2 a, Vec2 b, Vec2 c)
    {
        var (first, second, doubleArea) = (rest[1] - rest[0], rest[2] - rest[0], 2 * RestArea(rest));
        var alongX = (second.Y * (b - a)) - (first.Y * (c - a));
        var alongY = (first.X * (c - a)) - (second.X * (b - a));
        return (
            (alongX.LengthSquared + alongY.LengthSquared) / (doubleArea * doubleArea),
            Vec2.DoubleArea(a, b, c) / doubleArea);
    }

    public (double Trace, double Determinant) Stretch(int triangle) =>
        Stretch(Rest.AsSpan(3 * triangle, 3), Uv(triangle, 0), Uv(triangle, 1), Uv(triangle, 2));

    public int CountInverted()
    {
        var count = 0;
        for (var triangle = 0; triangle < Count; triangle++)
        {
            count += UvArea(triangle) > 0 ? 0 : 1;
        }

        return count;
    }

    /// <summary>The triangles that are not inverted, on the same UVs.</summary>
    public UvMesh Upright() =>
        CountInverted() == 0 ? this : Part([.. Enumerable.Range(0, Count).Where(triangle => UvArea(triangle) > 0)]);

    /// <summary>The same map at rest, with its inverted triangles wound the other way, so that they hold too.</summary>
    public UvMesh AtRestEitherWay()
    {
        int[] wound = [.. Triangles.Chunk(3).SelectMany((t, index) => UvArea(index) < 0 ? [t[0], t[2], t[1]] : t)];
        return (this with { Triangles = wound }).Upright().AtRest();
    }

    /// <summary>These triangles, on the same UVs.</summary>
    public UvMesh Part(int[] kept)
    {
        var (triangles, rest) = (new int[3 * kept.Length], new Vec2[3 * kept.Length]);
        for (var corner = 0; corner < triangles.Length; corner++)
        {
            var own = (3 * kept[corner / 3]) + (corner % 3);
            (triangles[corner], rest[corner]) = (Triangles[own], Rest[own]);
        }

        return new(Uvs, triangles, rest, Array.ConvertAll(kept, t => Faces[t]));
    }

    /// <summary>A triangle with nearly these sides, in order, that is no sliver.</summary>
    public static Vec2[] Fattened(double a, double b, double c)
    {
        var padding = 0.01 * (a + b + c);
        (a, b, c) = (a + padding, b + padding, c + padding);
        var along = ((a * a) + (c * c) - (b * b)) / (2 * a);
        return [default, new Vec2(a, 0), new Vec2(along, Math.Sqrt((c * c) - (along * along)))];
    }

    /// <summary>The same map, taken as its own shape at rest.</summary>
    public UvMesh AtRest() => this with { Rest = Array.ConvertAll(Triangles, point => Uvs[point]) };

    public double RestHeight(int triangle) =>
        Height(Rest[3 * triangle], Rest[(3 * triangle) + 1], Rest[(3 * triangle) + 2]);

    /// <summary>
    /// The area mean of the symmetric Dirichlet energy minus 4 over the triangles that are not inverted,
    /// at the scale of the UVs that makes it least.
    /// </summary>
    public (double Distortion, double Scale) Distortion()
    {
        var (area, forward, inverse) = (0.0, 0.0, 0.0);
        for (var triangle = 0; triangle < Count; triangle++)
        {
            var ((trace, determinant), weight) = (Stretch(triangle), RestArea(triangle));
            if (determinant > 0)
            {
                area += weight;
                forward += weight * trace;
                inverse += weight * trace / determinant / determinant;
            }
        }

        return area > 0
            ? (Math.Max(0, (2 * Math.Sqrt(forward * inverse) / area) - 4), Math.Pow(inverse / forward, 0.25))
            : (double.PositiveInfinity, 1);
    }

    /// <summary>The diagonal of the bounding box.</summary>
    public double Extent()
    {
        var bounds = new Bounds(Uv(0, 0), Uv(0, 0));
        foreach (var point in Triangles)
        {
            bounds = bounds.Including(Uvs[point]);
        }

        return bounds.Size.Length;
    }

    /// <summary>The signed height over the longest side: how far a corner can move before the triangle flips.</summary>
    public static double Height(Vec2 a, Vec2 b, Vec2 c) =>
        Vec2.DoubleArea(a, b, c)
        / Math.Sqrt(Math.Max((b - a).LengthSquared, Math.Max((c - b).LengthSquared, (a - c).LengthSquared)));

    public double Height(int triangle) => Height(Uv(triangle, 0), Uv(triangle, 1), Uv(triangle, 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double RestArea(ReadOnlySpan<Vec2> rest) => Vec2.DoubleArea(rest[0], rest[1], rest[2]) / 2;
}
