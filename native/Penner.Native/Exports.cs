using System.Runtime.InteropServices;

namespace Penner.Native;

/// <summary>The functions of include/penner.h, which states their contracts.</summary>
internal static class Exports
{
    private const int AbiVersion = 1;

    [UnmanagedCallersOnly(EntryPoint = "penner_abi_version")]
    public static int Version() => AbiVersion;
}
