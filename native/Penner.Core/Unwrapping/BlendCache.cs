using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Penner.Core.Preparation;

namespace Penner.Core.Unwrapping;

public sealed record BlendMetrics(double[] Conformal, double[] Isometric, double[] Area);

/// <summary>
/// The three metrics of each island in the last run, so that moving a weight of the blend only mixes them again.
/// An entry is found by everything that it was computed from, so a hit gives the bits that a solve would.
/// </summary>
public sealed class BlendCache
{
    private static BlendCache? latest;

    private readonly ConcurrentDictionary<Problem, BlendMetrics> entries = [];

    public BlendMetrics Solved(FlatteningPlan plan, UnwrapOptions options, Func<BlendMetrics> solve)
    {
        var problem = new Problem(
        [
            (double)options.Solver, options.Iterations, options.Polish ? 1 : 0, plan.Border.StraightHoles.Count,
            .. plan.Filled.Lengths, .. plan.Filled.Mesh.Twin, .. plan.Targets, .. plan.Marks,
            .. plan.Cuts.Select(cut => cut ? 1.0 : 0),
            .. Enumerable.Range(0, plan.Island.Mesh.FaceCount).Select(plan.Island.Importance),
        ]);
        return entries[problem] = Volatile.Read(ref latest)?.entries.GetValueOrDefault(problem) ?? solve();
    }

    /// <summary>Replaces the last run's entries with this one's, so that only one run's are ever held.</summary>
    public void Keep() => Volatile.Write(ref latest, this);

    private sealed record Problem(double[] Numbers)
    {
        public bool Equals(Problem? other) => Numbers.AsSpan().SequenceEqual(other?.Numbers);

        public override int GetHashCode()
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(Numbers.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
