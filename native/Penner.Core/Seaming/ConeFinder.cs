using Penner.Core.Preparation;

namespace Penner.Core.Seaming;

/// <summary>Chooses cones that lower an island's distortion.</summary>
public static class ConeFinder
{
    /// <summary>The marks with new cones added: right angles, as far from each other as the numbering puts them.</summary>
    public static double[] Find(Island island, double[] marks, int count, bool rightAngles, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        var missing = (Math.Tau * island.Mesh.EulerCharacteristic) - marks.Where(mark => mark > 0).Sum(mark => Math.Tau - mark);
        int[] unmarked = [.. Enumerable.Range(0, marks.Length).Where(v => marks[v] == 0)];
        count = Math.Min(unmarked.Length, count > 0 && !rightAngles ? count : (int)Math.Round(Math.Abs(missing) / (Math.PI / 2)));
        double[] found = [.. marks];
        for (var i = 0; i < count && island.Mesh.IsClosed; i++)
        {
            found[unmarked[(int)((long)i * unmarked.Length / count)]] = Math.Tau - (missing / count);
        }

        return found;
    }
}
