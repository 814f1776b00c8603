using Penner.Core.Linear;
using Penner.Core.Metric;

namespace Penner.Core.Optimization;

/// <summary>The mean square of what the best-fit scale factors leave of λ − λ⁰. It is zero on conformal maps.</summary>
public sealed class ScaleResidual : IEnergy
{
    private readonly double[] reference;
    private readonly double[] weights;
    private readonly ScaleFit fit;
    private readonly double[] factors;
    private readonly double[] residuals;

    public ScaleResidual(PennerSpace space, Func<int, double>? importance = null, CancellationToken cancel = default)
    {
        (reference, weights) = (space.Reference, Importance.OfEdges(space, importance));
        fit = new ScaleFit(space.Base.Mesh, weights, cancel);
        (factors, residuals) = (new double[space.Input.VertexCount], new double[space.Dimension]);
    }

    public double Value(ReadOnlySpan<double> lambda)
    {
        Fit(lambda);
        return residuals.Zip(weights, (residual, weight) => weight * residual * residual).Sum();
    }

    public void Gradient(ReadOnlySpan<double> lambda, Span<double> gradient)
    {
        Fit(lambda);
        for (var edge = 0; edge < gradient.Length; edge++)
        {
            gradient[edge] = 2 * weights[edge] * residuals[edge];
        }
    }

    private void Fit(ReadOnlySpan<double> lambda)
    {
        Vectors.Step(lambda, -1, reference, residuals);
        fit.Split(residuals, factors);
    }
}
