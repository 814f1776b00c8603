using Penner.Core.Flattening;
using Penner.Core.Placing;
using Penner.Core.Seaming;

namespace Penner.Core.Charting;

/// <summary>
/// Parts a cone map that lies over itself into pieces that pack well, along edges that are little seen. No UV moves.
/// </summary>
public static class ConeMapParting
{
    // A well filled tile is a little larger than its islands.
    private const double TileOverIslands = 1.08;

    // Of a quick packing, which the final one betters by a tenth.
    private const double EnoughCoverage = 0.62;

    // Other islands fill the room that a smaller share of the model leaves.
    private const double LargeShare = 0.5;

    public static FlatIsland Apply(FlatIsland flat, CancellationToken cancel)
    {
        // An island cannot know its share of the texture, so its share of the triangles stands for it.
        var share = (double)flat.Island.Mesh.FaceCount / flat.Island.Input.TriangleCount;
        var tileSide = TileOverIslands * flat.Island.Shape.Size / Math.Sqrt(share);
        var rules = new AtlasRules(double.PositiveInfinity, Tiles: 1, tileSide, StandsWallsUpright: false);

        // The map is not symmetric, so the mirror image of a good cut would only leave scraps.
        var sheet = new MapSheet(flat);
        var guide = new SeamGuide(sheet.Model, rules, mirrorsCuts: false);
        var pieces = OverlapParting.Separate(sheet.Pieces(guide), cancel);
        for (var thrift = 0; ; thrift++)
        {
            var cost = new AtlasCost(guide, rules, partSize: 1, thrift);
            var divider = new PieceDivider(guide, cost, straightener: null, cancel);
            pieces = Array.ConvertAll(divider.Divide(Array.ConvertAll(pieces, cost.Price)), piece => piece.Flat);
            var parted = flat with { Map = sheet.PartedInto(pieces) };
            if (thrift == AtlasCost.MostThrift || share < LargeShare
                || IslandPlacer.EstimateCoverage([parted], AtlasCost.UsualTarget, cancel) > share * EnoughCoverage)
            {
                return parted;
            }
        }
    }
}
