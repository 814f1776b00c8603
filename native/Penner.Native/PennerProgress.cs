using System.Runtime.InteropServices;
using Penner.Core.Reporting;

namespace Penner.Native;

/// <summary>The header's penner_progress.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct PennerProgress
{
    public long Size;
    public double Fraction;
    public int Stage;
    public int Face;

    private const int FirstSize = 24;

    public static void Write(PennerProgress* target, RunMonitor monitor, Outcome state)
    {
        var progress = new PennerProgress
        {
            Size = sizeof(PennerProgress),
            Fraction = state.Status == Status.Ok ? 1 : monitor.Progress,
            Stage = (int)monitor.Stage,
            Face = state.Face,
        };
        SizedStruct.Write(target, progress, FirstSize, "penner_progress");
    }
}
