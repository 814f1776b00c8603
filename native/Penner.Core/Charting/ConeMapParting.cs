using Penner.Core.Flattening;
using Penner.Core.Seaming;

namespace Penner.Core.Charting;

/// <summary>
/// Parts a cone map that lies over itself into pieces that pack well, along edges that are little seen. No UV moves.
/// </summary>
public static class ConeMapParting
{
    // A well filled tile is a little larger than its islands.
    private const double TileOverIslands = 1.08;

    public static FlatIsland Apply(FlatIsland flat, CancellationToken cancel)
    {
        var sheet = new MapSheet(flat);
        var rules = new AtlasRules(double.PositiveInfinity, Tiles: 1, TileSide(flat), StandsWallsUpright: false);

        // The map is not symmetric, so the mirror image of a good cut would only leave scraps.
        var guide = new SeamGuide(sheet.Model, rules, mirrorsCuts: false);
        var cost = new AtlasCost(guide, rules, partSize: 1, thrift: 0);
        var apart = Array.ConvertAll(OverlapParting.Separate(sheet.Pieces(guide), cancel), cost.Price);
        var compact = new PieceDivider(guide, cost, straightener: null, cancel).Divide(apart);
        return flat with { Map = sheet.PartedInto(compact.Select(piece => piece.Flat)) };
    }

    /// <summary>An island cannot know its share of the texture, so its share of the triangles stands for it.</summary>
    private static double TileSide(FlatIsland flat) => TileOverIslands * flat.Island.Shape.Size
        * Math.Sqrt((double)flat.Island.Input.TriangleCount / flat.Island.Mesh.FaceCount);
}
