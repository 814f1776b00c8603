using System.Runtime.ExceptionServices;

namespace Penner.Core.Threading;

/// <summary>Threads that take items from whichever loops are open. They start when first needed.</summary>
internal sealed class Team(int size)
{
    private const int StackBytes = 8 << 20;

    // Tens of microseconds: loops often follow each other sooner than a sleeping thread wakes.
    private const int SpinRounds = 1000;

    [ThreadStatic]
    private static Team? current;

    // How many loops enclose the code that this thread is running.
    [ThreadStatic]
    private static int depth;

    private readonly object gate = new();
    private readonly List<Loop> open = [];
    private readonly Stack<Loop> spare = [];
    private readonly List<Thread> helpers = [];
    private volatile int changes;
    private bool isDismissed;

    public static Team? Current
    {
        get => current;
        set => current = value;
    }

    public void Run(int count, Action<int> body)
    {
        Loop loop;
        lock (gate)
        {
            Recruit(Math.Min(size - 1, helpers.Count + count - 1));
            loop = spare.TryPop(out var used) ? used : new Loop();
            (loop.Body, loop.Count, loop.Started, loop.Running, loop.Depth) = (body, count, 0, 0, depth + 1);
            open.Add(loop);
            Announce();
        }

        Work(loop);
        var error = loop.Error;
        lock (gate)
        {
            (loop.Body, loop.Error) = (null, null);
            spare.Push(loop);
        }

        if (error is not null)
        {
            ExceptionDispatchInfo.Throw(error);
        }
    }

    public void Dismiss()
    {
        lock (gate)
        {
            isDismissed = true;
            Announce();
        }

        helpers.ForEach(helper => helper.Join());
    }

    private void Recruit(int wanted)
    {
        while (helpers.Count < wanted)
        {
            var helper = new Thread(Help, StackBytes) { IsBackground = true };
            helper.Start();
            helpers.Add(helper);
        }
    }

    private void Help()
    {
        current = this;
        Work(null);
    }

    /// <summary>Runs items until the thread's own loop has ended or, with none, the team is dismissed.</summary>
    private void Work(Loop? own)
    {
        while (true)
        {
            Loop? loop;
            int item, seen;
            lock (gate)
            {
                if (own is null ? isDismissed : own.HasEnded)
                {
                    return;
                }

                (loop, seen) = (Choose(own), changes);
                item = loop is null ? 0 : Take(loop);
            }

            if (loop is null)
            {
                AwaitChange(seen);
            }
            else
            {
                Execute(loop, item);
            }
        }
    }

    private Loop? Choose(Loop? own)
    {
        if (own is not null && own.Started < own.Count)
        {
            return own;
        }

        // A waiting thread helps only with finer work than its own, or a whole island could hold up its loop.
        foreach (var loop in open)
        {
            if (own is null || loop.Depth > own.Depth)
            {
                return loop;
            }
        }

        return null;
    }

    private int Take(Loop loop)
    {
        loop.Running++;
        if (++loop.Started == loop.Count)
        {
            open.Remove(loop);
        }

        return loop.Started - 1;
    }

    private void Execute(Loop loop, int item)
    {
        Exception? error = null;
        (var outerDepth, depth) = (depth, loop.Depth);
        try
        {
            loop.Body!(item);
        }
        catch (Exception thrown)
        {
            error = thrown;
        }

        depth = outerDepth;
        lock (gate)
        {
            if (error is not null && (loop.Error is null || item < loop.FailedItem))
            {
                (loop.Error, loop.FailedItem, loop.Count) = (error, item, loop.Started);
                open.Remove(loop);
            }

            loop.Running--;
            if (loop.HasEnded)
            {
                Announce();
            }
        }
    }

    private void Announce()
    {
        changes++;
        Monitor.PulseAll(gate);
    }

    private void AwaitChange(int seen)
    {
        for (var round = 0; round < SpinRounds && changes == seen; round++)
        {
            Thread.SpinWait(1);
        }

        lock (gate)
        {
            if (changes == seen)
            {
                Monitor.Wait(gate);
            }
        }
    }

    private sealed class Loop
    {
        public Action<int>? Body { get; set; }

        public int Count { get; set; }

        public int Started { get; set; }

        public int Running { get; set; }

        public int Depth { get; set; }

        public Exception? Error { get; set; }

        public int FailedItem { get; set; }

        public bool HasEnded => Started == Count && Running == 0;
    }
}
