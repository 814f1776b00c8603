using System.Collections.Concurrent;
using Penner.Core.Input;
using Penner.Core.Metric;
using Penner.Core.Reporting;

namespace Penner.Core.Flattening;

/// <summary>The islands that were given up. They keep their old UVs, and the others go on.</summary>
public sealed class FailureLog(NoticeBoard notices)
{
    /// <summary>Starts the reason of a failure that is our fault. No test may meet it.</summary>
    public const string InternalError = "an internal error";

    private readonly ConcurrentQueue<Island> failed = new();

    public Island[] Islands => [.. failed.OrderBy(island => island.Face)];

    /// <summary>What the step makes of these islands, or nothing if it fails. It then fails them all.</summary>
    public T[] Guard<T>(IEnumerable<Island> islands, Func<T[]> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (Reason(error) is { } reason)
        {
            foreach (var island in islands)
            {
                var faces = island.Sources.DistinctBy(source => source.Face).Count();
                var count = faces == 1 ? "one face" : $"{faces} faces";
                notices.Warn($"an island of {count} keeps its old UVs: {reason}.", island.Face);
                failed.Enqueue(island);
            }

            return [];
        }
    }

    /// <summary>Why an island failed, or null if the error ends the whole run.</summary>
    private static string? Reason(Exception error) => error switch
    {
        OperationCanceledException or OutOfMemoryException or UnwrapException => null,
        SolverException => error.Message,
        _ => $"{InternalError} stopped it ({error.GetType().Name}: {error.Message})",
    };
}
