using Penner.Core.Linear;
using Penner.Core.Topology;

namespace Penner.Core.Polishing;

/// <summary>A 2 × 2 block of second derivatives: by the row's point first, then by the column's.</summary>
public readonly record struct Block(double XX, double XY, double YX, double YY)
{
    public static Block operator +(Block a, Block b) => new(a.XX + b.XX, a.XY + b.XY, a.YX + b.YX, a.YY + b.YY);

    public static Block Outer(Vec2 row, Vec2 column) =>
        new(row.X * column.X, row.X * column.Y, row.Y * column.X, row.Y * column.Y);

    /// <summary>The matrix that multiplies by a complex number.</summary>
    public static Block Complex(Vec2 factor) => new(factor.X, -factor.Y, factor.Y, factor.X);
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
        var starts = new int[(2 * count) + 1];
        var (entries, below) = (new List<int>(16 * count), new List<int>());
        for (var column = 0; column < count; column++)
        {
            below.Clear();
            foreach (var pair in groups[column])
            {
                below.Add(rows[pair]);
            }

            below.Sort();
            for (var axis = 0; axis < 2; axis++)
            {
                entries.AddRange(axis == 0 ? [2 * column, (2 * column) + 1] : (ReadOnlySpan<int>)[(2 * column) + 1]);
                foreach (var row in below)
                {
                    if (entries[^1] < 2 * row)
                    {
                        entries.Add(2 * row);
                        entries.Add((2 * row) + 1);
                    }
                }

                starts[(2 * column) + axis + 1] = entries.Count;
            }
        }

        Matrix = new SymmetricMatrix(starts, [.. entries]) { BlockSize = 2 };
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
    public void Add(int rowPoint, int columnPoint, int offset, in Block block)
    {
        if (offset == 0)
        {
            AddDiagonal(rowPoint, new Block(2 * block.XX, block.XY + block.YX, block.XY + block.YX, 2 * block.YY));
        }
        else if (offset > 0)
        {
            var (row, column, values) = (Unknown[rowPoint], Unknown[columnPoint], Matrix.Values);
            var first = Matrix.ColumnStarts[2 * Math.Min(row, column)] + offset;
            var second = Matrix.ColumnStarts[(2 * Math.Min(row, column)) + 1] + offset - 1;
            values[first] += block.XX;
            values[first + 1] += row > column ? block.YX : block.XY;
            values[second] += row > column ? block.XY : block.YX;
            values[second + 1] += block.YY;
        }
    }

    /// <summary>The mean of a point's two diagonal entries; infinite if it cannot move.</summary>
    public double Stiffness(int point) => Unknown[point] is var unknown && unknown >= 0
        ? (Matrix.Diagonal(2 * unknown) + Matrix.Diagonal((2 * unknown) + 1)) / 2
        : double.PositiveInfinity;
}
