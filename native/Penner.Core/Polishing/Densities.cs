using System.Numerics;
using System.Runtime.CompilerServices;

namespace Penner.Core.Polishing;

/// <summary>
/// A density's derivatives in terms of the map's conformal part p and anticonformal part q, with P = |p|², Q = |q|².
/// The Hessian, made positive semidefinite, is Twist · I on p, Flip · I on q, and a 2 × 2 form on (p · dp, q · dq).
/// </summary>
public readonly record struct DensityTerms(
    Vector<double> ByP, Vector<double> ByQ, Vector<double> Twist, Vector<double> Flip,
    Vector<double> PP, Vector<double> PQ, Vector<double> QQ);

/// <summary>An isotropic energy per unit area, of the trace 2(P + Q) and the determinant P − Q, for a batch.</summary>
public interface IDensity
{
    /// <summary>It is infinite on an inverted triangle, so steps must stop short of a flip.</summary>
    static abstract bool IsBarrier { get; }

    Vector<double> Value(Vector<double> trace, Vector<double> determinant);

    /// <param name="weight">A factor on all terms.</param>
    void Terms(Vector<double> trace, Vector<double> determinant, Vector<double> weight, out DensityTerms terms);
}

/// <summary>σ₁² + σ₂² + σ₁⁻² + σ₂⁻² − 4, which is 0 at an isometry.</summary>
/// <param name="IsBold">
/// The Hessian has the secant's slope to the shape at rest in place of the tangent's. A step then restores a shrunken
/// triangle at once, where Newton's gives it only a third more size.
/// </param>
public readonly record struct SymmetricDirichlet(bool IsBold) : IDensity
{
    public static bool IsBarrier => true;

    public double Value(double trace, double determinant) => Value(Vector.Create(trace), Vector.Create(determinant))[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Value(Vector<double> trace, Vector<double> determinant) => Vector.ConditionalSelect(
        Vector.GreaterThan(determinant, Vector<double>.Zero),
        trace + (trace / (determinant * determinant)) - Vector.Create(4.0),
        Vector.Create(double.PositiveInfinity));

    public void Terms(Vector<double> trace, Vector<double> determinant, Vector<double> weight, out DensityTerms terms)
    {
        var inverse = Vector<double>.One / determinant;
        var squared = weight * inverse * inverse;
        var cubed = squared * inverse;
        var (byP, byQ) = (2 * (weight + squared - (trace * cubed)), 2 * (weight + squared + (trace * cubed)));

        // Turning a compressed triangle is the one direction of negative curvature (Smith et al. 2019).
        var twist = Vector.MaxNative(2 * byP, Vector<double>.Zero);
        var p = (0.25 * trace) + (0.5 * determinant);
        var share = IsBold ? SecantShare(determinant) : Vector<double>.One;
        var (mixed, pure) = (24 * share * trace * cubed * inverse, 32 * share * cubed);
        var (alongP, alongQ) = (2 * (byP - (2 * weight)), 2 * (byQ - (2 * weight)));
        var pp = mixed - pure + (((4 * weight) + (share * alongP) - twist) / p);
        terms = new DensityTerms(byP, byQ, twist, (4 * weight) + (share * alongQ), pp, -mixed, mixed + pure);
    }

    /// <summary>Of the curvature of σ⁻², with the mean of the singular values for σ. It is 1 at rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> SecantShare(Vector<double> determinant)
    {
        var size = Vector.MinNative(Vector.SquareRoot(determinant), Vector<double>.One);
        return size * (Vector<double>.One + size + (size * size)) * (1.0 / 3);
    }
}

/// <summary>
/// Shape and area distortion over a smoothed determinant, which is finite on inverted triangles and becomes a barrier
/// as the smoothing goes to zero (Garanzha et al. 2021).
/// </summary>
public readonly record struct SmoothedDistortion(double Smoothing) : IDensity
{
    public static bool IsBarrier => false;

    public double Smooth(double determinant) => Smooth(Vector.Create(determinant))[0];

    public Vector<double> Value(Vector<double> trace, Vector<double> determinant) =>
        (trace + (determinant * determinant) + Vector<double>.One) / Smooth(determinant);

    public void Terms(Vector<double> trace, Vector<double> determinant, Vector<double> weight, out DensityTerms terms)
    {
        var inverse = weight / Smooth(determinant);
        var value = (trace + (determinant * determinant) + Vector<double>.One) * inverse;
        var slope = Vector<double>.One / Root(determinant);
        var byDeterminant = (2 * determinant * inverse) - (value * slope);

        // Without the second derivatives of the smoothing and of the determinant, the rest is convex.
        var mixed = -16 * slope * inverse;
        var pure = 8 * (inverse - (2 * determinant * slope * inverse) + (value * slope * slope));
        var (byP, byQ) = ((2 * inverse) + byDeterminant, (2 * inverse) - byDeterminant);
        terms = new DensityTerms(byP, byQ, 4 * inverse, 4 * inverse, pure + mixed, -pure, pure - mixed);
    }

    private Vector<double> Root(Vector<double> determinant) =>
        Vector.SquareRoot((determinant * determinant) + Vector.Create(Smoothing * Smoothing));

    private Vector<double> Smooth(Vector<double> determinant)
    {
        var root = Root(determinant);
        return Vector.ConditionalSelect(
            Vector.GreaterThan(determinant, Vector<double>.Zero),
            0.5 * (determinant + root),
            Vector.Create(Smoothing * Smoothing) / (2 * (root - determinant)));
    }
}
