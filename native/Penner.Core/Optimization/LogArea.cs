using Penner.Core.Linear;
using Penner.Core.Metric;

namespace Penner.Core.Optimization;

/// <summary>
/// The log-scale energy with each base face's own scale: its squared log area ratio, summed by area.
/// Many metrics keep every area, so a little of the quadratic Dirichlet energy picks the least sheared.
/// </summary>
public sealed class LogArea : INewtonEnergy
{
    private const double ShapeShare = 0.04;

    // Below this share of a face's roundness the logarithm goes on as its tangent, past the triangle inequality.
    private const double Knee = 0.2;

    private readonly PennerSpace space;
    private readonly QuadraticDirichlet shape;
    private readonly double[] weights;
    private readonly double[] restSquares;
    private readonly double[] restRoundness;

    /// <param name="importance">Per base face: a factor on its area.</param>
    public LogArea(PennerSpace space, Func<int, double>? importance = null)
    {
        this.space = space;
        shape = new QuadraticDirichlet(space, face => ShapeShare * (importance?.Invoke(face) ?? 1));
        var faces = space.Base.Mesh.FaceCount;
        (weights, restSquares, restRoundness) = (new double[faces], new double[3 * faces], new double[faces]);
        for (var face = 0; face < faces; face++)
        {
            var sides = restSquares.AsSpan(3 * face, 3);
            QuadraticDirichlet.RestLengths(space, face, sides);
            var total = Vectors.Dot(sides, sides);
            foreach (ref var side in sides)
            {
                side *= side / total;
            }

            restRoundness[face] = Roundness(sides);
            weights[face] = total * Math.Sqrt(restRoundness[face]) / 4 * (importance?.Invoke(face) ?? 1);
        }
    }

    public double Value(ReadOnlySpan<double> lambda)
    {
        var sum = shape.Value(lambda);
        Span<double> slopes = stackalloc double[3];
        for (var face = 0; face < weights.Length; face++)
        {
            var ratio = LogRatio(face, lambda, slopes);
            sum += weights[face] * ratio * ratio;
        }

        return sum;
    }

    public void Gradient(ReadOnlySpan<double> lambda, Span<double> gradient)
    {
        shape.Gradient(lambda, gradient);
        Span<double> slopes = stackalloc double[3];
        for (var face = 0; face < weights.Length; face++)
        {
            var pull = 2 * weights[face] * LogRatio(face, lambda, slopes);
            for (var i = 0; i < 3; i++)
            {
                gradient[Edge(face, i)] += pull * slopes[i];
            }
        }
    }

    /// <summary>Gauss and Newton's model, which is exact where every area is kept.</summary>
    public void AddHessian(ReadOnlySpan<double> lambda, MatrixBuilder builder)
    {
        shape.AddHessian(lambda, builder);
        Span<double> slopes = stackalloc double[3];
        for (var face = 0; face < weights.Length; face++)
        {
            LogRatio(face, lambda, slopes);
            for (var k = 0; k < 9; k++)
            {
                var (i, j) = (k / 3, k % 3);
                if (Edge(face, i) >= Edge(face, j))
                {
                    builder.Add(Edge(face, i), Edge(face, j), 2 * weights[face] * slopes[i] * slopes[j]);
                }
            }
        }
    }

    /// <summary>Heron's 16 A², for squared sides that add up to 1.</summary>
    private static double Roundness(ReadOnlySpan<double> squares) => 1 - (2 * Vectors.Dot(squares, squares));

    private int Edge(int face, int side) => space.Base.Mesh.Edge[(3 * face) + side];

    /// <summary>ln(A / A⁰), and its derivatives by the λ of the three sides.</summary>
    private double LogRatio(int face, ReadOnlySpan<double> lambda, Span<double> slopes)
    {
        Span<double> squares = stackalloc double[3];
        for (var i = 0; i < 3; i++)
        {
            squares[i] = lambda[Edge(face, i)] - space.Reference[Edge(face, i)];
        }

        var (shift, total) = (Math.Max(squares[0], Math.Max(squares[1], squares[2])), 0.0);
        for (var i = 0; i < 3; i++)
        {
            total += squares[i] = restSquares[(3 * face) + i] * Math.Exp(squares[i] - shift);
        }

        foreach (ref var square in squares)
        {
            square /= total;
        }

        var roundness = Roundness(squares);
        var touching = Math.Max(roundness, Knee * restRoundness[face]);
        for (var i = 0; i < 3; i++)
        {
            slopes[i] = squares[i] * (1 + ((1 - roundness - (2 * squares[i])) / touching));
        }

        return shift + Math.Log(total) + ((Math.Log(touching / restRoundness[face]) + (roundness / touching) - 1) / 2);
    }
}
