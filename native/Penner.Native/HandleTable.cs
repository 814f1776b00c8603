using System.Collections.Concurrent;
using Penner.Core.Unwrapping;

namespace Penner.Native;

/// <summary>Gives numbers in place of pointers, so that a freed or made-up one is an error and no crash.</summary>
/// <param name="refuse">The error for a number that the table does not hold.</param>
internal sealed class HandleTable<T>(Func<long, RefusalException> refuse)
{
    private readonly ConcurrentDictionary<long, T> items = new();
    private long lastHandle;

    public long Add(T item)
    {
        var handle = Interlocked.Increment(ref lastHandle);
        items[handle] = item;
        return handle;
    }

    public T Find(long handle) => items.TryGetValue(handle, out var item) ? item : throw refuse(handle);

    public T Remove(long handle) => items.TryRemove(handle, out var item) ? item : throw refuse(handle);
}

/// <summary>What callers own, by its number.</summary>
internal static class Handles
{
    public static HandleTable<Job> Jobs { get; } =
        new(handle => new(Status.UnknownJob, $"job {handle} was freed or never started"));

    public static HandleTable<Session> Sessions { get; } =
        new(handle => new(Status.InvalidArgument, $"session {handle} was closed or never opened"));
}
