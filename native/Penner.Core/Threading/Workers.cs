using System.Runtime.ExceptionServices;

namespace Penner.Core.Threading;

/// <summary>The threads of one run. Loops may nest, and share them. Work must not depend on who does it.</summary>
public static class Workers
{
    [ThreadStatic]
    private static Budget? current;

    /// <summary>Lets loops inside the work use this many threads in all; 0 means every core. Elsewhere they use one.</summary>
    public static T With<T>(int threads, Func<T> work)
    {
        var outer = current;
        current = new Budget { Idle = (threads == 0 ? Environment.ProcessorCount : threads) - 1 };
        try
        {
            return work();
        }
        finally
        {
            current = outer;
        }
    }

    /// <summary>Starts the items in order. If some throw, the lowest one's exception is thrown after all have ended.</summary>
    public static void For(int count, Action<int> body)
    {
        var (budget, taken, errors) = (current, -1, new Exception?[count]);
        void Drain()
        {
            while (Interlocked.Increment(ref taken) is var item && item < count)
            {
                try
                {
                    body(item);
                }
                catch (Exception error)
                {
                    errors[item] = error;
                }
            }
        }

        var helpers = new List<Task>();
        while (helpers.Count < count - 1 && budget?.TryTake() == true)
        {
            helpers.Add(Task.Run(() =>
            {
                current = budget;
                Drain();
                current = null;
                Interlocked.Increment(ref budget.Idle);
            }));
        }

        Drain();
        Task.WaitAll(helpers);
        if (Array.Find(errors, error => error is not null) is { } first)
        {
            ExceptionDispatchInfo.Throw(first);
        }
    }

    /// <summary>Maps the items, the largest first so that no thread is left with it at the end.</summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, int> size, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        int[] order = [.. Enumerable.Range(0, items.Count).OrderByDescending(i => size(items[i]))];
        For(items.Count, i => results[order[i]] = work(items[order[i]]));
        return results;
    }

    private sealed class Budget
    {
        public int Idle;

        public bool TryTake()
        {
            if (Interlocked.Decrement(ref Idle) >= 0)
            {
                return true;
            }

            Interlocked.Increment(ref Idle);
            return false;
        }
    }
}
