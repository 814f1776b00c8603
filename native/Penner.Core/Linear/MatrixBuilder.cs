namespace Penner.Core.Linear;

/// <summary>Sums entries into a symmetric matrix, and keeps that matrix while its pattern holds them.</summary>
public sealed class MatrixBuilder(int size)
{
    private const int Unused = -1;

    private List<(int Row, int Column, double Value)> misses = [];
    private SymmetricMatrix? matrix;

    public int Size => size;

    public void Clear()
    {
        misses.Clear();
        matrix?.Values.AsSpan().Clear();
    }

    /// <summary>Adds to an entry and so to its mirror image: give each off-diagonal pair once.</summary>
    public void Add(int first, int second, double value)
    {
        var (column, row) = first < second ? (first, second) : (second, first);
        if (matrix is not null && matrix.Find(row, column) is >= 0 and var slot)
        {
            matrix.Values[slot] += value;
        }
        else
        {
            misses.Add((row, column, value));
        }
    }

    /// <summary>Returns the same object as last time if the pattern has not changed.</summary>
    public SymmetricMatrix Build()
    {
        if (matrix is not null && misses.Count == 0)
        {
            return matrix;
        }

        Heap.ReleaseAfter(size);
        var (starts, rows, values) = ListByColumn();
        misses = [];
        return matrix = Compress(starts, rows, values);
    }

    /// <summary>Each column's diagonal, its old entries that are still in use, and its new ones.</summary>
    private (int[] Starts, int[] Rows, double[] Values) ListByColumn()
    {
        var starts = new int[size + 1];
        for (var column = 0; column < size; column++)
        {
            starts[column + 1] = matrix is null ? 1 : matrix.ColumnStarts[column + 1] - matrix.ColumnStarts[column];
        }

        foreach (var miss in misses)
        {
            starts[miss.Column + 1]++;
        }

        var ends = Vectors.Accumulate(starts);
        var (rows, values) = (Vectors.Filled(starts[size], Unused), new double[starts[size]]);
        for (var column = 0; column < size; column++)
        {
            (rows[ends[column]], values[ends[column]++]) = (column, matrix?.Diagonal(column) ?? 0);
            for (var slot = matrix?.ColumnStarts[column] + 1 ?? 0; slot < matrix?.ColumnStarts[column + 1]; slot++)
            {
                if (matrix.Values[slot] != 0)
                {
                    (rows[ends[column]], values[ends[column]++]) = (matrix.Rows[slot], matrix.Values[slot]);
                }
            }
        }

        foreach (var (row, column, value) in misses)
        {
            (rows[ends[column]], values[ends[column]++]) = (row, value);
        }

        return (starts, rows, values);
    }

    /// <summary>Sums the entries of one row and sorts each column, in place.</summary>
    private SymmetricMatrix Compress(int[] starts, int[] rows, double[] values)
    {
        var (slotOfRow, count) = (Vectors.Filled(size, Unused), 0);
        for (var column = 0; column < size; column++)
        {
            var (first, isSorted) = (count, true);
            for (var entry = starts[column]; entry < starts[column + 1] && rows[entry] != Unused; entry++)
            {
                var row = rows[entry];
                if (slotOfRow[row] >= first)
                {
                    values[slotOfRow[row]] += values[entry];
                    continue;
                }

                isSorted &= count == first || rows[count - 1] < row;
                (rows[count], values[count], slotOfRow[row]) = (row, values[entry], count++);
            }

            starts[column] = first;
            if (!isSorted)
            {
                rows.AsSpan(first..count).Sort(values.AsSpan(first..count));
            }
        }

        starts[size] = count;
        var result = new SymmetricMatrix(starts, rows[..count]);
        values.AsSpan(0, count).CopyTo(result.Values);
        return result;
    }
}
