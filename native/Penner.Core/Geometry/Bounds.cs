using System.Runtime.CompilerServices;

namespace Penner.Core.Geometry;

/// <summary>A box on the axes.</summary>
internal readonly record struct Bounds(Vec2 Min, Vec2 Max)
{
    public static Bounds Empty => new(new(double.MaxValue, double.MaxValue), new(double.MinValue, double.MinValue));

    public Vec2 Size => Max - Min;

    /// <summary>The box around the points after multiplying them by the complex number.</summary>
    public static Bounds Of(ReadOnlySpan<Vec2> points, Vec2 turn)
    {
        var bounds = Empty;
        foreach (var point in points)
        {
            bounds = bounds.Including(point.Times(turn));
        }

        return bounds;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Meets(in Bounds other) =>
        (Min.X <= other.Max.X) & (other.Min.X <= Max.X) & (Min.Y <= other.Max.Y) & (other.Min.Y <= Max.Y);

    public Vec2 Nearest(Vec2 point) => new(Math.Clamp(point.X, Min.X, Max.X), Math.Clamp(point.Y, Min.Y, Max.Y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bounds Including(Vec2 point) => new(
        new(Math.Min(Min.X, point.X), Math.Min(Min.Y, point.Y)),
        new(Math.Max(Max.X, point.X), Math.Max(Max.Y, point.Y)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bounds Including(in Bounds other) => new(
        new(Math.Min(Min.X, other.Min.X), Math.Min(Min.Y, other.Min.Y)),
        new(Math.Max(Max.X, other.Max.X), Math.Max(Max.Y, other.Max.Y)));
}
