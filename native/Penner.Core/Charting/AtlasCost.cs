using Penner.Core.Placing;
using Penner.Core.Seaming;

namespace Penner.Core.Charting;

/// <summary>
/// All that is wrong with a piece as one number, in shares of the texture: the room that it wastes, its seams, its
/// stretch and its slanted borders. A join, a cut or a straightening is made if it lowers the sum.
/// </summary>
/// <param name="partSize">In units of the model's.</param>
/// <param name="thrift">From 0 up: how much more than at first the room counts, since the packer has left much.</param>
internal sealed class AtlasCost(SeamGuide guide, AtlasRules rules, double partSize, int thrift)
{
    public const int MostThrift = 7;

    // Small islands fill some of the room in a piece's hollows, and its neighbours more of that around its hull.
    private const double HollowWaste = 0.6;
    private const double CornerWaste = 0.25;

    // A few large pieces leave gaps that nothing fills, and one longer than the tile shrinks all the others.
    private const double BulkWeight = 0.04;
    private const double ExcessWeight = 1;

    // Factors on those for each step of thrift.
    private const double WasteGrowth = 1.25;
    private const double BulkGrowth = 2.5;

    // Per length of seam and of slanted border, per island, and for all the distortion that is allowed.
    private const double SeamWeight = 0.05;
    private const double SlantWeight = 0.02;
    private const double IslandToll = 0.001;
    private const double StretchWeight = 0.15;

    // Upright walls were asked for, so they outweigh the rest.
    private const double TiltWeight = 20;

    // With none, a small part would be one sprawling net. With its full size, it would have as many islands as a model.
    private readonly double lengthUnit = Math.Sqrt(partSize);
    private readonly double tileSide = rules.TileSide / guide.Surface.Size;

    /// <summary>Cuts are judged on a usual texture, so that a change of the padding keeps them.</summary>
    public static PackTarget UsualTarget { get; } = new(Placement.Pack, 0, 1, SharesScale: false) { Padding = 8 };

    public double OfSeam(double price) => SeamWeight * lengthUnit * price;

    /// <summary>What the piece costs beside the room that it takes, which only packing tells for sure.</summary>
    public double OfCuts(PricedPiece piece) =>
        OfSeam(piece.Border.Sum(stroke => stroke.Price)) + (IslandToll * partSize);

    public double OfStretch(double area, double distortion) => StretchWeight * area * distortion / rules.MaxDistortion;

    public PricedPiece Price(FlatPiece piece)
    {
        var (mesh, size) = (piece.Island.Mesh, Size(piece));
        var halfedges = Array.FindAll(mesh.HalfedgeOf, h => mesh.Twin[h] < 0);
        var border = Array.ConvertAll(halfedges, h => StrokeOf(piece, h));
        var tilt = rules.StandsWallsUpright ? TiltWeight * size * size * Walls.TiltedShare(piece) : 0;
        var cost = Of(BorderShape.Of(border)) + OfStretch(size * size, piece.Distortion) + tilt;
        return new PricedPiece(piece, size, halfedges, border, cost);
    }

    /// <summary>A piece that was priced with another thrift.</summary>
    public PricedPiece Reprice(PricedPiece piece)
    {
        var repriced = Price(piece.Flat);
        repriced.Choices = piece.Choices;
        return repriced;
    }

    public Stroke StrokeOf(FlatPiece piece, int h) => new(
        Size(piece) * piece.Uv(h),
        Size(piece) * (piece.Uv(h) + piece.Side(h)),
        guide.Price(piece.Island.InModel(h)) / 2);

    /// <summary>What the border alone tells of the cost.</summary>
    public double Of(BorderShape border) =>
        Waste(border) + OfSeam(border.Price) + (SlantWeight * lengthUnit * border.Slanted) + (IslandToll * partSize);

    private double Size(FlatPiece piece) => piece.Island.Shape.Size / guide.Surface.Size;

    private double Waste(BorderShape border)
    {
        var (area, hullArea, box) = (border.Area, border.HullArea, border.Box);
        var (boxArea, longest) = (box.X * box.Y, Math.Max(box.X, box.Y));
        var excess = Math.Max(0, longest - tileSide);
        var unfilled = (HollowWaste * (hullArea - area)) + (CornerWaste * (boxArea - hullArea));
        return (Math.Pow(WasteGrowth, thrift) * unfilled)
            + (Math.Pow(BulkGrowth, thrift) * BulkWeight * boxArea * Math.Pow(longest / tileSide, 2))
            + (excess * (ExcessWeight + excess));
    }
}
