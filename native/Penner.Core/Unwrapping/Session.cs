using Penner.Core.Flattening;
using Penner.Core.Placing;

namespace Penner.Core.Unwrapping;

/// <summary>
/// The flat islands of its last run, so that the next one flattens only what has changed. Its caller owns it, and
/// runs that share it take turns.
/// </summary>
public sealed class Session
{
    private readonly Lock turn = new();

    internal RunCache<PartProblem, FlatPart> Parts { get; } = new();

    internal RunCache<BlendProblem, BlendMetrics> Blends { get; } = new();

    internal FlatPart Run(Func<FlatPart> flatten)
    {
        lock (turn)
        {
            // A run that was cancelled or refused has left its entries behind.
            Parts.StartRun();
            Blends.StartRun();
            var flat = flatten();
            Parts.EndRun();
            Blends.EndRun();
            return flat;
        }
    }
}
