using Penner.Core.Mapping;
using Penner.Core.Placing;
using Penner.Core.Polishing;
using Penner.Core.Topology;

namespace Penner.Core.Gridding;

/// <summary>
/// Across a cut of a seamless map, one side is the other after quarter turns and a shift. These are the shifts'
/// coordinates, as linear equations on the UVs whose residual is the coordinate. Where the cones allow a handle no
/// quarter turn, its cuts are left out.
/// </summary>
public static class CutShifts
{
    // Of a unit turn. The solver leaves a thousandth of this.
    private const double Askew = 1e-4;

    /// <summary>
    /// If these are whole, all are. Around a plain inner vertex the shifts cancel, so only an edge that closes a loop
    /// of cuts has a choice, and a path between cones or borders counts as a loop.
    /// </summary>
    public static UvConstraint[] Independent(SurfaceMap map)
    {
        var (mesh, onBorder) = (map.Mesh, map.Mesh.BorderVertices());
        var (joined, ground) = (new DisjointSets(mesh.VertexCount + 1), mesh.VertexCount);
        foreach (var (vertex, angle) in map.AngleSums().Index())
        {
            if (onBorder[vertex] || Math.Abs(Math.IEEERemainder(angle, Math.Tau)) > Math.PI / 4)
            {
                joined.Join(vertex, ground);
            }
        }

        foreach (var h in Cuts(map).Where(h => !IsSquare(map, h)))
        {
            joined.Join(mesh.Origin[h], ground);
            joined.Join(mesh.Tip(h), ground);
        }

        bool ClosesLoop(int h) => !joined.Join(mesh.Origin[h], mesh.Tip(h));
        return [.. Cuts(map).Where(ClosesLoop).SelectMany(h => Across(map, h))];
    }

    /// <summary>How far the worst shift is from a whole one.</summary>
    public static double Miss(SurfaceMap map) => Cuts(map).SelectMany(h => Across(map, h))
        .Select(shift => Math.Abs(Math.IEEERemainder(shift.At(map.Uvs).Residual, 1))).DefaultIfEmpty().Max();

    /// <summary>One halfedge of each.</summary>
    private static IEnumerable<int> Cuts(SurfaceMap map) => map.Mesh.HalfedgeOf.Where((_, edge) => map.Cuts[edge]);

    private static Vec2 Turn(SurfaceMap map, int h) =>
        -Vec2.FromAngle(map.Directions[map.Mesh.Twin[h]] - map.Directions[h]);

    private static bool IsSquare(SurfaceMap map, int h) =>
        (Turn(map, h) - Upright.NearestAxis(Turn(map, h))).Length < Askew;

    private static IEnumerable<UvConstraint> Across(SurfaceMap map, int h)
    {
        var (near, far) = (new UvEdge(-1, map.Opened.Origin[h]), new UvEdge(-1, map.Opened.Tip(map.Mesh.Twin[h])));
        return IsSquare(map, h) ? UvConstraint.Turned(near, far, Upright.NearestAxis(Turn(map, h)), unit: 1) : [];
    }
}
