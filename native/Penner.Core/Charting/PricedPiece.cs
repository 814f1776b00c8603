using Penner.Core.Seaming;

namespace Penner.Core.Charting;

/// <summary>One edge of a piece's border in the plane, in units of the model's size.</summary>
/// <param name="Price">Its half of the cut's.</param>
internal readonly record struct Stroke(Vec2 From, Vec2 To, double Price)
{
    public Vec2 Side => To - From;

    public Stroke Moved(Similarity motion) => new(motion.Apply(From), motion.Apply(To), Price);
}

/// <summary>A piece with its <see cref="AtlasCost"/>.</summary>
internal sealed class PricedPiece(FlatPiece flat, double size, int[] halfedges, Stroke[] border, double cost)
{
    public FlatPiece Flat { get; } = flat;

    /// <summary>The length in the model's units of one in the piece's map.</summary>
    public double Size { get; } = size;

    /// <summary>Its share of the model's.</summary>
    public double Area => Size * Size;

    /// <summary>Those on its border.</summary>
    public int[] Halfedges { get; } = halfedges;

    /// <summary>One stroke for each of them.</summary>
    public Stroke[] Border { get; } = border;

    public double Perimeter { get; } = border.Sum(stroke => stroke.Side.Length);

    public double Cost { get; } = cost;

    /// <summary>Kept once they are found, since each step of thrift weighs them again.</summary>
    public CutChoices? Choices { get; set; }

    /// <summary>The mean by area.</summary>
    public static double Distortion(IReadOnlyCollection<PricedPiece> pieces) =>
        pieces.Sum(piece => piece.Area * piece.Flat.Distortion) / pieces.Sum(piece => piece.Area);
}
