namespace Penner.Native;

/// <summary>Copies structs that start with their own size, which is smaller for callers of an older header.</summary>
internal static unsafe class SizedStruct
{
    /// <summary>The caller's struct, with <paramref name="defaults"/> in the fields that it lacks.</summary>
    public static T Read<T>(T* source, T defaults, int firstSize, string name)
        where T : unmanaged
    {
        Buffer.MemoryCopy(source, &defaults, sizeof(T), CheckedSize(source, firstSize, name));
        return defaults;
    }

    /// <summary>Writes the fields that the caller's struct has, and leaves its size alone.</summary>
    public static void Write<T>(T* target, T value, int firstSize, string name)
        where T : unmanaged
    {
        var bytes = CheckedSize(target, firstSize, name) - sizeof(long);
        Buffer.MemoryCopy((long*)&value + 1, (long*)target + 1, bytes, bytes);
    }

    private static long CheckedSize<T>(T* pointer, int firstSize, string name)
        where T : unmanaged
    {
        RefusalException.Require(pointer != null, $"the {name} pointer is null");
        var size = *(long*)pointer;
        RefusalException.Require(
            size >= firstSize && size <= sizeof(T) && size % sizeof(long) == 0,
            $"{name}.size is {size}, and this library's is {sizeof(T)}");
        return size;
    }
}
