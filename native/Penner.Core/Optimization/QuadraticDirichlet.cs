using Penner.Core.Linear;
using Penner.Core.Metric;

namespace Penner.Core.Optimization;

/// <summary>The symmetric Dirichlet energy to second order in λ − λ⁰, summed over the base triangles by area.</summary>
public sealed class QuadraticDirichlet : INewtonEnergy
{
    // A thinner triangle's stiffness would drown its neighbours' in rounding.
    private const double LeastSlack = 1e-3;

    private readonly SymmetricMatrix hessian;
    private readonly double[] change;
    private readonly double[] pull;

    /// <param name="importance">Per base face: a factor on its area.</param>
    public QuadraticDirichlet(PennerSpace space, Func<int, double>? importance = null)
    {
        Rest = space.Reference;
        (change, pull) = (new double[space.Dimension], new double[space.Dimension]);
        var builder = new MatrixBuilder(space.Dimension);
        var mesh = space.Base.Mesh;
        Span<double> lengths = stackalloc double[3];
        Span<double> stiffness = stackalloc double[9];
        for (var face = 0; face < mesh.FaceCount; face++)
        {
            RestLengths(space, face, lengths);
            var weight = 2 * Stiffness(lengths, stiffness) * (importance?.Invoke(face) ?? 1);
            for (var i = 0; i < 9; i++)
            {
                var (row, column) = (mesh.Edge[(3 * face) + (i / 3)], mesh.Edge[(3 * face) + (i % 3)]);
                if (row >= column)
                {
                    builder.Add(row, column, weight * stiffness[i]);
                }
            }
        }

        hessian = builder.Build();
    }

    /// <summary>
    /// The coordinates at which the energy is zero: λ⁰, unless it is to measure a change from others.
    /// </summary>
    public double[] Rest { get; init; }

    /// <summary>Fills the 3 × 3 matrix K for which the energy density is 4 + δᵀKδ, and returns the area.</summary>
    public static double Stiffness(ReadOnlySpan<double> lengths, Span<double> stiffness)
    {
        var (a, b, c) = (lengths[0], lengths[1], lengths[2]);
        var areaSquared = (a + b + c) * (b + c - a) * (c + a - b) * (a + b - c) / 16;
        ReadOnlySpan<double> squares = [a * a, b * b, c * c];
        Span<double> trace = stackalloc double[3];
        for (var i = 0; i < 3; i++)
        {
            trace[i] = squares[i] * (squares[(i + 1) % 3] + squares[(i + 2) % 3] - squares[i]) / (8 * areaSquared);
        }

        for (var k = 0; k < 9; k++)
        {
            var (i, j) = (k / 3, k % 3);
            stiffness[k] = (trace[i] * trace[j]) + ((i == j ? 1 : -1) * squares[i] * squares[j] / (8 * areaSquared));
        }

        return Math.Sqrt(areaSquared);
    }

    public double Value(ReadOnlySpan<double> lambda)
    {
        Gradient(lambda, pull);
        return Vectors.Dot(change, pull) / 2;
    }

    public void Gradient(ReadOnlySpan<double> lambda, Span<double> gradient)
    {
        Vectors.Step(lambda, -1, Rest, change);
        hessian.Multiply(change, gradient);
    }

    public void AddHessian(ReadOnlySpan<double> lambda, MatrixBuilder builder)
    {
        for (var column = 0; column < hessian.Size; column++)
        {
            for (var slot = hessian.ColumnStarts[column]; slot < hessian.ColumnStarts[column + 1]; slot++)
            {
                builder.Add(hessian.Rows[slot], column, hessian.Values[slot]);
            }
        }
    }

    /// <summary>A base face's sides, padded if it is too thin to compute with.</summary>
    public static void RestLengths(PennerSpace space, int face, Span<double> lengths)
    {
        for (var i = 0; i < 3; i++)
        {
            lengths[i] = Math.Exp(space.Base.At((3 * face) + i) / 2);
        }

        var longest = Vectors.Largest(lengths);
        var slack = lengths[0] + lengths[1] + lengths[2] - (2 * longest);
        var missing = Math.Max(0, (LeastSlack * longest) - slack);
        foreach (ref var length in lengths)
        {
            length += missing;
        }
    }
}
