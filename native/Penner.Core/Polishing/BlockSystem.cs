using System.Runtime.CompilerServices;
using Penner.Core.Linear;
using Penner.Core.Topology;

namespace Penner.Core.Polishing;

/// <summary>A 2 × 2 block of second derivatives: by the row's point first, then by the column's.</summary>
public readonly record struct Block(double XX, double XY, double YX, double YY)
{
    public static Block Outer(Vec2 row, Vec2 column) =>
        new(row.X * column.X, row.X * column.Y, row.Y * column.X, row.Y * column.Y);
}

/// <summary>A Hessian with two unknowns per free point, whose pattern is fixed once.</summary>
public sealed class BlockSystem
{
    /// <param name="isFree">Per point. The others have no unknowns.</param>
    /// <param name="pairs">Points that share a term, two numbers each.</param>
    public BlockSystem(bool[] isFree, ReadOnlySpan<int> pairs)
    {
        var count = 0;
        Unknown = Array.ConvertAll(isFree, free => free ? count++ : -1);
        var (columns, rows) = (new int[pairs.Length / 2], new int[pairs.Length / 2]);
        for (var pair = 0; pair < columns.Length; pair++)
        {
            var (a, b) = (Unknown[pairs[2 * pair]], Unknown[pairs[(2 * pair) + 1]]);
            (columns[pair], rows[pair]) = (a == b ? -1 : Math.Min(a, b), Math.Max(a, b));
        }

        var groups = new Groups(columns, count);
        var (starts, below, total) = (new int[(2 * count) + 1], columns, 0);
        for (var column = 0; column < count; column++)
        {
            var own = groups[column];
            foreach (ref var pair in own)
            {
                pair = rows[pair];
            }

            own.Sort();
            var first = total;
            foreach (var row in own)
            {
                if (total == first || below[total - 1] != row)
                {
                    below[total++] = row;
                }
            }

            starts[(2 * column) + 1] = starts[2 * column] + 2 + (2 * (total - first));
            starts[(2 * column) + 2] = starts[(2 * column) + 1] + 1 + (2 * (total - first));
        }

        Matrix = new SymmetricMatrix(starts, ListRows(starts, below)) { BlockSize = 2 };
    }

    public SymmetricMatrix Matrix { get; }

    /// <summary>Per point: half the index of its first unknown, or -1.</summary>
    public int[] Unknown { get; }

    /// <summary>Where a pair's block lies in its column, to be looked up once; -1 if a point is not free.</summary>
    public int Offset(int first, int second)
    {
        var (a, b) = (Unknown[first], Unknown[second]);
        return a < 0 || b < 0 ? -1 : Matrix.Slot(2 * a, 2 * b) - Matrix.ColumnStarts[2 * Math.Min(a, b)];
    }

    /// <summary>Adds a point's symmetric block with itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddDiagonal(int point, in Block block)
    {
        if (Unknown[point] is var unknown && unknown >= 0)
        {
            var (values, start) = (Matrix.Values, Matrix.ColumnStarts[2 * unknown]);
            values[start] += block.XX;
            values[start + 1] += block.YX;
            values[Matrix.ColumnStarts[(2 * unknown) + 1]] += block.YY;
        }
    }

    /// <summary>Adds a block and its transpose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int rowPoint, int columnPoint, int offset, in Block block)
    {
        if (offset == 0)
        {
            AddDiagonal(rowPoint, new Block(2 * block.XX, block.XY + block.YX, block.XY + block.YX, 2 * block.YY));
        }
        else if (offset > 0)
        {
            var (row, column, values) = (Unknown[rowPoint], Unknown[columnPoint], Matrix.Values);

            // Which of the two points comes first cannot be predicted, so a mask stands in for the branch.
            var isAbove = (row - column) >> 31;
            var lesser = 2 * (column + ((row - column) & isAbove));
            var (first, second) = (Matrix.ColumnStarts[lesser] + offset, Matrix.ColumnStarts[lesser + 1] + offset - 1);
            var swap = isAbove & (second - first - 1);
            values[first] += block.XX;
            values[first + 1 + swap] += block.YX;
            values[second - swap] += block.XY;
            values[second + 1] += block.YY;
        }
    }

    /// <summary>The mean of a point's two diagonal entries; infinite if it cannot move.</summary>
    public double Stiffness(int point) => Unknown[point] is var unknown && unknown >= 0
        ? (Matrix.Diagonal(2 * unknown) + Matrix.Diagonal((2 * unknown) + 1)) / 2
        : double.PositiveInfinity;

    /// <param name="below">Each point's later neighbours in turn.</param>
    private static int[] ListRows(int[] starts, int[] below)
    {
        var rows = new int[starts[^1]];
        for (int column = 0, next = 0; column + 1 < starts.Length; column += 2)
        {
            var (left, right) = (starts[column], starts[column + 1]);
            (rows[left], rows[left + 1], rows[right]) = (column, column + 1, column + 1);
            for (var place = 2; left + place < right; place += 2, next++)
            {
                rows[left + place] = rows[right + place - 1] = 2 * below[next];
                rows[left + place + 1] = rows[right + place] = (2 * below[next]) + 1;
            }
        }

        return rows;
    }
}
