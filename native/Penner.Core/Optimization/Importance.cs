using Penner.Core.Metric;

namespace Penner.Core.Optimization;

/// <summary>Carries a factor per base face over to the edges, for the energies that sum over those.</summary>
public static class Importance
{
    /// <summary>The largest factor beside each edge, scaled so that they add up to 1.</summary>
    public static double[] OfEdges(PennerSpace space, Func<int, double>? importance)
    {
        var (mesh, weights) = (space.Base.Mesh, new double[space.Dimension]);
        for (var h = 0; h < mesh.HalfedgeCount; h++)
        {
            weights[mesh.Edge[h]] = Math.Max(weights[mesh.Edge[h]], importance?.Invoke(h / 3) ?? 1);
        }

        var sum = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / sum);
    }
}
