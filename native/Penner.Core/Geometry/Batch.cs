using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Penner.Core.Geometry;

/// <summary>Numbers of two or four triangles, as the processor's vectors hold them, for work on all at once.</summary>
public static class Batch
{
    // tan(π/8): beyond it an angle is measured from the nearer of π/4 and π/2.
    private const double EighthTangent = 0.41421356237309503;

    public static int Size => Vector<double>.Count;

    /// <summary>The first of three entries of one lane's triangle. Lanes past the last triangle repeat it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Corner(int first, int lane, int corners) => Math.Min(first + (3 * lane), corners - 3);

    /// <summary>The values that one corner names in each triangle, from the triangle at the first entry on.</summary>
    /// <param name="names">Three for each triangle.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Gather(double[] values, int[] names, int first, int corner)
    {
        var low = Vector128.Create(
            values[names[first + corner]], values[names[Corner(first, 1, names.Length) + corner]]);
        return Size == 2 ? low.AsVector() : Vector256.Create(low, Vector128.Create(
            values[names[Corner(first, 2, names.Length) + corner]],
            values[names[Corner(first, 3, names.Length) + corner]])).AsVector();
    }

    /// <summary>Of tangents that are not negative, to the last digit. The runtime has none for vectors.</summary>
    public static Vector<double> Atan(Vector<double> tangent)
    {
        var (one, zero) = (Vector<double>.One, Vector<double>.Zero);
        var isSteep = Vector.GreaterThan(tangent, Vector.Create(1 / EighthTangent));
        var isShallow = Vector.LessThan(tangent, Vector.Create(EighthTangent));
        var x = Vector.ConditionalSelect(isShallow, tangent, Vector.ConditionalSelect(isSteep, -one, tangent - one))
            / Vector.ConditionalSelect(isShallow, one, Vector.ConditionalSelect(isSteep, tangent, tangent + one));
        var start = Vector.ConditionalSelect(isShallow, zero, Vector.Create(Math.PI / 4));

        // The polynomial through (atan(x) / x − 1) / x² at eleven Chebyshev nodes of x², in its even and odd terms.
        var (square, fourth) = (x * x, x * x * (x * x));
        var even = Horner(Vector.Create(-0.019175404711104932), fourth, -0.050854078345894844, -0.06664510525508936);
        even = Horner(Horner(even, fourth, -0.0909090457530649, -0.14285714284665682), fourth, -1.0 / 3);
        var odd = Horner(Vector.Create(0.03923044778479309), fourth, 0.05858140904866328, 0.07692183125376892);
        odd = Horner(odd, fourth, 0.11111111015187018, 0.19999999999995516);
        return Vector.ConditionalSelect(isSteep, start + start, start) + (x + (x * square * (even + (square * odd))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Horner(Vector<double> sum, Vector<double> x, double next) =>
        Vector.MultiplyAddEstimate(sum, x, Vector.Create(next));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Horner(Vector<double> sum, Vector<double> x, double next, double last) =>
        Horner(Horner(sum, x, next), x, last);
}
