using System.Runtime.CompilerServices;

namespace Penner.Core.Geometry;

/// <summary>A point or vector of the UV plane. It doubles as a complex number for turning and scaling.</summary>
public readonly record struct Vec2(double X, double Y)
{
    public double LengthSquared => (X * X) + (Y * Y);

    public double Length => Math.Sqrt(LengthSquared);

    public double Angle => Math.Atan2(Y, X);

    public bool IsFinite => double.IsFinite(X) && double.IsFinite(Y);

    /// <summary>This vector after a quarter turn counter-clockwise.</summary>
    public Vec2 Perpendicular => new(-Y, X);

    public Vec2 Conjugate => new(X, -Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec2 operator +(Vec2 a, Vec2 b) => new(a.X + b.X, a.Y + b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec2 operator -(Vec2 a, Vec2 b) => new(a.X - b.X, a.Y - b.Y);

    public static Vec2 operator -(Vec2 a) => new(-a.X, -a.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec2 operator *(double factor, Vec2 a) => new(factor * a.X, factor * a.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec2 operator /(Vec2 a, double divisor) => new(a.X / divisor, a.Y / divisor);

    public static Vec2 FromAngle(double angle) => new(Math.Cos(angle), Math.Sin(angle));

    public static Vec2 Lerp(Vec2 a, Vec2 b, double share) => a + (share * (b - a));

    /// <summary>Twice the signed area of the triangle; positive when it runs counter-clockwise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double DoubleArea(Vec2 a, Vec2 b, Vec2 c) => (b - a).Cross(c - a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Vec2 other) => (X * other.X) + (Y * other.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cross(Vec2 other) => (X * other.Y) - (Y * other.X);

    /// <summary>The signed angle from this vector to the other, in (-π, π].</summary>
    public double AngleTo(Vec2 other) => Math.Atan2(Cross(other), Dot(other));

    /// <summary>The complex product: turns by the other's angle and scales by its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec2 Times(Vec2 other) => new((X * other.X) - (Y * other.Y), (X * other.Y) + (Y * other.X));

    /// <summary>The complex quotient: the turn and scale that take the other vector to this one.</summary>
    public Vec2 Over(Vec2 other) => Times(other.Conjugate) / other.LengthSquared;

    /// <summary>Rounded as Blender stores a UV.</summary>
    public Vec2 ToSingle() => new((float)X, (float)Y);

    public override string ToString() => $"({X}, {Y})";
}
