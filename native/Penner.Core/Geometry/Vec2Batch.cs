using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Penner.Core.Geometry;

/// <summary>A <see cref="Vec2"/> for each triangle of a <see cref="Batch"/>.</summary>
internal readonly struct Vec2Batch(Vector<double> x, Vector<double> y)
{
    public readonly Vector<double> X = x;
    public readonly Vector<double> Y = y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec2Batch operator +(Vec2Batch a, Vec2Batch b) => new(a.X + b.X, a.Y + b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec2Batch operator -(Vec2Batch a, Vec2Batch b) => new(a.X - b.X, a.Y - b.Y);

    /// <summary>The two sides that leave each triangle's first corner.</summary>
    /// <param name="first">The first triangle's first entry.</param>
    public static void Sides(Vec2[] points, int[] triangles, int first, out Vec2Batch second, out Vec2Batch third)
    {
        var (a, b) = (first, Batch.Corner(first, 1, triangles.Length));
        var (c, d) = (Batch.Corner(first, 2, triangles.Length), Batch.Corner(first, 3, triangles.Length));
        var origin = Gather(points, triangles, a, b, c, d);
        second = Gather(points, triangles, a + 1, b + 1, c + 1, d + 1) - origin;
        third = Gather(points, triangles, a + 2, b + 2, c + 2, d + 2) - origin;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Dot(Vec2Batch other) => (X * other.X) + (Y * other.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Cross(Vec2Batch other) => (X * other.Y) - (Y * other.X);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec2Batch Times(Vec2Batch other) => new((X * other.X) - (Y * other.Y), (X * other.Y) + (Y * other.X));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec2Batch TimesConjugate(Vec2Batch other) =>
        new((X * other.X) + (Y * other.Y), (Y * other.X) - (X * other.Y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vec2Batch Gather(Vec2[] points, int[] names, int a, int b, int c, int d)
    {
        ref var p = ref points[names[a]];
        ref var q = ref points[names[b]];
        if (Vector<double>.Count == 2)
        {
            return new(Vector128.Create(p.X, q.X).AsVector(), Vector128.Create(p.Y, q.Y).AsVector());
        }

        ref var r = ref points[names[c]];
        ref var s = ref points[names[d]];
        return new(Vector256.Create(p.X, q.X, r.X, s.X).AsVector(), Vector256.Create(p.Y, q.Y, r.Y, s.Y).AsVector());
    }
}
