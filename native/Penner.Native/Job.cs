using System.Diagnostics.CodeAnalysis;
using Penner.Core.Linear;
using Penner.Core.Placing;
using Penner.Core.Reporting;

namespace Penner.Native;

/// <summary>One piece of work on a thread of its own.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The source has no timer or handle, and outlives a freed job.")]
internal sealed class Job
{
    private readonly CancellationTokenSource cancellation = new();
    private readonly Thread thread;
    private Outcome outcome;
    private volatile bool ended;

    public Job(Func<RunMonitor, ResultArrays> work)
    {
        Monitor = new RunMonitor(cancellation.Token);
        thread = new Thread(() => Run(work)) { IsBackground = true, Name = "Penner job" };
    }

    public RunMonitor Monitor { get; }

    public Outcome State => ended ? outcome : Outcome.Running;

    /// <summary>Set once <see cref="State"/> is OK.</summary>
    public ResultArrays? Result { get; private set; }

    public void Start() => thread.Start();

    public void Cancel() => cancellation.Cancel();

    public Outcome Wait(int milliseconds)
    {
        thread.Join(milliseconds < 0 ? Timeout.Infinite : milliseconds);
        return State;
    }

    private void Run(Func<RunMonitor, ResultArrays> work)
    {
        try
        {
            Result = work(Monitor);
            outcome = Outcome.Ok;
        }
        catch (Exception error)
        {
            outcome = Outcome.Of(error);
        }

        Heap.ReleaseIfLarge();
        ended = true;
    }
}
