using Penner.Core.Mapping;
using Penner.Core.Metric;
using Penner.Core.Polishing;
using Penner.Core.Preparation;

namespace Penner.Core.Unwrapping;

/// <summary>Gets a flip-free map from a metric, by the mildest means that the options allow.</summary>
public sealed class MapFinder(MetricSolver solver, UnwrapOptions options, CancellationToken cancel)
{
    // Polish can grow a triangle back from this share of the map's extent; below it, its sign is rounding.
    private const double WorkableHeight = 1e-13;

    // From a worse start polish takes hundreds of steps, so the other starts are worth a look.
    private const double WorkableDistortion = 1e6;

    // A metric that needs more nodes on one face than this is passed over while there is a tamer one.
    private const int ImpatientNodes = 48;

    private readonly FlatteningPlan plan = solver.Plan;

    private bool MayRefine => options.Refine && options.Boundary != Boundary.Fixed && !(options.Polish && plan.IsFree);

    /// <summary>How many triangles of the last map are inverted, or so small that later steps invert them.</summary>
    public int Faults { get; private set; }

    /// <summary>The map of the first metric that has a sound one, or else the map with the fewest faults.</summary>
    public SurfaceMap First(List<double[]> candidates)
    {
        SurfaceMap? best = null;
        var leastDistortion = double.PositiveInfinity;
        Faults = int.MaxValue;
        var maps = candidates.Select(
            (lambda, i) => Map(lambda, i + 1 < candidates.Count ? ImpatientNodes : FacePolygon.NodeLimit));
        foreach (var map in maps.Concat(LastResort()).OfType<SurfaceMap>())
        {
            var mesh = map.ToUvMesh();
            var (faults, distortion) = (CountFaults(mesh), options.LowersDistortion ? mesh.Distortion().Distortion : 0);
            if (faults < Faults || (faults == Faults && distortion < leastDistortion))
            {
                (best, Faults, leastDistortion) = (map, faults, distortion);
            }

            if ((faults == 0 && distortion < WorkableDistortion) || (!options.Polish && !options.Refine))
            {
                break;
            }
        }

        return best
            ?? throw new SolverException("its scale varies more than UVs can hold. Mark a seam along its long parts");
    }

    private SurfaceMap? Map(double[] lambda, int nodeLimit)
    {
        var (map, refiner) = solver.Map(lambda);
        if (!map.Uvs.All(uv => uv.IsFinite))
        {
            return null;
        }

        Vec2[] laidOut = [.. map.Uvs];
        if (options.Polish)
        {
            Untangle(map);
        }

        // A face between three points of a straight side can be upright by rounding alone.
        if (MayRefine && (!options.Polish || refiner.CrushedFaces().Any() || plan.AngleError(map) > Math.PI))
        {
            laidOut.CopyTo(map.Uvs, 0);
            if (!refiner.Refine(nodeLimit))
            {
                map.RemoveAllSplits();
            }
        }

        return map;
    }

    private void Untangle(SurfaceMap map)
    {
        // Very many inverted triangles are a collapse by rounding, which no local move mends.
        var mesh = map.ToUvMesh();
        if (mesh.CountInverted() is var inverted and > 0 && inverted < 50 + (mesh.Count / 10))
        {
            var locks = MapConstraints.Locks(plan, map);
            new Untangler(mesh, locks, cancel) { LargestRegion = MayRefine ? 500 : 20_000 }.Run();
        }
    }

    private IEnumerable<SurfaceMap?> LastResort()
    {
        var filled = plan.Filled.Mesh;
        if (options.LowersDistortion && plan.IsFree && Tutte.Embed(filled, plan.Filled.Lengths, cancel) is { } uvs)
        {
            var map = plan.LayOut(new Chords(new double[filled.EdgeCount], new double[filled.HalfedgeCount]));
            uvs.AsSpan(0, map.PointCount).CopyTo(map.Uvs);
            Untangle(map);
            yield return map;
        }
    }

    private int CountFaults(UvMesh mesh)
    {
        var leastHeight = (options.LowersDistortion ? WorkableHeight : Refiner.StorableHeight / 3) * mesh.Extent();
        bool IsSliver(int triangle) => mesh.RestHeight(triangle) < 10 * RestShape.LeastHeight;
        return Enumerable.Range(0, mesh.Count).Count(t => !(mesh.Height(t) > (IsSliver(t) ? 0 : leastHeight)));
    }
}
