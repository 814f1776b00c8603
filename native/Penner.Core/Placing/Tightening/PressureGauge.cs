using System.Numerics;
using System.Runtime.Intrinsics;

namespace Penner.Core.Placing.Tightening;

/// <summary>What a body's overlaps cost, and the deepest of them.</summary>
internal readonly record struct Pressure(double Energy, double Deepest);

/// <summary>An overlap of the measured body. One with itself stands for the tile's edge.</summary>
/// <param name="Weight">The slope of its cost in its squared depths.</param>
/// <param name="Probing">The touches of the measured body's probes.</param>
/// <param name="Probed">Those of the other's.</param>
internal readonly record struct Contact(int Other, double Depth, double Weight, Range Probing, Range Probed);

/// <summary>Measures how hard a body would press into a crowd, and which way it should yield.</summary>
internal sealed class PressureGauge(Crowd crowd, PairWeights weights)
{
    // In gaps. Past it a cost grows like the depth, so that one deep overlap is no worse than many shallow ones.
    private const double Knee = 5;

    // Of the thinner body's core. A small body does no more harm deep inside a large one than at its rim.
    private const double DeepestShare = 3;

    // The edge cannot yield.
    private const double EdgeWeight = 2;

    // Overlapping a thin body costs little, since that one finds another place more easily.
    private readonly double[] heft = Array.ConvertAll(crowd.Bodies, body => body.CoreRadius + crowd.Gap);

    // Finding a body's neighbours takes longer in a large crowd.
    private readonly int searchWork = crowd.Bodies.Length / 20;
    private readonly Contact[] contacts = new Contact[crowd.Bodies.Length];
    private Touch[] touches = [];
    private int touchCount;
    private int contactCount;
    private int measured;
    private Frame frame;
    private Pressure total;

    /// <summary>Roughly the look-ups so far: a measure of time that is the same on every machine.</summary>
    public long Work { get; private set; }

    /// <summary>Those of the body that was measured last.</summary>
    public ReadOnlySpan<Contact> Contacts => contacts.AsSpan(0, contactCount);

    /// <summary>The pressure on a body if it stood there. It stops once the energy passes the bound.</summary>
    public Pressure Measure(int body, Stance stance, double bound = double.MaxValue)
    {
        var box = crowd.BoxOf(body, stance);
        (measured, frame, touchCount, contactCount, total) = (body, crowd.FrameOf(body, stance), 0, 0, default);
        Work += 8 + searchWork;
        if (box.Min.X < 0 || box.Min.Y < 0 || box.Max.X > crowd.TileSize.X || box.Max.Y > crowd.TileSize.Y)
        {
            Count(body, AgainstEdges(), EdgeWeight * heft[body], ..touchCount, ..0);
        }

        foreach (var other in crowd.Near(stance.Tile, box))
        {
            if (other != body && total.Energy <= bound)
            {
                Meet(other);
            }
        }

        return total;
    }

    /// <summary>The model of the pressure that was measured last.</summary>
    public void Linearize(out PressureModel model)
    {
        model = default;
        var origin = frame.ToTile.Shift;
        foreach (var (other, _, weight, probing, probed) in Contacts)
        {
            if (other == measured)
            {
                model.Add(touches.AsSpan(probing), origin, new Vec2(1, 0), 1, weight);
                continue;
            }

            ref readonly var theirs = ref crowd.Frames[other];
            model.Add(touches.AsSpan(probing), theirs.ToGrid.Apply(origin), theirs.Turn, theirs.Cell, weight);
            model.Add(touches.AsSpan(probed), frame.ToGrid.Apply(origin), frame.Turn, -frame.Cell, weight);
        }

        Work += touchCount + (3 * contactCount) + 4;
    }

    /// <summary>Roughly how far the point is from the edge and all bodies but one. It is negative inside one.</summary>
    public double Clearance(Vec2 point, int tile, int ignored)
    {
        var rest = crowd.TileSize - point;
        var least = double.MinNative(double.MinNative(point.X, rest.X), double.MinNative(point.Y, rest.Y));
        Work += 3 + searchWork;
        foreach (var other in crowd.Near(tile, new Bounds(point, point)))
        {
            if (other != ignored)
            {
                ref readonly var theirs = ref crowd.Frames[other];
                var inCells = crowd.Bodies[other].Field.InCellsAt(theirs.ToGrid.Apply(point));
                (least, Work) = (double.MinNative(least, theirs.Cell * inCells), Work + 1);
            }
        }

        return least;
    }

    private void Meet(int other)
    {
        ref readonly var theirs = ref crowd.Frames[other];
        var isSmaller = crowd.Bodies[measured].Area <= crowd.Bodies[other].Area;
        var (start, pair) = (touchCount, default(Pressure));
        var isNear = isSmaller
            ? Probe(measured, frame, other, theirs, ref pair)
            : Probe(other, theirs, measured, frame, ref pair);

        // If the smaller body's outline is clear of the larger, they are apart. But an obstacle has many parts.
        if (isNear || other >= crowd.Movers)
        {
            var middle = touchCount;
            _ = isSmaller
                ? Probe(other, theirs, measured, frame, ref pair)
                : Probe(measured, frame, other, theirs, ref pair);
            var (first, second) = (start..middle, middle..touchCount);
            var factor = double.MinNative(heft[measured], heft[other]);
            Count(other, pair, factor, isSmaller ? first : second, isSmaller ? second : first);
        }
    }

    private void Count(int other, Pressure pair, double factor, Range probing, Range probed)
    {
        if (pair.Energy > 0)
        {
            var (weight, knee) = (factor * weights[measured, other], Knee * crowd.Gap);
            var root = Math.Sqrt(pair.Energy + (knee * knee));
            total = new(total.Energy + (weight * (root - knee)), double.MaxNative(total.Deepest, pair.Deepest));
            contacts[contactCount++] = new Contact(other, pair.Deepest, weight / root, probing, probed);
        }
    }

    private Pressure AgainstEdges()
    {
        var (factors, shifts) = (Lanes.All(frame.ToTile.Factor), Lanes.All(frame.ToTile.Shift));
        var rim = ((crowd.Gap / 2) + crowd.Halos[measured]) * new Vec2(1, 1);
        var (low, high, hull) = (Lanes.All(rim), Lanes.All(crowd.TileSize - rim), crowd.Bodies[measured].Hull);
        var (squares, deepest) = (Vector256<float>.Zero, Vector256<float>.Zero);
        Reserve(hull.Length);
        foreach (ref readonly var corners in hull.AsSpan())
        {
            var points = corners.Times(factors) + shifts;
            var inward = points.Confined(low, high) - points;
            var depths = Vector256.Sqrt(inward.Dot(inward));
            (squares, deepest) = (squares + (depths * depths), Vector256.MaxNative(deepest, depths));
            touches[touchCount++] = new Touch(points, new Lanes(inward.X / depths, inward.Y / depths), depths);
        }

        Work += 2 + hull.Length;
        return new Pressure(Vector256.Sum(squares), Lanes.Largest(deepest));
    }

    /// <summary>Looks one body's probes up in the other's field. False if its whole outline is clear.</summary>
    private bool Probe(int probing, in Frame from, int probed, in Frame into, ref Pressure pressure)
    {
        var (body, other, perCell) = (crowd.Bodies[probing], crowd.Bodies[probed], 1 / into.Cell);
        var toGrid = new Similarity(from.ToTile.Factor.Times(into.ToGrid.Factor), into.ToGrid.Apply(from.ToTile.Shift));
        var reach = (float)((crowd.Gap + crowd.Halos[probing] + crowd.Halos[probed]) * perCell);
        var cap = (2 * reach) + (float)(DeepestShare * double.MinNative(body.CoreRadius, other.CoreRadius) * perCell);
        var isNear = false;
        for (var block = 0; block < body.Discs.Length; block++)
        {
            var near = other.Field.Near(body.Discs[block], toGrid, (float)(from.Growth * perCell), reach);
            Work += 2;
            if (near != 0)
            {
                Reserve(Lanes.Count);
                var (squares, deepest) = other.Field.Press(
                    body.Probes.AsSpan(block * Lanes.Count), near, toGrid, (reach, cap), touches, ref touchCount);
                pressure = new Pressure(
                    pressure.Energy + (into.Cell * into.Cell * squares),
                    double.MaxNative(pressure.Deepest, into.Cell * deepest));
                (isNear, Work) = (true, Work + 1 + BitOperations.PopCount(near));
            }
        }

        return isNear;
    }

    private void Reserve(int more)
    {
        if (touchCount + more > touches.Length)
        {
            Array.Resize(ref touches, 2 * (touchCount + more));
        }
    }
}
