using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Penner.Core.Placing.Tightening;

/// <summary>Eight points or vectors in single precision, which the processor works on at once.</summary>
internal readonly record struct Lanes(Vector256<float> X, Vector256<float> Y)
{
    public const int Count = 8;

    private const float Nowhere = 1e4f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator +(Lanes a, Lanes b) => new(a.X + b.X, a.Y + b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator -(Lanes a, Lanes b) => new(a.X - b.X, a.Y - b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes All(Vec2 point) => new(Vector256.Create((float)point.X), Vector256.Create((float)point.Y));

    /// <summary>Lanes that are left over get a point that is far from every tile.</summary>
    public static Lanes Of(Vec2[] points) => new(
        Numbers(Array.ConvertAll(points, point => point.X), Nowhere),
        Numbers(Array.ConvertAll(points, point => point.Y), Nowhere));

    public static Vector256<float> Numbers(double[] values, float filler) => Vector256.Create(
        [.. values.Select(value => (float)value), .. Enumerable.Repeat(filler, Count - values.Length)]);

    public static float Largest(Vector256<float> numbers)
    {
        var four = Vector128.MaxNative(numbers.GetLower(), numbers.GetUpper());
        return float.MaxNative(float.MaxNative(four[0], four[1]), float.MaxNative(four[2], four[3]));
    }

    /// <summary>The nearest points in a box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Confined(Lanes low, Lanes high) => new(
        Vector256.MinNative(Vector256.MaxNative(X, low.X), high.X),
        Vector256.MinNative(Vector256.MaxNative(Y, low.Y), high.Y));

    /// <summary>The complex product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Times(Lanes other) => new((X * other.X) - (Y * other.Y), (X * other.Y) + (Y * other.X));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> Dot(Lanes other) => (X * other.X) + (Y * other.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> Cross(Lanes other) => (X * other.Y) - (Y * other.X);
}
