using System.Diagnostics.CodeAnalysis;
using System.Runtime;
using System.Runtime.CompilerServices;

namespace Penner.Native;

internal static class Collector
{
    /// <summary>A run is one batch of work: collecting in the background would only add a thread to the host.</summary>
    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "The library has a runtime to itself.")]
    public static void StayInTheForeground() => GCSettings.LatencyMode = GCLatencyMode.Batch;
}
