using Penner.Core.Input;
using Penner.Core.Mapping;
using Penner.Core.Metric;
using Penner.Core.Reporting;
using Penner.Core.Topology;

namespace Penner.Core.Planning;

/// <summary>The angles of a surface add up to π per triangle. This holds the marks to that sum.</summary>
public static class GaussBonnet
{
    // Per mark: the rounding of a cone file, which is spread without a word.
    private const double Rounding = 1e-4;

    /// <summary>Changes the marked targets so that a metric exists. Returns a notice for the artist, or null.</summary>
    /// <param name="marked">The vertices whose angle may change.</param>
    /// <param name="face">Names the island in an error.</param>
    public static string? Enforce(Triangulation mesh, double[] targets, int[] marked, bool mayBalance, int face)
    {
        var onBorder = mesh.BorderVertices();
        double Flat(int v) => onBorder[v] ? Math.PI : Math.Tau;
        var needed = Math.Tau * mesh.EulerCharacteristic;
        var curvature = marked.Sum(v => Flat(v) - targets[v]);
        int[] free = [.. Enumerable.Range(0, targets.Length).Where(v => targets[v] == AngleConstraints.Free)];

        // What the marked and the free vertices have to share; each needs more than nothing.
        var budget = marked.Sum(Flat) + free.Sum(Flat) - needed;
        var asked = marked.Sum(v => targets[v]);
        if (free.Length > 0 && asked < budget - (InputCheck.SmallestCone * free.Length))
        {
            return null;
        }

        var sums =
            $"the cones add up to {Degrees(curvature)} of curvature, and {Describe(mesh)} needs {Degrees(needed)}";
        if (budget < InputCheck.SmallestCone * (marked.Length + free.Length))
        {
            throw new UnwrapException($"{sums}, which so few cones cannot carry. Mark more cones or corners.", face);
        }

        var excess = asked - (budget * marked.Length / (marked.Length + free.Length));
        var isRounding = free.Length == 0 && Math.Abs(excess) <= Rounding * marked.Length;
        if (!isRounding && !mayBalance)
        {
            throw new UnwrapException(
                free.Length > 0
                    ? $"{sums}, and its free vertices cannot carry the rest. "
                        + "Lower the cone angles, or turn on Balance Cones."
                    : $"{sums}: {Degrees(Math.Abs(excess))} {(excess > 0 ? "is missing" : "is too much")}. "
                        + "Change the cones, or turn on Balance Cones.",
                face);
        }

        var evenly = marked.All(v => targets[v] - (excess / marked.Length) > targets[v] / 10);
        foreach (var v in marked)
        {
            targets[v] -= evenly ? excess / marked.Length : excess * targets[v] / asked;
        }

        var marks = marked.Length == 1 ? "one mark" : $"{marked.Length} marks";
        return isRounding ? null : $"{sums}. Balanced them by spreading {Degrees(excess)} over {marks}.";
    }

    private static string Degrees(double angle) => $"{Math.Round(double.RadiansToDegrees(angle), 2) + 0.0:0.##}°";

    private static string Describe(Triangulation mesh) =>
        (mesh.IsClosed ? "a closed surface " : "this outline around a surface ")
        + mesh.Genus() switch { 0 => "without handles", 1 => "with one handle", var genus => $"with {genus} handles" };
}
