using Penner.Core.Mapping;
using Penner.Core.Preparation;
using Penner.Core.Threading;

namespace Penner.Core.Seaming;

/// <summary>Cuts an island until it lies flat with little stretch and no overlap. The cuts open freely.</summary>
public static class AutoSeams
{
    // An open island whose predicted distortion is this many times the bound is cut without a trial.
    private const double Hopeless = 3;
    private const int Attempts = 3;

    // The cuts through necks and overlaps come later, and relieve the map too.
    private const double Headroom = 1.3;

    private const double LittleMore = 1.3;
    private const int SmallMesh = 10_000;

    public static bool AreNeeded(Island island) => island.Mesh.IsClosed || island.Mesh.Genus() > 0;

    /// <summary>Pieces with a border and no handle. An open island that is fine as it is comes back uncut.</summary>
    /// <param name="maxDistortion">For the mean over all pieces. Faces that are bent in themselves may exceed it.</param>
    /// <param name="flatten">The full solve with a free border, on the island's own triangles; null if it fails.</param>
    /// <returns>A map is null if none was found.</returns>
    public static (Island Island, SurfaceMap? Map)[] Cut(
        Island island, double maxDistortion, Func<Island, SurfaceMap?> flatten, CancellationToken cancel)
    {
        var tailor = new Tailor(island, maxDistortion, cancel);
        if (!AreNeeded(island) && !(Predict(island, cancel) > Hopeless * maxDistortion) && flatten(island) is { } uncut
            && ToPiece(island, uncut, null) is { } whole && whole.Distortion <= maxDistortion)
        {
            return whole.Overlapping.Count == 0 ? [(island, uncut)] : tailor.Finish([whole], compact: false);
        }

        var terrain = new Terrain(island);
        var opened = island.Split(FirstCuts.Find(terrain))[0];
        var mirror = opened == island ? Mirror.Of(island) : null;
        var grower = new CutGrower(opened == island && mirror is null ? terrain : new Terrain(opened, mirror), cancel);
        var (goal, disks) = (Headroom * maxDistortion, Array.Empty<Island>());
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            goal = Math.Min(goal, grower.GrowTo(goal)) / 3;
            var cuts = grower.Cuts;

            // Curvature that sits in a few corners, as on a bevelled box, is all gone after a little more.
            if (island.Mesh.FaceCount < SmallMesh && grower.GrowTo(maxDistortion / 10, LittleMore * grower.Length) <= maxDistortion / 10)
            {
                cuts = grower.Cuts;
            }

            disks = opened.Split(cuts);
            var pieces = Workers.Map(disks, disk => disk.Mesh.FaceCount, disk => ToPiece(disk, flatten(disk), mirror));
            if (!pieces.Contains(null))
            {
                return tailor.Finish(pieces!, compact: true);
            }
        }

        return Array.ConvertAll(disks, disk => (disk, (SurfaceMap?)null));
    }

    private static double Predict(Island island, CancellationToken cancel)
    {
        var membrane = new Membrane(island, cancel);
        return membrane.Factorize() ? new StretchModel(membrane).Predict(new bool[membrane.Mesh.EdgeCount]) : 0;
    }

    private static Piece? ToPiece(Island island, SurfaceMap? map, Mirror? mirror) =>
        map is { SplitCount: 0 } && map.Opened.VertexCount == island.Mesh.VertexCount
            ? new Piece(island, map.Uvs[..island.Mesh.VertexCount], isRelaxed: true, mirror)
            : null;
}
