using Penner.Core.Linear;
using Penner.Core.Metric;

namespace Penner.Core.Optimization;

/// <summary>The paper's measure of area distortion: the mean square of the best-fit scale factors.</summary>
public sealed class LogScale(PennerSpace space) : IEnergy
{
    private readonly ScaleFit fit = new(space.Base.Mesh, Vectors.Filled(space.Dimension, 1.0));
    private readonly double[] factors = new double[space.Input.VertexCount];
    private readonly double[] change = new double[space.Dimension];

    public double Value(ReadOnlySpan<double> lambda)
    {
        Fit(lambda);
        return Vectors.Dot(factors, factors) / factors.Length;
    }

    public void Gradient(ReadOnlySpan<double> lambda, Span<double> gradient)
    {
        Fit(lambda);
        foreach (ref var factor in factors.AsSpan())
        {
            factor *= 2.0 / factors.Length;
        }

        fit.Chain(factors, gradient);
    }

    private void Fit(ReadOnlySpan<double> lambda)
    {
        Vectors.Step(lambda, -1, space.Reference, change);
        fit.Split(change, factors);
    }
}
