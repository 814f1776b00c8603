namespace Penner.Core.Threading;

/// <summary>The threads of one run. Loops may nest, and share them. Work must not depend on who does it.</summary>
public static class Workers
{
    /// <summary>Simple work on fewer triangles, points or unknowns does not repay waking a thread.</summary>
    public const int FewestItemsToShare = 2048;

    // Two larger items at once would double a run's memory. The other threads help inside such a one.
    private const int MostSideBySide = 250_000;

    /// <summary>Whether a loop started here may run on several threads.</summary>
    public static bool AreSeveral => Team.Current is not null;

    /// <summary>Lets loops inside the work use this many threads; 0 means every core. Elsewhere they use one.</summary>
    public static T With<T>(int threads, Func<T> work)
    {
        var (outer, size) = (Team.Current, threads == 0 ? Environment.ProcessorCount : threads);
        var team = Team.Current = size > 1 ? new Team(size) : null;
        try
        {
            return work();
        }
        finally
        {
            Team.Current = outer;
            team?.Dismiss();
        }
    }

    /// <summary>
    /// Starts the items in order, and no more once one has thrown. The lowest item's exception is thrown after the
    /// running ones have ended.
    /// </summary>
    public static void For(int count, Action<int> body)
    {
        if (count > 1 && Team.Current is { } team)
        {
            team.Run(count, body);
            return;
        }

        for (var item = 0; item < count; item++)
        {
            body(item);
        }
    }

    /// <summary>Does two things to this many items, side by side if that is worth it and a thread is free.</summary>
    public static void Both(int items, Action first, Action second)
    {
        if (items >= FewestItemsToShare)
        {
            For(2, job => (job == 0 ? first : second)());
            return;
        }

        first();
        second();
    }

    /// <summary>Gives the body the start and end of each stretch of items. Any threads get the same ones.</summary>
    public static void ForStretches(int count, Action<int, int> body)
    {
        const int Length = FewestItemsToShare;
        if (count <= Length)
        {
            body(0, count);
            return;
        }

        For((count + Length - 1) / Length, stretch => body(stretch * Length, Math.Min((stretch + 1) * Length, count)));
    }

    /// <summary>Maps the items, the largest first so that no thread is left with it at the end.</summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, int> size, Func<T, TResult> work)
    {
        if (items.Count == 1)
        {
            return [work(items[0])];
        }

        var results = new TResult[items.Count];
        int[] order = [.. Enumerable.Range(0, items.Count).OrderByDescending(i => size(items[i]))];
        var huge = order.TakeWhile(i => size(items[i]) > MostSideBySide).Count();
        Array.ForEach(order[..huge], i => results[i] = work(items[i]));
        For(items.Count - huge, i => results[order[huge + i]] = work(items[order[huge + i]]));
        return results;
    }
}
