namespace Penner.Core.Linear;

/// <summary>The lower triangle of a sparse symmetric matrix, by columns. Each starts with its diagonal.</summary>
public sealed class SymmetricMatrix(int[] columnStarts, int[] rows)
{
    private const int LongestScan = 64;

    public int Size => ColumnStarts.Length - 1;

    /// <summary>Each run of this many unknowns belongs to one vertex, and the pattern has only whole blocks.</summary>
    public int BlockSize { get; init; } = 1;

    public int[] ColumnStarts { get; } = columnStarts;

    /// <summary>Ascending within a column.</summary>
    public int[] Rows { get; } = rows;

    public double[] Values { get; } = new double[rows.Length];

    public ref double Diagonal(int index) => ref Values[ColumnStarts[index]];

    /// <summary>Where an entry of the pattern lies in <see cref="Values"/>.</summary>
    public int Slot(int first, int second)
    {
        var (column, row) = first < second ? (first, second) : (second, first);
        return Find(row, column);
    }

    /// <summary>The slot of an entry of the lower triangle, or −1 if the pattern lacks it.</summary>
    internal int Find(int row, int column)
    {
        var start = ColumnStarts[column];
        if (row == column)
        {
            return start;
        }

        var rows = Rows.AsSpan(start, ColumnStarts[column + 1] - start);
        var index = rows.Length <= LongestScan ? rows.IndexOf(row) : rows.BinarySearch(row);
        return index < 0 ? -1 : start + index;
    }

    public void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        product.Clear();
        for (var column = 0; column < Size; column++)
        {
            var sum = Diagonal(column) * vector[column];
            for (var slot = ColumnStarts[column] + 1; slot < ColumnStarts[column + 1]; slot++)
            {
                sum += Values[slot] * vector[Rows[slot]];
                product[Rows[slot]] += Values[slot] * vector[column];
            }

            product[column] += sum;
        }
    }
}
