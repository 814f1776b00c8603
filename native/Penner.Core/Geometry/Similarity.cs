namespace Penner.Core.Geometry;

/// <summary>A turn and scale, as one complex factor, and then a shift.</summary>
public readonly record struct Similarity(Vec2 Factor, Vec2 Shift)
{
    /// <summary>The least-squares fit. Its factor is zero if the first or the second points all coincide.</summary>
    public static Similarity Fit(IReadOnlyList<(Vec2 From, Vec2 To)> pairs)
    {
        var from = pairs.Aggregate(default(Vec2), (sum, pair) => sum + pair.From) / pairs.Count;
        var to = pairs.Aggregate(default(Vec2), (sum, pair) => sum + pair.To) / pairs.Count;
        var product = pairs.Aggregate(
            default(Vec2), (sum, pair) => sum + (pair.To - to).Times((pair.From - from).Conjugate));
        var spread = pairs.Sum(pair => (pair.From - from).LengthSquared);
        var factor = spread > 0 && pairs.Any(pair => pair.To != pairs[0].To) ? product / spread : default;
        return new Similarity(factor, to - from.Times(factor));
    }

    public Vec2 Apply(Vec2 point) => point.Times(Factor) + Shift;

    public Vec2 Undo(Vec2 point) => (point - Shift).Over(Factor);

    /// <summary>The sum of the squared misses.</summary>
    public double Miss(IEnumerable<(Vec2 From, Vec2 To)> pairs)
    {
        var self = this;
        return pairs.Sum(pair => (self.Apply(pair.From) - pair.To).LengthSquared);
    }
}
