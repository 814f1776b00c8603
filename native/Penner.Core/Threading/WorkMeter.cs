namespace Penner.Core.Threading;

/// <summary>Counts the work of one run on all its threads, so that no solver has to carry a counter.</summary>
public sealed class WorkMeter
{
    private static readonly AsyncLocal<WorkMeter?> Current = new();

    private long total;

    public long Total => Volatile.Read(ref total);

    /// <param name="work">In units of the time that factorizing takes for one unknown.</param>
    public static void Add(long work)
    {
        if (Current.Value is { } meter)
        {
            Interlocked.Add(ref meter.total, work);
        }
    }

    /// <summary>Counts what the run adds, and the threads that it starts.</summary>
    public T Measure<T>(Func<T> run)
    {
        var outer = Current.Value;
        Current.Value = this;
        try
        {
            return run();
        }
        finally
        {
            Current.Value = outer;
        }
    }
}
