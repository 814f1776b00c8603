using Penner.Core.Input;
using Penner.Core.Mapping;
using Penner.Core.Polishing;

namespace Penner.Core.Flattening;

/// <summary>
/// Diagonals that are not symmetric pull the map of a symmetric island to one side. Its mirror image is the best map
/// of the mirrored diagonals, so moving towards the mean of the two costs little distortion.
/// </summary>
public static class Symmetrizer
{
    /// <summary>A point may lie this share of the map's size away from its partner's image.</summary>
    private const double Unnoticed = 0.007;

    public static void Apply(Island island, SurfaceMap map, CancellationToken cancel)
    {
        var uvs = map.Uvs;
        Vec2? axis = null;
        bool HasAxis(int[] partners) => (axis = MirrorLine.Of(uvs, partners)) is not null;
        if (MirrorSymmetry.Find(island.Positions, island.Mesh.Origin, HasAxis) is not { } mirror)
        {
            return;
        }

        var mesh = map.ToUvMesh();
        var (centre, reflection) = (uvs.Aggregate((sum, uv) => sum + uv) / uvs.Length, axis!.Value.Times(axis.Value));
        Vec2 PartnersImage(int v) => centre + (uvs[mirror[v]] - centre).Conjugate.Times(reflection);
        Vec2[] towardMean = [.. uvs.Select((uv, v) => (PartnersImage(v) - uv) / 2)];
        var size = Bounds.Of(uvs, axis.Value.Conjugate).Size;
        var reach = Unnoticed * Math.Max(size.X, size.Y) / 2;
        if (towardMean.Any(move => move.Length > reach) && mesh.CountInverted() == 0)
        {
            Vec2[] means = [.. uvs.Zip(towardMean, (uv, move) => uv + move)];
            new Polisher(mesh, Polisher.AreaWeights(mesh), cancel).Approach(means, reach);
        }
    }
}
