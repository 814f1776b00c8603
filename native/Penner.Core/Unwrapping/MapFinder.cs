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

    private readonly FlatteningPlan plan = solver.Plan;

    private bool MayRefine => options.Refine && options.Boundary != Boundary.Fixed && !(options.Polish && plan.IsFree);

    /// <summary>The map of the first metric that has a sound one, or else the map with the fewest faults.</summary>
    public SurfaceMap First(IEnumerable<double[]> candidates)
    {
        (SurfaceMap? Map, int Faults) best = (null, int.MaxValue);
        foreach (var map in candidates.Select(Map).Concat(LastResort()).OfType<SurfaceMap>())
        {
            var faults = CountFaults(map.ToUvMesh());
            best = faults < best.Faults ? (map, faults) : best;
            if (faults == 0 || (!options.Polish && !options.Refine))
            {
                break;
            }
        }

        return best.Map ?? throw new SolverException("its scale varies more than UVs can hold. Mark a seam along its long parts");
    }

    private SurfaceMap? Map(double[] lambda)
    {
        var (map, refiner) = solver.Map(lambda);
        if (!map.Uvs.All(uv => uv.IsFinite))
        {
            return null;
        }

        if (options.Polish && !(MayRefine && refiner.WindsWrongly()) && TryUntangle(map))
        {
            return map;
        }

        if (MayRefine && !refiner.Refine())
        {
            map.RemoveAllSplits();
        }

        return map;
    }

    private bool TryUntangle(SurfaceMap map)
    {
        var mesh = map.ToUvMesh();
        var inverted = mesh.CountInverted();

        // So many are a collapse by rounding, which no local move mends.
        if (inverted == 0 || inverted > 50 + (mesh.Count / 10))
        {
            return inverted == 0;
        }

        Vec2[] before = [.. map.Uvs];
        var untangler = new Untangler(mesh, MapConstraints.Locks(plan, map), cancel) { LargestRegion = MayRefine ? 500 : 20_000 };
        if (untangler.Run() && !(MayRefine && plan.AngleError(map) > Math.PI))
        {
            return true;
        }

        // Refinement needs the metric's own layout.
        if (MayRefine)
        {
            before.CopyTo(map.Uvs, 0);
        }

        return false;
    }

    private IEnumerable<SurfaceMap?> LastResort()
    {
        if (options.Polish && plan.IsFree && Tutte.Embed(plan.Filled.Mesh, plan.Filled.Lengths, cancel) is { } uvs)
        {
            var map = plan.LayOut(new Chords(new double[plan.Filled.Mesh.EdgeCount], new double[plan.Filled.Mesh.HalfedgeCount]));
            uvs.AsSpan(0, map.PointCount).CopyTo(map.Uvs);
            TryUntangle(map);
            yield return map;
        }
    }

    /// <summary>Triangles that are inverted, or so small that what follows would invert them.</summary>
    private int CountFaults(UvMesh mesh)
    {
        var isPolished = options.Polish && options.Objective == Optimization.Objective.Isometric;
        var leastHeight = (isPolished ? WorkableHeight : Refiner.StorableHeight) * mesh.Extent();
        return Enumerable.Range(0, mesh.Count).Count(triangle =>
            !(mesh.Height(triangle) > (mesh.RestHeight(triangle) > 10 * RestShape.LeastHeight ? leastHeight : 0)));
    }
}
