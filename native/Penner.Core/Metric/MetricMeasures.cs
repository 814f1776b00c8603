using Penner.Core.Topology;

namespace Penner.Core.Metric;

/// <summary>The paper's three measures of how one metric differs from another on the same triangles.</summary>
/// <param name="ScaleFactors">Per vertex: the best-fit u, by which lengths near it grow as eᵘ.</param>
/// <param name="ScaleResiduals">Per edge: the signed change of λ that the scale factors leave unexplained.</param>
/// <param name="EdgeStretches">Per edge: the larger of ℓ / ℓ⁰ and ℓ⁰ / ℓ.</param>
public sealed record MetricMeasures(double[] ScaleFactors, double[] ScaleResiduals, double[] EdgeStretches)
{
    /// <summary>
    /// Takes λ = 2 ln ℓ per edge of a mesh, which need not be connected.
    /// An edge with no length on one side has no part in the fit, and its own measures are infinite.
    /// </summary>
    public static MetricMeasures Between(Triangulation mesh, double[] lambdaBefore, double[] lambdaAfter)
    {
        double[] change = [.. lambdaBefore.Zip(lambdaAfter, (before, after) => after == before ? 0 : after - before)];
        double[] weights =
            [.. lambdaBefore.Zip(lambdaAfter, (before, after) => double.IsFinite(after - before) ? 1 : 0)];
        var stretches = Array.ConvertAll(change, delta => Math.Exp(Math.Abs(delta) / 2));
        var factors = new double[mesh.VertexCount];
        if (mesh.EdgeCount > 0)
        {
            new ScaleFit(mesh, weights).Split(change, factors);
        }

        return new MetricMeasures(factors, change, stretches);
    }
}
