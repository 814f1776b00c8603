using Penner.Core.Metric;

namespace Penner.Core.Optimization;

/// <summary>The Penner coordinates themselves, with gradients projected onto the constraints' tangent space.</summary>
public sealed class TangentChart(AngleConstraints constraints, CancellationToken cancel = default) : IChart
{
    private readonly TangentSolver tangent = new(constraints, cancel);

    // Its Hessian is a multiple of the identity, which makes the Newton system an orthogonal projection.
    private readonly LogLength distance = new(constraints.Space);

    public int Size => constraints.Space.Dimension;

    public bool Reduce(ReadOnlySpan<double> lambda, ReadOnlySpan<double> gradient, Span<double> reduced)
    {
        var solved = tangent.Factorize(distance, lambda) && tangent.Downhill(gradient, reduced);
        foreach (ref var entry in reduced)
        {
            entry *= -2.0 / Size;
        }

        return solved;
    }

    public void Lift(ReadOnlySpan<double> move, Span<double> change) => move.CopyTo(change);
}
