namespace Penner.Core.Threading;

/// <summary>Counts the work of one run on all its threads, so that no solver has to carry a counter.</summary>
public sealed class WorkMeter
{
    private const double PartsPerSearch = 1e9;

    private static readonly AsyncLocal<WorkMeter?> Current = new();

    private long unknowns;
    private long searchParts;

    /// <summary>Of all the systems that were factorized, and a share of those that were only solved.</summary>
    public long Unknowns => Volatile.Read(ref unknowns);

    /// <summary>How much has been searched for a layout, in ordinary packings.</summary>
    public double Searches => Volatile.Read(ref searchParts) / PartsPerSearch;

    public static void AddUnknowns(int count)
    {
        if (Current.Value is { } meter)
        {
            Interlocked.Add(ref meter.unknowns, count);
        }
    }

    public static void AddSearches(double share)
    {
        if (Current.Value is { } meter)
        {
            Interlocked.Add(ref meter.searchParts, (long)(share * PartsPerSearch));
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
