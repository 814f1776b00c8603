using Penner.Core.Linear;

namespace Penner.Core.Optimization;

/// <summary>A measure of distortion that is defined for all Penner coordinates.</summary>
public interface IEnergy
{
    double Value(ReadOnlySpan<double> lambda);

    void Gradient(ReadOnlySpan<double> lambda, Span<double> gradient);
}

/// <summary>An energy that Newton's method suits: its Hessian, or a good model of it, is sparse and definite.</summary>
public interface INewtonEnergy : IEnergy
{
    void AddHessian(ReadOnlySpan<double> lambda, MatrixBuilder builder);
}
