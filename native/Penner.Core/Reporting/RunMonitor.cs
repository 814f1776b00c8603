using System.Diagnostics;

namespace Penner.Core.Reporting;

public enum Stage
{
    Prepare,
    Cut,
    Optimize,
    Map,
    Polish,
    Pack,
}

/// <summary>The link between a run and the thread that watches it: progress one way, cancellation the other.</summary>
public sealed class RunMonitor(CancellationToken cancel = default)
{
    private readonly long[] stageTicks = new long[Enum.GetValues<Stage>().Length];
    private volatile Stage stage;
    private long totalWork = 1;
    private long finishedWork;

    public CancellationToken Cancel { get; } = cancel;

    /// <summary>The stage that some island entered last.</summary>
    public Stage Stage => stage;

    /// <summary>From 0 to 1. It never falls.</summary>
    public double Progress => Math.Min(1, (double)Volatile.Read(ref finishedWork) / Volatile.Read(ref totalWork));

    /// <summary>Time spent in a stage, summed over threads.</summary>
    public double Seconds(Stage of) => (double)stageTicks[(int)of] / Stopwatch.Frequency;

    public void Expect(long work) => Volatile.Write(ref totalWork, Math.Max(work, 1));

    public void Finish(long work) => Interlocked.Add(ref finishedWork, work);

    /// <summary>Enters a stage until the result is disposed.</summary>
    public StageScope Enter(Stage next)
    {
        Cancel.ThrowIfCancellationRequested();
        stage = next;
        return new StageScope(stageTicks, next, Stopwatch.GetTimestamp());
    }

    public readonly struct StageScope(long[] ticks, Stage stage, long start) : IDisposable
    {
        public void Dispose() => Interlocked.Add(ref ticks[(int)stage], Stopwatch.GetTimestamp() - start);
    }
}
