using Penner.Core.Mapping;

namespace Penner.Core.Placing;

/// <summary>What some islands make of their texture.</summary>
/// <param name="Coverage">The share of the tiles in use that they cover. Stacked islands count once.</param>
/// <param name="TexelDensity">Pixels per scene unit, over all their surface.</param>
/// <param name="Tiles">How many tiles hold the middle of one of their triangles.</param>
public readonly record struct TextureUse(double Coverage, double TexelDensity, int Tiles)
{
    // Of an island's size. Stacked islands agree far better, and no others of one area lie as close.
    private const double StackReach = 0.01;

    /// <summary>The cells on which their seams are invisible, or 0.</summary>
    public int Grid { get; init; }

    /// <param name="maps">As they are stored.</param>
    /// <param name="surface">Their area in scene units.</param>
    /// <param name="aspect">The image's width over its height.</param>
    /// <param name="textureSize">The pixels along its longer side.</param>
    public static TextureUse Of(IEnumerable<UvMesh> maps, double surface, double aspect, int textureSize)
    {
        var tiles = new HashSet<(double, double)>();
        var patches = maps.Select(map => Measure(map, tiles)).Where(patch => patch.Area > 0).ToArray();
        var pixels = patches.Sum(patch => patch.Area) * textureSize * textureSize / Math.Max(aspect, 1 / aspect);
        return new TextureUse(
            UnstackedArea(patches) / Math.Max(tiles.Count, 1),
            surface > 0 ? Math.Sqrt(pixels / surface) : 0,
            tiles.Count);
    }

    private static (Vec2 Centre, double Area) Measure(UvMesh map, HashSet<(double, double)> tiles)
    {
        var (moment, sum) = (default(Vec2), 0.0);
        for (var triangle = 0; triangle < map.Count; triangle++)
        {
            if (Math.Abs(map.UvArea(triangle)) is var area and > 0 and < double.PositiveInfinity)
            {
                var middle = (map.Uv(triangle, 0) + map.Uv(triangle, 1) + map.Uv(triangle, 2)) / 3;
                tiles.Add((Math.Floor(middle.X), Math.Floor(middle.Y)));
                (moment, sum) = (moment + (area * middle), sum + area);
            }
        }

        return (moment / sum, sum);
    }

    private static double UnstackedArea((Vec2 Centre, double Area)[] patches)
    {
        var counted = new List<(Vec2 Centre, double Area)>();
        foreach (var (centre, area) in patches.OrderBy(patch => patch.Centre.X))
        {
            var (reach, isStacked) = (StackReach * Math.Sqrt(area), false);
            for (var i = counted.Count - 1; i >= 0 && !isStacked && centre.X - counted[i].Centre.X <= reach; i--)
            {
                isStacked = (centre - counted[i].Centre).Length <= reach
                    && Math.Abs(area - counted[i].Area) <= StackReach * area;
            }

            if (!isStacked)
            {
                counted.Add((centre, area));
            }
        }

        return counted.Sum(patch => patch.Area);
    }
}
