using Penner.Core.Linear;
using Penner.Core.Mapping;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Polishing;

/// <summary>
/// Turns inverted triangles over by moving the points around them, in ever wider rings and at the map's local scale.
/// One scale for the whole map fails where the map's own varies widely.
/// </summary>
/// <param name="locked">Per point: it must not move. Null if all may.</param>
public sealed class Untangler(UvMesh mesh, bool[]? locked, CancellationToken cancel = default)
{
    private const int StepLimit = 120;

    /// <summary>Rings stop growing at this many triangles, which bounds the time that a hopeless case takes.</summary>
    public int LargestRegion { get; init; } = 20_000;

    /// <summary>True if no triangle is inverted any more. Otherwise the map has at most as many as it had.</summary>
    public bool Run()
    {
        var (inverted, lastSize) = (mesh.CountInverted(), -1);
        for (var rings = 1; inverted > 0 && rings <= 256; rings *= 2)
        {
            var (region, isLocked) = Region(rings);
            if (region.Length == lastSize || (lastSize > 0 && region.Length > LargestRegion))
            {
                break;
            }

            Vec2[] before = [.. mesh.Uvs];
            Relax(region, isLocked);
            var left = mesh.CountInverted();
            if (left >= inverted || CoversTwice())
            {
                before.CopyTo(mesh.Uvs, 0);
                (left, lastSize) = (inverted, region.Length);
            }

            inverted = left;
        }

        return inverted == 0;
    }

    private (int[] Triangles, bool[] IsLocked) Region(int rings)
    {
        var isFree = new bool[mesh.Uvs.Length];
        bool Touches(int t) => isFree[mesh.Point(t, 0)] || isFree[mesh.Point(t, 1)] || isFree[mesh.Point(t, 2)];
        int[] region = [.. Enumerable.Range(0, mesh.Count).Where(t => !(mesh.UvArea(t) > 0))];
        for (var ring = 0; ring < rings && region.Length < mesh.Count; ring++)
        {
            cancel.ThrowIfCancellationRequested();
            foreach (var t in region)
            {
                isFree[mesh.Point(t, 0)] = isFree[mesh.Point(t, 1)] = isFree[mesh.Point(t, 2)] = true;
            }

            region = [.. Enumerable.Range(0, mesh.Count).Where(Touches)];
        }

        var isPartial = region.Length < mesh.Count;
        var isLocked = isFree.Select((free, point) => (isPartial && !free) || locked?[point] == true).ToArray();

        // A triangle that cannot move would hold the smoothing up for all the others.
        bool CanMove(int t) => Enumerable.Range(0, 3).Any(corner => !isLocked[mesh.Point(t, corner)]);
        return (Array.FindAll(region, CanMove), isLocked);
    }

    private void Relax(int[] region, bool[] isLocked)
    {
        if (region.Length == 0)
        {
            return;
        }

        var names = new Dictionary<int, int>();
        int Name(int point) => names.TryAdd(point, names.Count) ? names.Count - 1 : names[point];
        int[] triangles = [.. region.SelectMany(t => mesh.Triangles[(3 * t)..((3 * t) + 3)]).Select(Name)];
        Vec2[] uvs = [.. names.Keys.Select(point => mesh.Uvs[point])];
        var local = new UvMesh(uvs, triangles, [.. region.SelectMany(Thickened)], region);
        ScaleRestToMap(local);
        var energy = new UvEnergy(local, Vectors.Filled(region.Length, 1.0));
        bool[] localLocks = [.. names.Keys.Select(point => isLocked[point])];
        Anneal(energy, new UvNewton(energy, new ConstraintForces([], uvs), uvs, localLocks, cancel), uvs);
        foreach (var (point, name) in names)
        {
            mesh.Uvs[point] = local.Uvs[name];
        }
    }

    /// <summary>Lowers the smoothing as fast as the energy follows, on the schedule of Garanzha et al. 2021.</summary>
    private static void Anneal(UvEnergy energy, UvNewton newton, Vec2[] uvs)
    {
        var density = new SmoothedDistortion(Math.Max(0.3, -0.3 * energy.LeastDeterminant(uvs)));
        for (var step = 0; step < StepLimit && density.Smoothing > 1e-9; step++)
        {
            var value = energy.Value(density, uvs);
            var gain = (newton.Step(density) + newton.Step(density)) / value;
            var least = energy.LeastDeterminant(uvs);
            if (least > density.Smoothing / 2)
            {
                return;
            }

            var aim = (1 - Math.Clamp(gain, 0.3, 0.9)) * density.Smooth(least);
            density = new SmoothedDistortion(least < aim ? 2 * Math.Sqrt(aim * (aim - least)) : least / 4);
        }
    }

    /// <summary>A sliver's own shape would pull it back to the edge of flipping.</summary>
    private Vec2[] Thickened(int triangle)
    {
        var rest = mesh.Rest.AsSpan(3 * triangle, 3);
        var (a, b, c) = ((rest[1] - rest[0]).Length, (rest[2] - rest[1]).Length, (rest[0] - rest[2]).Length);
        return UvMesh.Fattened(a, b, c);
    }

    private static void ScaleRestToMap(UvMesh local)
    {
        var (mapped, rest) = (new double[local.Uvs.Length], new double[local.Uvs.Length]);
        for (var corner = 0; corner < local.Triangles.Length; corner++)
        {
            var (t, point) = (corner / 3, local.Triangles[corner]);
            var side = local.Uvs[local.Triangles[Next(corner)]] - local.Uvs[point];
            mapped[point] += Math.Abs(local.UvArea(t)) + (1e-3 * side.LengthSquared);
            rest[point] += local.RestArea(t);
        }

        for (var corner = 0; corner < local.Triangles.Length; corner++)
        {
            var (a, b, c) = (local.Point(corner / 3, 0), local.Point(corner / 3, 1), local.Point(corner / 3, 2));
            var ratio = (mapped[a] + mapped[b] + mapped[c]) / (rest[a] + rest[b] + rest[c]);
            local.Rest[corner] = Math.Sqrt(Math.Max(ratio, 1e-60)) * local.Rest[corner];
        }
    }

    /// <summary>Triangles can all be upright and still wind twice around a point.</summary>
    private bool CoversTwice()
    {
        var (turn, balance) = (new double[mesh.Uvs.Length], new int[mesh.Uvs.Length]);
        for (var corner = 0; corner < mesh.Triangles.Length; corner++)
        {
            var point = mesh.Triangles[corner];
            var (ahead, behind) = (mesh.Triangles[Next(corner)], mesh.Triangles[Previous(corner)]);

            // Around an inner point each neighbour is once ahead and once behind.
            balance[point] ^= ahead ^ behind;
            turn[point] += (mesh.Uvs[ahead] - mesh.Uvs[point]).AngleTo(mesh.Uvs[behind] - mesh.Uvs[point]);
        }

        return turn.Where((angle, point) => balance[point] == 0 && angle > 3 * Math.PI).Any();
    }
}
