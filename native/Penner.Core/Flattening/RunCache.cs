using System.Collections.Concurrent;

namespace Penner.Core.Flattening;

/// <summary>Results by all that they were computed from. It holds those of the last run that used it.</summary>
public sealed class RunCache<TKey, TValue>
    where TKey : notnull
    where TValue : class
{
    private ConcurrentDictionary<TKey, TValue> kept = [];
    private ConcurrentDictionary<TKey, TValue> used = [];

    public void StartRun() => used = [];

    /// <param name="renew">Fits a kept value to this run.</param>
    public TValue Get(TKey key, Func<TValue> compute, Func<TValue, TValue>? renew = null) =>
        used[key] = kept.TryGetValue(key, out var value) ? renew?.Invoke(value) ?? value : compute();

    /// <summary>Drops what the run that has just ended did not ask for.</summary>
    public void EndRun() => (kept, used) = (used.IsEmpty ? kept : used, []);
}
