using System.Diagnostics;
using Penner.Core.Threading;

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
    // What an ordinary unwrap solves per triangle. Nothing says beforehand how much more a hard one takes.
    private const double UsualUnknowns = 10;

    private readonly WorkMeter meter = new();
    private readonly long[] stageTicks = new long[Enum.GetValues<Stage>().Length];
    private volatile Stage stage;
    private long totalWork = 1;
    private long finishedWork;
    private volatile int triangles = 1;
    private volatile float packingShare;

    public CancellationToken Cancel { get; } = cancel;

    /// <summary>The stage that some island entered last.</summary>
    public Stage Stage => stage;

    /// <summary>From 0 to 1. It never falls. Between finished islands, metered work eats into the rest.</summary>
    public double Progress
    {
        get
        {
            var finished = Math.Min(1, (double)Volatile.Read(ref finishedWork) / Volatile.Read(ref totalWork));
            var toFlatten = (1 - finished) / (1 + (meter.Unknowns / (UsualUnknowns * triangles)));
            return ((1.0 - packingShare) * (1 - toFlatten)) + (packingShare * (1 - (1 / (1 + meter.Searches))));
        }
    }

    /// <summary>Time spent in a stage, summed over threads.</summary>
    public double Seconds(Stage of) => (double)stageTicks[(int)of] / Stopwatch.Frequency;

    /// <summary>Does a run on this many triangles, and counts the work of its solvers as progress.</summary>
    /// <param name="packing">The share of its time that such a run usually spends on packing.</param>
    public T Watch<T>(int triangleCount, double packing, Func<T> run)
    {
        (triangles, packingShare) = (Math.Max(triangleCount, 1), (float)packing);
        return meter.Measure(run);
    }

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
