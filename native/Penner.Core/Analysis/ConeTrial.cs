using Penner.Core.Flattening;
using Penner.Core.Input;
using Penner.Core.Metric;
using Penner.Core.Planning;
using Penner.Core.Polishing;
using Penner.Core.Reporting;
using Penner.Core.Threading;

namespace Penner.Core.Analysis;

/// <summary>
/// Tries cones on a part that its seams open already. They were found for the uncut surface, and seams that open
/// freely can do better without them.
/// </summary>
internal static class ConeTrial
{
    /// <param name="angles">Per vertex of the part, which has no marks of its own.</param>
    public static bool AreSeamsBetterAlone(Island part, double[] angles, CancellationToken cancel)
    {
        var seams = Array.ConvertAll(
            part.Mesh.HalfedgeOf, h => part.Mesh.Twin[h] >= 0 && part.Has(part.Mesh.Edge[h], CornerMarks.Seam));
        var islands = part.Split(seams);
        if (!seams.Contains(true) || !islands.All(island => island.CanLieFlat))
        {
            return false;
        }

        var cones = new double[part.Input.Positions.Length];
        foreach (var (vertex, angle) in part.InputVertices.Zip(angles))
        {
            cones[vertex] += angle;
        }

        var coned = part.Input with { ConeAngles = cones };
        return Stretch(islands, cancel) < Stretch(Array.ConvertAll(islands, island => island.In(coned)), cancel);
    }

    /// <summary>The sum of area times distortion.</summary>
    private static double Stretch(Island[] islands, CancellationToken cancel)
    {
        var marks = new ConeMarks(islands);
        double Of(Island island) => island.Shape.Area * Distortion(island, marks.Of(island), cancel);
        return Workers.Map(islands, island => island.Mesh.FaceCount, Of).Sum();
    }

    /// <summary>Of the map that Unwrap gives by default. Infinite if there is none with these angles.</summary>
    private static double Distortion(Island island, double[] marks, CancellationToken cancel)
    {
        try
        {
            var unheard = new NoticeBoard();
            var plan = new FlatteningPlan(island, marks, straightBorder: false, mayBalance: true);
            var mapped = new IslandMapper(unheard, new RunMonitor(cancel), blends: null).Map(plan, new IslandRules());
            var map = GroupPolisher.Polish([mapped], unheard, cancel)[0].Map;
            return plan.AngleError(map) > Polisher.Met
                ? double.PositiveInfinity
                : map.ToUvMesh().Distortion().Distortion;
        }
        catch (Exception error) when (error is SolverException or UnwrapException)
        {
            return double.PositiveInfinity;
        }
    }
}
