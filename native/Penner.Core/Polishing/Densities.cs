namespace Penner.Core.Polishing;

/// <summary>
/// A density's derivatives in terms of the map's conformal part p and anticonformal part q, with P = |p|², Q = |q|².
/// The Hessian, made positive semidefinite, is Twist · I on p, Flip · I on q, and a 2 × 2 form on (p · dp, q · dq).
/// </summary>
public readonly record struct DensityTerms(
    double ByP, double ByQ, double Twist, double Flip, double PP, double PQ, double QQ);

/// <summary>An isotropic energy per unit area, of the trace 2(P + Q) and the determinant P − Q.</summary>
public interface IDensity
{
    /// <summary>It is infinite on an inverted triangle, so steps must stop short of a flip.</summary>
    static abstract bool IsBarrier { get; }

    double Value(double trace, double determinant);

    DensityTerms Terms(double trace, double determinant);
}

/// <summary>σ₁² + σ₂² + σ₁⁻² + σ₂⁻² − 4, which is 0 at an isometry.</summary>
public readonly struct SymmetricDirichlet : IDensity
{
    public static bool IsBarrier => true;

    public double Value(double trace, double determinant) =>
        determinant > 0 ? trace + (trace / (determinant * determinant)) - 4 : double.PositiveInfinity;

    public DensityTerms Terms(double trace, double determinant)
    {
        var inverse = 1 / determinant;
        var (squared, cubed) = (inverse * inverse, inverse * inverse * inverse);
        var (byP, byQ) = (2 * (1 + squared - (trace * cubed)), 2 * (1 + squared + (trace * cubed)));

        // Turning a compressed triangle is the one direction of negative curvature (Smith et al. 2019).
        var (twist, p, mixed) = (Math.Max(2 * byP, 0), (trace / 4) + (determinant / 2), 24 * trace * squared * squared);
        var pp = mixed - (32 * cubed) + (((2 * byP) - twist) / p);
        return new DensityTerms(byP, byQ, twist, 2 * byQ, pp, -mixed, mixed + (32 * cubed));
    }
}

/// <summary>
/// Shape and area distortion over a smoothed determinant, which is finite on inverted triangles and becomes a barrier
/// as the smoothing goes to zero (Garanzha et al. 2021).
/// </summary>
public readonly record struct SmoothedDistortion(double Smoothing) : IDensity
{
    public static bool IsBarrier => false;

    public double Smooth(double determinant)
    {
        var root = Math.Sqrt((determinant * determinant) + (Smoothing * Smoothing));
        return determinant > 0 ? (determinant + root) / 2 : Smoothing * Smoothing / (2 * (root - determinant));
    }

    public double Value(double trace, double determinant) =>
        (trace + (determinant * determinant) + 1) / Smooth(determinant);

    public DensityTerms Terms(double trace, double determinant)
    {
        var inverse = 1 / Smooth(determinant);
        var value = (trace + (determinant * determinant) + 1) * inverse;
        var slope = 1 / Math.Sqrt((determinant * determinant) + (Smoothing * Smoothing));
        var byDeterminant = (2 * determinant * inverse) - (value * slope);

        // Without the second derivatives of the smoothing and of the determinant, the rest is convex.
        var mixed = -16 * slope * inverse;
        var pure = 8 * (inverse - (2 * determinant * slope * inverse) + (value * slope * slope));
        var (byP, byQ) = ((2 * inverse) + byDeterminant, (2 * inverse) - byDeterminant);
        return new DensityTerms(byP, byQ, 4 * inverse, 4 * inverse, pure + mixed, -pure, pure - mixed);
    }
}
