namespace Penner.Core.Charting;

/// <summary>All that <see cref="AtlasCost"/> needs to know of a border.</summary>
/// <param name="Slanted">The length that does not follow its grain.</param>
/// <param name="Box">The sides of the tightest box around it.</param>
internal readonly record struct BorderShape(double Area, double Price, double Slanted, double HullArea, Vec2 Box)
{
    public static BorderShape Of(Stroke[] border)
    {
        var sums = default(Sums);
        foreach (var stroke in border)
        {
            sums.Add(stroke, GrainVote.Of(stroke.Side));
        }

        return sums.Shape(ConvexHull.Of(Array.ConvertAll(border, stroke => stroke.From)));
    }

    /// <summary>Takes in a border's strokes one by one.</summary>
    public struct Sums
    {
        private double area;
        private double length;
        private double price;
        private GrainTally grain;

        public void Add(in Stroke stroke, in GrainVote vote)
        {
            area += stroke.From.Cross(stroke.To) / 2;
            length += vote.Length;
            price += stroke.Price;
            grain.Add(vote);
        }

        public readonly BorderShape Shape(Vec2[] hull) => new(
            area,
            price,
            length - grain.Winner().Length,
            ConvexHull.Area(hull),
            Bounds.Of(hull, ConvexHull.TightestBoxSide(hull).Conjugate).Size);
    }
}
