namespace Penner.Core.Linear;

/// <summary>
/// Gives dead arrays back to the system. The collector takes no notice of the host's memory, and would let a large
/// island's stages pile up, and then keep it all for as long as the library is loaded.
/// </summary>
public static class Heap
{
    // Small runs never pay for a collection.
    private const long Unnoticed = 256 << 20;

    // Less work leaves too little dead memory to be worth a collection, and so does a smaller heap amid a stage.
    private const int ManyItems = 200_000;
    private const long Crowded = 800 << 20;

    // Memory that the system has taken back is slow to get anew, so less than this is not worth giving.
    private const long LeastGrowth = 64 << 20;

    private static long sizeAfterRelease;

    public static void Release()
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        Volatile.Write(ref sizeAfterRelease, GC.GetTotalMemory(forceFullCollection: false));
    }

    /// <summary>For the end of a stage, when most of what it allocated is dead.</summary>
    public static void ReleaseIfLarge()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > Unnoticed)
        {
            Release();
        }
    }

    /// <summary>For the end of a step on this many triangles or nodes, while other islands may be at work.</summary>
    public static void ReleaseAfter(int items)
    {
        if (items > ManyItems && GC.GetTotalMemory(forceFullCollection: false) is var size and > Crowded
            && Math.Abs(size - Volatile.Read(ref sizeAfterRelease)) > LeastGrowth)
        {
            Release();
        }
    }
}
