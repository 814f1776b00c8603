namespace Penner.Core.Optimization;

/// <summary>Coordinates in which a first-order method moves among the metrics that have the target angles.</summary>
public interface IChart
{
    int Size { get; }

    /// <summary>Goes to a metric, and turns a gradient by λ into one by the coordinates. False if that fails.</summary>
    bool Reduce(ReadOnlySpan<double> lambda, ReadOnlySpan<double> gradient, Span<double> reduced);

    /// <summary>The change of λ, to first order at that metric, for a move of the coordinates.</summary>
    void Lift(ReadOnlySpan<double> move, Span<double> change);
}
