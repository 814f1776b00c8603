using Penner.Core.Linear;

namespace Penner.Core.Charting;

/// <summary>A plane across an axis, through the middle of some vertices, that mirrors most of them.</summary>
internal sealed class MirrorPlane
{
    // Of the bounding box's diagonal.
    private const double RelativeReach = 1.5e-4;
    private const int Samples = 600;

    // Of the vertices. A car with one door open is still symmetric.
    private const double LeastShare = 0.8;

    private static readonly Vec3[] Axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    private readonly Vec3[] points;
    private readonly PointGrid grid;
    private readonly Vec3 centre;
    private readonly double reach;

    private MirrorPlane(Vec3 axis, Vec3[] points, PointGrid grid, Vec3 centre, double reach)
    {
        (Axis, this.points, this.grid, this.centre, this.reach) = (axis, points, grid, centre, reach);
        Share = points.Where((_, i) => i % (1 + (points.Length / Samples)) == 0).Average(p => HasImage(p) ? 1 : 0);
    }

    public Vec3 Axis { get; }

    /// <summary>Of the vertices that have an image.</summary>
    public double Share { get; }

    public static IEnumerable<MirrorPlane> Of(Vec3[] points)
    {
        var low = new Vec3(points.Min(p => p.X), points.Min(p => p.Y), points.Min(p => p.Z));
        var size = new Vec3(points.Max(p => p.X), points.Max(p => p.Y), points.Max(p => p.Z)) - low;
        var (centre, reach) = (low + (size / 2), RelativeReach * size.Length);
        var grid = new Lazy<PointGrid>(() => new PointGrid(Array.ConvertAll(points, point => point - centre), reach));
        return Axes.Where(axis => size.Dot(axis) > reach)
            .Select(axis => new MirrorPlane(axis, points, grid.Value, centre, reach))
            .Where(plane => plane.Share > LeastShare);
    }

    public bool HasImage(Vec3 point)
    {
        var image = Reflect(point - centre);
        foreach (var other in grid.Near(image))
        {
            if ((points[other] - centre - image).Length < reach)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Per edge: the index of its image, or -1. Normals tell apart the edges of parts that touch.</summary>
    public int[] Images(ModelSurface surface, int[] edges)
    {
        var middles = Array.ConvertAll(edges, h => surface.Middle(h) - centre);
        var (near, found) = (new PointGrid(middles, reach), Vectors.Filled(edges.Length, -1));
        Vec3 Normal(int h) => surface.Normals[h / 3] + surface.Normals[surface.Neighbour(h)];
        foreach (var (i, h) in edges.Index())
        {
            var (middle, side, least) = (Reflect(middles[i]), Reflect(surface.Side(h)), double.MaxValue);
            foreach (var j in near.Near(middle))
            {
                var other = surface.Side(edges[j]);
                var miss = (middles[j] - middle).Length + (Math.Min((other - side).Length, (other + side).Length) / 2);
                var error = miss + (reach * (Normal(edges[j]) - Reflect(Normal(h))).Length);
                (found[i], least) = miss < 2 * reach && error < least ? (j, error) : (found[i], least);
            }
        }

        return found;
    }

    private Vec3 Reflect(Vec3 vector) => vector - (2 * vector.Dot(Axis) * Axis);
}
