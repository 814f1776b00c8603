namespace Penner.Core.Placing;

/// <summary>A straight piece of an outline, which has what it covers on its left.</summary>
internal readonly record struct Segment(Vec2 From, Vec2 To)
{
    public static Bounds Box(Segment[] outline) =>
        outline.Aggregate(Bounds.Empty, (box, segment) => box.Including(segment.From));

    public Vec2 Nearest(Vec2 point)
    {
        var along = To - From;
        var reach = (point - From).Dot(along);
        return reach <= 0 ? From : reach >= along.LengthSquared ? To : From + (reach / along.LengthSquared * along);
    }

    public double DistanceTo(Segment other) => Parts(other) && other.Parts(this)
        ? 0
        : Math.Sqrt(Math.Min(SquaredFromEnds(other), other.SquaredFromEnds(this)));

    /// <summary>The boxes of equal parts of it, none of them longer than given.</summary>
    public IEnumerable<Bounds> Boxes(double longest)
    {
        var parts = 1 + (int)((To - From).Length / longest);
        for (var part = 0.0; part < parts; part++)
        {
            yield return Bounds.Empty
                .Including(Vec2.Lerp(From, To, part / parts)).Including(Vec2.Lerp(From, To, (part + 1) / parts));
        }
    }

    private bool Parts(Segment other) =>
        Vec2.DoubleArea(From, To, other.From) * Vec2.DoubleArea(From, To, other.To) < 0;

    private double SquaredFromEnds(Segment other) =>
        Math.Min((From - other.Nearest(From)).LengthSquared, (To - other.Nearest(To)).LengthSquared);
}
