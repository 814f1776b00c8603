namespace Penner.Core.Placing;

/// <summary>Where a piece lies: its quarter turns, and the lower left corner of its box and padding.</summary>
internal readonly record struct Pose(int Turns, Vec2 Corner);

/// <summary>An upright chart as the packer sees it.</summary>
internal sealed class UprightChart
{
    /// <summary>Stands the chart upright, with the lower left corner of its box at the origin.</summary>
    public UprightChart(Chart chart)
    {
        if (!Array.TrueForAll(chart.Uvs, uv => uv.IsFinite))
        {
            throw new ArgumentException("An island's UVs are not finite, so it cannot be packed.", nameof(chart));
        }

        Uvs = chart.Uvs;
        Edges = Outline.Of(chart);
        Freedom = Upright.Stand(chart, Edges);
        Turn(new Vec2(1, 0));
        foreach (var (from, to) in Edges)
        {
            Area += Uvs[from].Cross(Uvs[to]) / 2;
        }

        Area = Math.Clamp(Area, 0, BoxArea);
    }

    public Vec2[] Uvs { get; }

    public (int From, int To)[] Edges { get; }

    public Freedom Freedom { get; }

    public Vec2 Size { get; private set; }

    public double Area { get; }

    public double BoxArea => Size.X * Size.Y;

    /// <summary>How hard the piece is to find room for; a long thin one is harder than its area says.</summary>
    public double Bulk => Area + BoxArea + (0.1 * Size.LengthSquared);

    public void Turn(Vec2 turn)
    {
        var bounds = Bounds.Of(Uvs, turn);
        Size = bounds.Size;
        foreach (ref var uv in Uvs.AsSpan())
        {
            uv = uv.Times(turn) - bounds.Min;
        }
    }

    public Vec2 TurnedSize(int turns) => turns % 2 == 0 ? Size : new(Size.Y, Size.X);

    /// <summary>A vertex after the quarter turns, from the turned box's corner, scaled along each axis.</summary>
    public Vec2 Point(int vertex, int turns, Vec2 scale)
    {
        var uv = Uvs[vertex];
        var turned = turns switch
        {
            0 => uv,
            1 => new Vec2(Size.Y - uv.Y, uv.X),
            2 => Size - uv,
            _ => new Vec2(uv.Y, Size.X - uv.X),
        };
        return new(turned.X * scale.X, turned.Y * scale.Y);
    }
}
