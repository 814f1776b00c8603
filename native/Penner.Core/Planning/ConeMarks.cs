using Penner.Core.Input;
using Penner.Core.Metric;

namespace Penner.Core.Planning;

/// <summary>The angle that each mark asks of an island, where seams share a vertex's angle among its sides.</summary>
public sealed class ConeMarks
{
    // Marks are stored in single precision, and cone files have as few digits.
    private const double StoredPrecision = 2e-6;

    private readonly Dictionary<int, int> sideCounts = [];
    private readonly int[]? welded;

    /// <param name="welded">Per input vertex: the one that stands for all its copies. Null without welding.</param>
    public ConeMarks(IEnumerable<Island> islands, int[]? welded = null)
    {
        this.welded = welded;
        foreach (var island in islands)
        {
            foreach (var vertex in island.InputVertices.Where(vertex => island.Input.ConeAngle(vertex) > 0))
            {
                sideCounts[Name(vertex)] = sideCounts.GetValueOrDefault(Name(vertex)) + 1;
            }
        }
    }

    /// <summary>Per vertex of the island: 0 for no mark, <see cref="AngleConstraints.Free"/>, or its angle.</summary>
    public double[] Of(Island island) => Array.ConvertAll(
        island.InputVertices,
        vertex => island.Input.ConeAngle(vertex) switch
        {
            0 => 0,
            MeshInput.FreeCone => AngleConstraints.Free,
            var angle => WholeDegrees(angle) / sideCounts.GetValueOrDefault(Name(vertex), 1),
        });

    private int Name(int vertex) => welded?[vertex] ?? vertex;

    private static double WholeDegrees(double angle)
    {
        var whole = Math.Round(double.RadiansToDegrees(angle)) / 180 * Math.PI;
        return Math.Abs(angle - whole) < StoredPrecision * angle ? whole : angle;
    }
}
