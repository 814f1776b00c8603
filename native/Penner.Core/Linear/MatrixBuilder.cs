using System.Runtime.InteropServices;

namespace Penner.Core.Linear;

/// <summary>Sums entries into a symmetric matrix, and keeps that matrix for as long as its pattern holds them.</summary>
public sealed class MatrixBuilder(int size)
{
    private readonly List<(int Row, int Column, double Value)> misses = [];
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
        if (matrix is not null && matrix.Slot(row, column) is var slot && slot >= matrix.ColumnStarts[column])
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

        for (var column = 0; column < size; column++)
        {
            misses.Add((column, column, 0));
            for (var slot = matrix?.ColumnStarts[column] ?? 0; slot < matrix?.ColumnStarts[column + 1]; slot++)
            {
                if (matrix.Values[slot] != 0)
                {
                    misses.Add((matrix.Rows[slot], column, matrix.Values[slot]));
                }
            }
        }

        matrix = Compress(CollectionsMarshal.AsSpan(misses));
        misses.Clear();
        return matrix;
    }

    private SymmetricMatrix Compress(ReadOnlySpan<(int Row, int Column, double Value)> entries)
    {
        var starts = new int[size + 1];
        foreach (var entry in entries)
        {
            starts[entry.Column + 1]++;
        }

        var rows = new int[entries.Length];
        var ends = Vectors.Accumulate(starts);
        foreach (var entry in entries)
        {
            rows[ends[entry.Column]++] = entry.Row;
        }

        var count = 0;
        for (var column = 0; column < size; column++)
        {
            var repeated = rows.AsSpan(starts[column]..ends[column]);
            repeated.Sort();
            starts[column] = count;
            var previous = -1;
            foreach (var row in repeated)
            {
                if (row != previous)
                {
                    rows[count++] = previous = row;
                }
            }
        }

        starts[size] = count;
        var result = new SymmetricMatrix(starts, rows[..count]);
        foreach (var (row, column, value) in entries)
        {
            result.Values[result.Slot(row, column)] += value;
        }

        return result;
    }
}
