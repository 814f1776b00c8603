using Penner.Core.Linear;
using Penner.Core.Metric;

namespace Penner.Core.Optimization;

/// <summary>
/// The area mean of the symmetric Dirichlet energy minus 4, in the λ of the input's own triangles.
/// It is infinite past the triangle inequality, so it serves a fixed connectivity only.
/// </summary>
public sealed class TrueDirichlet : INewtonEnergy
{
    private readonly int[] edges;
    private readonly double[] traceWeights;
    private readonly double[] restHeron;
    private readonly double[] shares;

    public TrueDirichlet(PennerSpace space)
    {
        edges = space.Input.Edge;
        (traceWeights, restHeron) = (new double[edges.Length], new double[space.Input.FaceCount]);
        Span<double> squares = stackalloc double[3];
        for (var face = 0; face < restHeron.Length; face++)
        {
            (var sum, restHeron[face]) = Squares(face, space.InputLambda, squares);
            for (var i = 0; i < 3; i++)
            {
                traceWeights[(3 * face) + i] = 2 * (sum - (2 * squares[i])) / restHeron[face];
            }
        }

        var total = restHeron.Sum(Math.Sqrt);
        shares = Array.ConvertAll(restHeron, heron => Math.Sqrt(heron) / total);
    }

    public double Value(ReadOnlySpan<double> lambda)
    {
        var value = 0.0;
        Span<double> byTrace = stackalloc double[3], byDeterminant = stackalloc double[3];
        Span<double> squares = stackalloc double[3];
        for (var face = 0; face < shares.Length; face++)
        {
            var (trace, determinant) = Invariants(face, lambda, squares, byTrace, byDeterminant);
            value += determinant > 0 ? shares[face] * (trace + (trace / determinant) - 4) : double.PositiveInfinity;
        }

        return value;
    }

    public void Gradient(ReadOnlySpan<double> lambda, Span<double> gradient)
    {
        gradient.Clear();
        Span<double> byTrace = stackalloc double[3], byDeterminant = stackalloc double[3];
        Span<double> squares = stackalloc double[3];
        for (var face = 0; face < shares.Length; face++)
        {
            var (trace, determinant) = Invariants(face, lambda, squares, byTrace, byDeterminant);
            for (var i = 0; i < 3; i++)
            {
                gradient[edges[(3 * face) + i]] +=
                    shares[face] * (byTrace[i] + ((byTrace[i] - (trace * byDeterminant[i])) / determinant));
            }
        }
    }

    /// <summary>The Hessian by the squared lengths, in which the energy is convex, carried over to λ.</summary>
    public void AddHessian(ReadOnlySpan<double> lambda, MatrixBuilder builder)
    {
        Span<double> byTrace = stackalloc double[3], byDeterminant = stackalloc double[3];
        Span<double> squares = stackalloc double[3];
        for (var face = 0; face < shares.Length; face++)
        {
            var (trace, determinant) = Invariants(face, lambda, squares, byTrace, byDeterminant);
            for (var k = 0; k < 9; k++)
            {
                var (i, j) = (k / 3, k % 3);
                var bend = (i == j ? -2 : 2) * squares[i] * squares[j] / (restHeron[face] * determinant);
                var entry = (trace * ((2 * byDeterminant[i] * byDeterminant[j]) - bend))
                    - (byTrace[i] * byDeterminant[j]) - (byTrace[j] * byDeterminant[i]);
                if (edges[(3 * face) + i] >= edges[(3 * face) + j])
                {
                    builder.Add(edges[(3 * face) + i], edges[(3 * face) + j], shares[face] * entry / determinant);
                }
            }
        }
    }

    /// <summary>J₁ and J₂, with the derivatives by λ of J₁ and of ln J₂.</summary>
    private (double Trace, double Determinant) Invariants(
        int face, ReadOnlySpan<double> lambda, Span<double> squares, Span<double> byTrace, Span<double> byDeterminant)
    {
        var (sum, heron) = Squares(face, lambda, squares);
        for (var i = 0; i < 3; i++)
        {
            byTrace[i] = traceWeights[(3 * face) + i] * squares[i];
            byDeterminant[i] = 2 * squares[i] * (sum - (2 * squares[i])) / heron;
        }

        return (byTrace[0] + byTrace[1] + byTrace[2], heron / restHeron[face]);
    }

    /// <summary>Fills the squared sides, and returns their sum and Heron's 16 A².</summary>
    private (double Sum, double Heron) Squares(int face, ReadOnlySpan<double> lambda, Span<double> squares)
    {
        for (var i = 0; i < 3; i++)
        {
            squares[i] = Math.Exp(lambda[edges[(3 * face) + i]]);
        }

        var sum = squares[0] + squares[1] + squares[2];
        return (sum, (sum * sum) - (2 * Vectors.Dot(squares, squares)));
    }
}
