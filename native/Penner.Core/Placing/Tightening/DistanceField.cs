using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Penner.Core.Placing.Tightening;

/// <summary>The distance to an outline, negative inside, as a plane in each cell of a grid.</summary>
internal sealed class DistanceField
{
    // A plane is one integer, so that one load fetches it: 16 bits of distance, and 8 for each slope.
    private const float DistanceSteps = 64;
    private const float SlopeSteps = 127;

    private readonly int[] planes;
    private readonly int columns;
    private readonly Lanes last;

    /// <param name="reach">The grid goes on for more than this beyond the outline.</param>
    public DistanceField(Segment[] outline, double cell, double reach)
    {
        var bounds = Segment.Box(outline);
        var rim = new Vec2(reach + cell, reach + cell);
        (Cell, Origin) = (cell, bounds.Min - rim);
        var size = (bounds.Size + (2 * rim)) / cell;
        (columns, var rows) = ((int)size.X + 1, (int)size.Y + 1);
        last = Lanes.All(new Vec2(float.BitDecrement(columns), float.BitDecrement(rows)));
        var inCells = Array.ConvertAll(outline, segment => new Segment(ToGrid(segment.From), ToGrid(segment.To)));
        var nodes = new NodeDistances(inCells, columns + 1, rows + 1, (reach / cell) + 1);
        planes = new int[columns * rows];
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                var (distance, slope) = nodes.Plane(column, row);
                planes[(row * columns) + column] = (Steps(DistanceSteps * distance, short.MaxValue) << 16)
                    | ((Steps(SlopeSteps * slope.X, sbyte.MaxValue) & 0xFF) << 8)
                    | (Steps(SlopeSteps * slope.Y, sbyte.MaxValue) & 0xFF);
            }
        }

        static int Steps(double value, int most) => Math.Clamp((int)Math.Round(value), -most, most);
    }

    public double Cell { get; }

    /// <summary>The grid's lower left corner.</summary>
    public Vec2 Origin { get; }

    public Vec2 ToGrid(Vec2 point) => 1 / Cell * (point - Origin);

    public (Vec2 Centre, double Radius) LargestDisc()
    {
        var least = planes.Min();
        var (row, column) = Math.DivRem(Array.IndexOf(planes, least), columns);
        var centre = Origin + (Cell * new Vec2(column + 0.5, row + 0.5));
        return (centre, Math.Max(0, -(least >> 16) * Cell / DistanceSteps));
    }

    /// <summary>At one point, in the outline's units. Outside the grid it is infinite.</summary>
    public double At(Vec2 point) => Cell * InCellsAt(ToGrid(point));

    public double InCellsAt(Vec2 point)
    {
        if (!(point.X >= 0 && point.Y >= 0 && point.X < last.X[0] && point.Y < last.Y[0]))
        {
            return double.PositiveInfinity;
        }

        var (column, row) = (double.ConvertToIntegerNative<int>(point.X), double.ConvertToIntegerNative<int>(point.Y));
        var plane = planes[(row * columns) + column];
        var rise = ((sbyte)(plane >> 8) * (point.X - column - 0.5)) + ((sbyte)plane * (point.Y - row - 0.5));
        return ((plane >> 16) * (1 / DistanceSteps)) + (rise * (1 / SlopeSteps));
    }

    /// <summary>A bit for each disc that may come within the reach of the outline, or lie inside it.</summary>
    /// <param name="toGrid">From the discs' coordinates.</param>
    /// <param name="size">The length of its factor.</param>
    public uint Near(in Discs discs, in Similarity toGrid, float size, float reach)
    {
        var centres = discs.Centres.Times(Lanes.All(toGrid.Factor)) + Lanes.All(toGrid.Shift);
        var inside = centres.Confined(default, last);
        var distances = Vector256.MaxNative(Within(inside, out _), default);
        var (radii, beyond) = (Vector256.Create(reach) + (size * discs.Radii), centres - inside);
        return Vector256.LessThan((distances * distances) + beyond.Dot(beyond), radii * radii)
            .ExtractMostSignificantBits();
    }

    /// <summary>How far the probes with a bit in <paramref name="chosen"/> are inside the reach, up to a cap.</summary>
    /// <param name="touches">Gets those that are inside, from <paramref name="count"/> on.</param>
    public Pressure Press(
        ReadOnlySpan<Lanes> probes,
        uint chosen,
        in Similarity toGrid,
        (float Reach, float Cap) depth,
        Touch[] touches,
        ref int count)
    {
        var (factors, shifts) = (Lanes.All(toGrid.Factor), Lanes.All(toGrid.Shift));
        var (squares, deepest) = (Vector256<float>.Zero, Vector256<float>.Zero);
        for (; chosen != 0; chosen &= chosen - 1)
        {
            var points = probes[BitOperations.TrailingZeroCount(chosen)].Times(factors) + shifts;
            points = points.Confined(default, last);
            var depths = Vector256.MaxNative(Vector256.Create(depth.Reach) - Within(points, out var slopes), default);
            depths = Vector256.MinNative(depths, Vector256.Create(depth.Cap));
            (squares, deepest) = (squares + (depths * depths), Vector256.MaxNative(deepest, depths));
            touches[count] = new Touch(points, slopes, depths);
            count += depths == default ? 0 : 1;
        }

        return deepest == default ? default : new Pressure(Vector256.Sum(squares), Lanes.Largest(deepest));
    }

    /// <summary>In cells, at points inside the grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Within(Lanes points, out Lanes slope)
    {
        var (column, row) = (Vector256.ConvertToInt32Native(points.X), Vector256.ConvertToInt32Native(points.Y));
        var plane = Gather((row * columns) + column);
        slope = new Lanes(
            Vector256.ConvertToSingle((plane << 16) >> 24) * (1 / SlopeSteps),
            Vector256.ConvertToSingle((plane << 24) >> 24) * (1 / SlopeSteps));
        var half = Vector256.Create(0.5f);
        var middle = new Lanes(Vector256.ConvertToSingle(column) + half, Vector256.ConvertToSingle(row) + half);
        return (Vector256.ConvertToSingle(plane >> 16) * (1 / DistanceSteps)) + slope.Dot(points - middle);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe Vector256<int> Gather(Vector256<int> cells)
    {
        fixed (int* first = planes)
        {
            // The processor's own instruction for this is slower than eight loads.
            var (low, high) = (cells.GetLower().AsUInt64(), cells.GetUpper().AsUInt64());
            var (a, b, c, d) = (low[0], low[1], high[0], high[1]);
            return Vector256.Create(
                Vector128.Create(first[(uint)a], first[a >> 32], first[(uint)b], first[b >> 32]),
                Vector128.Create(first[(uint)c], first[c >> 32], first[(uint)d], first[d >> 32]));
        }
    }
}
