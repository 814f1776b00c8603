using System.Collections.Concurrent;

namespace Penner.Native;

/// <summary>Gives jobs numbers in place of pointers, so that a freed or made-up one is an error and no crash.</summary>
internal static class JobTable
{
    private static readonly ConcurrentDictionary<long, Job> Jobs = new();
    private static long lastHandle;

    public static long Start(Job job)
    {
        var handle = Interlocked.Increment(ref lastHandle);
        job.Start();
        Jobs[handle] = job;
        return handle;
    }

    public static Job Find(long handle) => Jobs.TryGetValue(handle, out var job) ? job : throw Unknown(handle);

    public static Job Remove(long handle) => Jobs.TryRemove(handle, out var job) ? job : throw Unknown(handle);

    private static RefusalException Unknown(long handle) =>
        new(Status.UnknownJob, $"job {handle} was freed or never started");
}
