using Penner.Core.Flattening;
using Penner.Core.Input;
using Penner.Core.Placing;
using Penner.Core.Threading;

namespace Penner.Core.Gridding;

/// <param name="Misfits">The islands whose cuts could not be given whole shifts.</param>
public sealed record GridLayout(PlacedIsland[] Islands, Island[] Misfits);

/// <summary>
/// Lays seamless maps on one grid, so that both sides of every cut sample the same cells, as in Ray, Nivoliers,
/// Lefebvre and Lévy, "Invisible Seams", 2010.
/// </summary>
public static class GridAtlas
{
    // The mean distortion that whole cells may add. With more, a circle is twice as long as it is wide.
    private const double MostBending = 1;

    // Of the scale that filled the tiles. Whole cells change the pieces' shapes, and after that their size is set.
    private static readonly double[] Shares = [0.985, 0.96, 0.92, 0.85, 0.75];

    /// <summary>Null if the grid is too coarse for them.</summary>
    /// <param name="islands">As <see cref="GridSheet"/> gives them.</param>
    /// <param name="bystanders">Charts in UV space that take no part, and are packed around.</param>
    public static GridLayout? TryPlace(
        FlatIsland[] islands, Chart[] bystanders, PackTarget target, CancellationToken cancel)
    {
        if (islands.Length == 0)
        {
            return new GridLayout([], []);
        }

        var placer = new GridPlacer(bystanders, target, cancel);
        var filling = placer.FillingScale(islands);
        foreach (var scale in target.TexelDensity > 0 ? [filling] : Shares.Select(share => share * filling))
        {
            var fits = Workers.Map(
                islands, flat => flat.Map.Mesh.FaceCount, flat => GridFitter.Fit(flat, scale, cancel));
            var fitted = Array.ConvertAll(fits, fit => fit.Flat);
            if (Distortion(fitted) > Distortion(islands) + MostBending)
            {
                return null;
            }

            if (placer.TryPlace(fitted) is { } placed)
            {
                return new GridLayout(placed, [.. fits.Where(fit => !fit.IsWhole).Select(fit => fit.Flat.Island)]);
            }
        }

        return null;
    }

    private static double Distortion(FlatIsland[] islands) =>
        islands.Sum(flat => flat.Island.Shape.Area * Math.Min(flat.Map.ToUvMesh().Distortion().Distortion, 1e9))
        / islands.Sum(flat => flat.Island.Shape.Area);
}
