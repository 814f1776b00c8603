using Penner.Core.Flattening;
using Penner.Core.Input;
using Penner.Core.Mapping;
using Penner.Core.Threading;

namespace Penner.Core.Seaming;

/// <summary>Cuts an island until it lies flat with little stretch and no overlap. The cuts open freely.</summary>
public static class AutoSeams
{
    /// <summary>An open island that is predicted to have this many times the bound gets no trial.</summary>
    internal const double Hopeless = 3;

    /// <summary>The cuts through necks and overlaps come later, and relieve the map too.</summary>
    internal const double Headroom = 1.3;

    // The cuts that a shape asks for, like the two loops of a torus, get no dart for so small an excess.
    private const double Leeway = 1.09;

    private const int Attempts = 3;

    /// <summary>Pieces with a border and no handle. An open island that is fine as it is comes back uncut.</summary>
    /// <param name="maxDistortion">
    /// For the mean over all pieces. Faces that are bent in themselves may exceed it.
    /// </param>
    /// <returns>A map is null if none was found.</returns>
    public static (Island Island, SurfaceMap? Map)[] Cut(Island island, double maxDistortion, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        if (!island.CanLieFlat || Predict(island, cancel) > Hopeless * maxDistortion)
        {
            return Open(island, maxDistortion, cancel);
        }

        var map = DefaultMap.Of(island, cancel);
        if (FlatPiece.Of(island, map, null) is not { } whole || whole.Distortion > maxDistortion)
        {
            return Open(island, maxDistortion, cancel);
        }

        return whole.Overlapping.Count == 0
            ? [(island, map)]
            : Maps(new CutRefiner(island, maxDistortion, null, cancel).Finish([whole]));
    }

    private static (Island Island, SurfaceMap? Map)[] Open(Island island, double bound, CancellationToken cancel)
    {
        var (surface, mirror) = (new CutSurface(island), MirrorPlanes.Of(island));
        var opened = island.Split(FirstCuts.Find(surface, cancel))[0];
        cancel.ThrowIfCancellationRequested();
        surface = opened == island && mirror is null ? surface : new CutSurface(opened, mirror);
        var grower = new CutGrower(surface, cancel);
        var (goal, disks) = (Headroom * bound, Array.Empty<Island>());
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            // If this cannot be flattened, the next attempt cuts more.
            goal = Math.Min(goal, grower.GrowTo(goal)) / 3;
            var cuts = grower.CutsLookingAhead(bound);
            disks = opened.Split(cuts);
            var found = Workers.Map(
                disks, disk => disk.Mesh.FaceCount, disk => FlatPiece.Of(disk, DefaultMap.Of(disk, cancel), mirror));
            if (found.OfType<FlatPiece>().ToArray() is var pieces && pieces.Length == disks.Length)
            {
                var distortion = CutRefiner.Distortion(pieces);
                var isNet = !cuts.Contains(true) || distortion < bound / 100;
                var limit = isNet && !island.CanLieFlat && distortion <= Leeway * bound ? Leeway * bound : bound;
                return Maps(new CutRefiner(island, limit, new NeckCuts(island, isNet, cancel), cancel).Finish(pieces));
            }
        }

        return Array.ConvertAll(disks, disk => (disk, (SurfaceMap?)null));
    }

    private static (Island Island, SurfaceMap? Map)[] Maps(FlatPiece[] pieces) =>
        Array.ConvertAll(pieces, piece => (piece.Island, (SurfaceMap?)piece.ToSurfaceMap()));

    /// <summary>The distortion of an island that can lie flat, at a small part of the cost of a map.</summary>
    internal static double Predict(Island island, CancellationToken cancel)
    {
        var laplacian = new HeldLaplacian(island, cancel);
        return laplacian.Factorize() ? new StretchModel(laplacian).Predict(new bool[laplacian.Mesh.EdgeCount]) : 0;
    }
}
