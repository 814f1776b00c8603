using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Penner.Native;

/// <summary>Tells which build suits this CPU. The baseline build's own IsSupported is false for all of AVX.</summary>
internal static class CpuLevel
{
    private const int SavedStateLeaf = 0xD;

    // FMA, MOVBE, XSAVE, OSXSAVE, AVX and F16C.
    private const int BasicFeatures = (1 << 12) | (1 << 22) | (1 << 26) | (1 << 27) | (1 << 28) | (1 << 29);

    // BMI1, AVX2 and BMI2.
    private const int StructuredFeatures = (1 << 3) | (1 << 5) | (1 << 8);
    private const int Lzcnt = 1 << 5;

    // The system must save the upper halves of the registers too, which brings a thread's state to this size.
    private const int BytesWithAvxState = 832;

    [UnmanagedCallersOnly(EntryPoint = "penner_cpu_level")]
    public static int Level() => X86Base.IsSupported && HasLevel3() ? 3 : 1;

    private static bool HasLevel3() =>
        X86Base.CpuId(0, 0).Eax >= SavedStateLeaf
        && (X86Base.CpuId(1, 0).Ecx & BasicFeatures) == BasicFeatures
        && (X86Base.CpuId(7, 0).Ebx & StructuredFeatures) == StructuredFeatures
        && (X86Base.CpuId(unchecked((int)0x80000001), 0).Ecx & Lzcnt) != 0
        && X86Base.CpuId(SavedStateLeaf, 0).Ebx >= BytesWithAvxState;
}
