using Penner.Core.Input;
using Penner.Core.Mapping;
using Penner.Core.Metric;
using Penner.Core.Optimization;

namespace Penner.Core.Analysis;

/// <param name="Area">On the surface, in scene units.</param>
/// <param name="Counts">It is thick enough for single-precision UVs to hold its shape.</param>
/// <param name="Stretch">Infinite if it is collapsed, and 1 if it does not count.</param>
internal readonly record struct MeasuredTriangle(
    int Face,
    int Triangle,
    double Area,
    bool Counts,
    bool Flipped,
    double Stretch,
    double ScaleFactor,
    double ScaleResidual);

/// <summary>The measures of one island of the input's own UVs.</summary>
internal sealed class MeasuredIsland
{
    /// <param name="aspect">The image's width over its height.</param>
    /// <param name="leastHeight">In scene units: thinner triangles do not count.</param>
    public MeasuredIsland(Island island, double aspect, double leastHeight)
    {
        var mesh = island.Mesh;
        var uvs = new Vec2[mesh.VertexCount];
        for (var h = 0; h < mesh.HalfedgeCount; h++)
        {
            var uv = island.Input.CornerUvs[island.Sources[h].Corner];
            uvs[mesh.Origin[h]] = uv with { X = aspect * uv.X };
        }

        int[] all = [.. Enumerable.Range(0, mesh.FaceCount)];
        Map = new UvMesh(uvs, mesh.Origin, island.Shape.Corners, all);
        double[] uvAreas = [.. all.Select(Map.UvArea).Select(area => double.IsFinite(area) ? area : 0)];
        (IsMirrored, Coverage) = (uvAreas.Sum() < 0, uvAreas.Sum(Math.Abs) / aspect);

        Vec3 At(int triangle, int corner) => island.Positions[mesh.Origin[(3 * triangle) + corner]];
        var counts = Array.ConvertAll(all, t => Vec3.Height(At(t, 0), At(t, 1), At(t, 2)) > leastHeight);
        (Distortion, var scale) = BestScale(Array.FindAll(all, t => counts[t] && uvAreas[t] != 0));
        var measures = Measures(island, scale);
        Triangles = Array.ConvertAll(all, t => new MeasuredTriangle(
            island.Sources[3 * t].Face,
            island.Sources[3 * t].Triangle,
            Vec3.Area(At(t, 0), At(t, 1), At(t, 2)),
            counts[t],
            counts[t] && (IsMirrored ? -uvAreas[t] : uvAreas[t]) <= 0,
            !counts[t] ? 1 : uvAreas[t] == 0 ? double.PositiveInfinity : Stretch(t, scale),
            Mean(t, h => measures.ScaleFactors[mesh.Origin[h]]),
            Mean(t, h => Math.Abs(measures.ScaleResiduals[mesh.Edge[h]]))));
    }

    public UvMesh Map { get; }

    public MeasuredTriangle[] Triangles { get; }

    public bool IsMirrored { get; }

    public double Coverage { get; }

    /// <summary>Over the triangles that count and are not collapsed, or 0 if there are none.</summary>
    public double Distortion { get; }

    private static double Mean(int triangle, Func<int, double> ofHalfedge) =>
        (ofHalfedge(3 * triangle) + ofHalfedge((3 * triangle) + 1) + ofHalfedge((3 * triangle) + 2)) / 3;

    private (double Distortion, double Scale) BestScale(int[] triangles)
    {
        // A folded triangle stretches the texture like its mirror image, so it is measured as that.
        var (points, rest) = (new Vec2[3 * triangles.Length], new Vec2[3 * triangles.Length]);
        for (var h = 0; h < points.Length; h++)
        {
            var (triangle, corner) = (triangles[h / 3], h % 3);
            points[h] = Map.UvArea(triangle) > 0 ? Map.Uv(triangle, corner) : Map.Uv(triangle, corner).Conjugate;
            rest[h] = Map.Rest[(3 * triangle) + corner];
        }

        return triangles.Length == 0
            ? (0, 1)
            : new UvMesh(points, [.. Enumerable.Range(0, points.Length)], rest, triangles).Distortion();
    }

    private double Stretch(int triangle, double scale)
    {
        var (trace, determinant) = Map.Stretch(triangle);
        var root = Math.Sqrt(Math.Max(0, (trace * trace) - (4 * determinant * determinant)));
        var largest = Math.Sqrt((trace + root) / 2);
        return Math.Max(largest * scale, largest / (Math.Abs(determinant) * scale));
    }

    private MetricMeasures Measures(Island island, double scale)
    {
        var mesh = island.Mesh;
        double Lambda(int h)
        {
            var length = (Map.Uvs[mesh.Tip(h)] - Map.Uvs[mesh.Origin[h]]).Length;
            return double.IsFinite(length) ? 2 * Math.Log(scale * length) : double.NegativeInfinity;
        }

        var before = Array.ConvertAll(island.Shape.Lengths, length => 2 * Math.Log(length));
        return MetricMeasures.Between(mesh, before, Array.ConvertAll(mesh.HalfedgeOf, Lambda));
    }
}
