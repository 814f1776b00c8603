using System.Runtime.CompilerServices;

namespace Penner.Core.Placing.Tightening;

/// <summary>The signed distance to an outline from each point with whole coordinates.</summary>
internal sealed class NodeDistances
{
    private readonly int columns;
    private readonly int rows;
    private readonly float[] distances;
    private readonly (float X, float Y)[] nearest;

    /// <param name="outline">Strictly inside the grid.</param>
    /// <param name="band">Distances up to this are exact, and the others nearly so.</param>
    public NodeDistances(Segment[] outline, int columns, int rows, double band)
    {
        (this.columns, this.rows) = (columns, rows);
        (distances, nearest) = (new float[columns * rows], new (float, float)[columns * rows]);
        Array.Fill(distances, float.MaxValue);
        Array.Fill(nearest, (float.MaxValue, 0));
        Array.ForEach(outline, segment => Seed(segment, band));
        Spread(firstRow: 0, step: 1);
        Spread(firstRow: rows - 1, step: -1);
        TakeSigns(outline);
    }

    /// <summary>The distance in the middle of the cell above and right of a node, and its gradient.</summary>
    public (double Distance, Vec2 Slope) Plane(int column, int row)
    {
        var (low, high) = ((row * columns) + column, ((row + 1) * columns) + column);
        var (rising, falling) = (distances[high + 1] - distances[low], distances[low + 1] - distances[high]);
        var mean = (distances[low] + distances[low + 1] + distances[high] + distances[high + 1]) / 4;

        // Around a corner of the outline the mean is too large, and would let a neighbour come too near.
        float Squared(int node) => SquaredDistance(column + 0.5f, row + 0.5f, nearest[node]);
        var toCorner = float.MinNative(
            float.MinNative(Squared(low), Squared(low + 1)), float.MinNative(Squared(high), Squared(high + 1)));
        return (float.MinNative(mean, MathF.Sqrt(toCorner)), new Vec2((rising + falling) / 2, (rising - falling) / 2));
    }

    private static float SquaredDistance(float x, float y, (float X, float Y) point) =>
        ((point.X - x) * (point.X - x)) + ((point.Y - y) * (point.Y - y));

    private void Seed(Segment segment, double band)
    {
        foreach (var box in segment.Boxes(2 * band))
        {
            var (right, top) = (Math.Min(columns - 1, box.Max.X + band), Math.Min(rows - 1, box.Max.Y + band));
            for (var row = (int)Math.Max(0, box.Min.Y - band + 1); row <= top; row++)
            {
                for (var column = (int)Math.Max(0, box.Min.X - band + 1); column <= right; column++)
                {
                    var (x, y) = segment.Nearest(new Vec2(column, row));
                    Offer(column, row, ((float)x, (float)y));
                }
            }
        }
    }

    /// <summary>One sweep in which each node tries the nearest points of the neighbours that came before it.</summary>
    private void Spread(int firstRow, int step)
    {
        for (var row = firstRow; row >= 0 && row < rows; row += step)
        {
            for (var column = 0; column < columns && row != firstRow; column++)
            {
                Offer(column, row, nearest[((row - step) * columns) + column]);
            }

            for (var column = 1; column < columns; column++)
            {
                Offer(column, row, nearest[(row * columns) + column - 1]);
            }

            for (var column = columns - 2; column >= 0; column--)
            {
                Offer(column, row, nearest[(row * columns) + column + 1]);
            }
        }
    }

    /// <summary>Until the signs are taken, the distances are squared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int column, int row, (float X, float Y) point)
    {
        var (node, squared) = ((row * columns) + column, SquaredDistance(column, row, point));
        if (squared < distances[node])
        {
            (distances[node], nearest[node]) = (squared, point);
        }
    }

    private void TakeSigns(Segment[] outline)
    {
        var windingSteps = new int[distances.Length];
        foreach (var (from, to) in outline)
        {
            for (var row = (int)Math.Ceiling(Math.Min(from.Y, to.Y)); row < Math.Max(from.Y, to.Y); row++)
            {
                var x = from.X + ((to.X - from.X) * (row - from.Y) / (to.Y - from.Y));
                windingSteps[(row * columns) + (int)Math.Ceiling(x)] += Math.Sign(to.Y - from.Y);
            }
        }

        for (var (node, winding) = (0, 0); node < distances.Length; node++)
        {
            winding += windingSteps[node];
            distances[node] = (winding == 0 ? 1 : -1) * MathF.Sqrt(distances[node]);
        }
    }
}
