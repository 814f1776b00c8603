namespace Penner.Core.Linear;

/// <summary>The lower triangle of a sparse symmetric matrix, by columns. Each column starts with its diagonal.</summary>
public sealed class SymmetricMatrix(int[] columnStarts, int[] rows)
{
    public int Size => ColumnStarts.Length - 1;

    /// <summary>Each run of this many unknowns belongs to one vertex, and the pattern is made of whole blocks.</summary>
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
        var start = ColumnStarts[column];
        return start + Rows.AsSpan(start, ColumnStarts[column + 1] - start).BinarySearch(row);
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
