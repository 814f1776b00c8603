using Penner.Core.Linear;
using Penner.Core.Metric;

namespace Penner.Core.Optimization;

/// <summary>
/// The squared p-mean of |λ − λ⁰| over the edges. It has the minimizers of the paper's sum of p-th powers,
/// and neither overflows nor flattens out when p is large.
/// </summary>
public sealed class LogLength(PennerSpace space, double p = 2, Func<int, double>? importance = null) : INewtonEnergy
{
    // Above p = 2 an edge at rest has no curvature, and a Newton step would throw it far.
    private const double LeastCurvature = 0.03;

    private readonly double[] weights = Importance.OfEdges(space, importance);
    private readonly double[] change = new double[space.Dimension];

    public double Value(ReadOnlySpan<double> lambda) => Math.Pow(Mean(lambda), 2);

    public void Gradient(ReadOnlySpan<double> lambda, Span<double> gradient)
    {
        var mean = Mean(lambda);
        for (var edge = 0; edge < change.Length; edge++)
        {
            gradient[edge] = 2 * weights[edge] * Emphasis(edge, mean) * change[edge];
        }
    }

    /// <summary>Exact for p = 2. Above it, the secant that reweighted least squares takes.</summary>
    public void AddHessian(ReadOnlySpan<double> lambda, MatrixBuilder builder)
    {
        var mean = Mean(lambda);
        for (var edge = 0; edge < change.Length; edge++)
        {
            builder.Add(edge, edge, p * weights[edge] * Math.Max(Emphasis(edge, mean), LeastCurvature));
        }
    }

    private double Emphasis(int edge, double mean) => mean > 0 ? Math.Pow(Math.Abs(change[edge]) / mean, p - 2) : 1;

    private double Mean(ReadOnlySpan<double> lambda)
    {
        Vectors.Step(lambda, -1, space.Reference, change);
        var (largest, sum) = (Vectors.Largest(change), 0.0);
        for (var edge = 0; edge < change.Length && largest > 0; edge++)
        {
            sum += weights[edge] * Math.Pow(Math.Abs(change[edge]) / largest, p);
        }

        return largest * Math.Pow(sum, 1 / p);
    }
}
