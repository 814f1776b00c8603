using Penner.Core.Optimization;

namespace Penner.Core.Planning;

/// <summary>The shares of the three metrics in a blend. Only their ratios count.</summary>
public readonly record struct BlendWeights(double Conformal, double Isometric, double Area)
{
    public double Sum => Conformal + Isometric + Area;
}

/// <summary>Which metric is sought, and how.</summary>
/// <param name="P">The exponent of <see cref="Objective.LogLengthP"/>.</param>
/// <param name="Iterations">A limit on the solver's steps; 0 leaves it to the library.</param>
/// <param name="IsKept">The metric itself is wanted, with the paper's measures.</param>
public sealed record MetricGoal(
    Objective Objective = Objective.Isometric,
    double P = 4,
    BlendWeights Blend = default,
    Solver Solver = Solver.Auto,
    int Iterations = 0,
    bool IsKept = false);
