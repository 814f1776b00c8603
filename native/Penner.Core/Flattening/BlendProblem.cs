using System.Runtime.InteropServices;
using Penner.Core.Planning;

namespace Penner.Core.Flattening;

public sealed record BlendMetrics(double[] Conformal, double[] Isometric, double[] Area);

/// <summary>All that the three metrics of a blend depend on, so that moving a weight only mixes them again.</summary>
public sealed class BlendProblem(FlatteningPlan plan, IslandRules rules)
{
    private readonly double[] numbers =
    [
        (double)rules.Goal.Solver, rules.Goal.Iterations, rules.Polishes ? 1 : 0, plan.Border.StraightHoles.Count,
        .. plan.Filled.Lengths, .. plan.Filled.Mesh.Twin, .. plan.Targets, .. plan.Marks,
        .. plan.Cuts.Select(cut => cut ? 1.0 : 0),
        .. Enumerable.Range(0, plan.Island.Mesh.FaceCount).Select(plan.Island.Importance),
    ];

    public override bool Equals(object? obj) =>
        obj is BlendProblem other && numbers.AsSpan().SequenceEqual(other.numbers);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return hash.ToHashCode();
    }
}
