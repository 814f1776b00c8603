using System.Runtime.Intrinsics;

namespace Penner.Core.Placing.Tightening;

/// <summary>Where a body lies: its origin in a tile, and its turn as a complex number of length 1.</summary>
internal readonly record struct Stance(Vec2 Origin, Vec2 Turn, int Tile);

/// <summary>What follows from a body's stance and growth.</summary>
/// <param name="ToTile">From the body's own coordinates.</param>
/// <param name="ToGrid">From the tile's coordinates to the cells of the body's field.</param>
/// <param name="Cell">The size of those cells in the tile.</param>
internal readonly record struct Frame(Similarity ToTile, Similarity ToGrid, Vec2 Turn, double Growth, double Cell);

/// <summary>Bodies in tiles. They may press into each other, and into the tiles' edges.</summary>
internal sealed class Crowd
{
    private readonly Stance[] stances;
    private readonly Frame[] frames;
    private readonly Bounds[] boxes;
    private readonly BoxIndex index;

    /// <param name="movers">The bodies from this one on are obstacles, which neither move nor grow.</param>
    public Crowd(Body[] bodies, int movers, Vec2 tileSize, int tiles, double gap)
    {
        (Bodies, Movers, TileSize, Tiles, Gap) = (bodies, movers, tileSize, tiles, gap);
        (stances, frames, boxes) = (new Stance[bodies.Length], new Frame[bodies.Length], new Bounds[bodies.Length]);
        (index, Halos) = (new BoxIndex(bodies.Length, tileSize, tiles), new double[bodies.Length]);
    }

    public Body[] Bodies { get; }

    public int Movers { get; }

    public Vec2 TileSize { get; }

    public int Tiles { get; }

    /// <summary>What bodies try to keep between them. They keep half of it from a tile's edge.</summary>
    public double Gap { get; }

    /// <summary>Per body: what it adds to the gap.</summary>
    public double[] Halos { get; }

    /// <summary>The factor on every mover's size.</summary>
    public double Growth { get; private set; }

    public ReadOnlySpan<Stance> Stances => stances;

    public ReadOnlySpan<Frame> Frames => frames;

    public void Arrange(ReadOnlySpan<Stance> all, double growth)
    {
        Growth = growth;
        for (var body = 0; body < all.Length; body++)
        {
            Move(body, all[body]);
        }
    }

    /// <summary>The others do not feel it until it is moved again.</summary>
    public void Lift(int body) => index.Remove(body, stances[body].Tile, boxes[body]);

    public void Move(int body, Stance stance)
    {
        Lift(body);
        (stances[body], boxes[body], frames[body]) = (stance, BoxOf(body, stance), FrameOf(body, stance));
        index.Add(body, stance.Tile, boxes[body]);
    }

    /// <summary>The bodies whose boxes meet this one. The next call overwrites them.</summary>
    public ReadOnlySpan<int> Near(int tile, in Bounds box) => index.Find(tile, box, boxes);

    public Frame FrameOf(int body, Stance stance)
    {
        var (growth, field) = (GrowthOf(body), Bodies[body].Field);
        var factor = 1 / (growth * field.Cell) * stance.Turn.Conjugate;
        var toGrid = new Similarity(factor, field.ToGrid(default) - stance.Origin.Times(factor));
        var toTile = new Similarity(growth * stance.Turn, stance.Origin);
        return new Frame(toTile, toGrid, stance.Turn, growth, growth * field.Cell);
    }

    /// <summary>Around the body and its half of the gap.</summary>
    public Bounds BoxOf(int body, Stance stance)
    {
        var (factors, hull) = (Lanes.All(GrowthOf(body) * stance.Turn), Bodies[body].Hull);
        var low = hull[0].Times(factors);
        var high = low;
        foreach (ref readonly var corners in hull.AsSpan(1))
        {
            var turned = corners.Times(factors);
            low = new Lanes(Vector256.MinNative(low.X, turned.X), Vector256.MinNative(low.Y, turned.Y));
            high = new Lanes(Vector256.MaxNative(high.X, turned.X), Vector256.MaxNative(high.Y, turned.Y));
        }

        var rim = (Gap / 2) + Halos[body];
        return new Bounds(
            stance.Origin - new Vec2(Lanes.Largest(-low.X) + rim, Lanes.Largest(-low.Y) + rim),
            stance.Origin + new Vec2(Lanes.Largest(high.X) + rim, Lanes.Largest(high.Y) + rim));
    }

    private double GrowthOf(int body) => body < Movers ? Growth : 1;
}
