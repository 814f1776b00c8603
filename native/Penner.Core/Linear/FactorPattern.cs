using Penner.Core.Threading;

namespace Penner.Core.Linear;

/// <summary>Consecutive columns of the factor, stored as one dense block by columns.</summary>
/// <param name="RowStart">Where its rows are listed. The first <paramref name="Width"/> are its own columns.</param>
/// <param name="Parent">A later panel; every panel that this one updates is that or an ancestor of it.</param>
internal readonly record struct Panel(int First, int Width, int Height, int RowStart, int ValueStart, int Parent);

/// <summary>The rows of an earlier panel, counted within it, that are columns of the panel which it updates.</summary>
internal readonly record struct Update(int Source, int Start, int Count);

/// <summary>Where an entry of the matrix lies in its values, and its row in the factor.</summary>
internal readonly record struct Entry(int Slot, int Row);

/// <summary>All about a factorization that does not depend on the matrix's values.</summary>
internal sealed class FactorPattern
{
    public const int WidestPanel = 64;

    /// <summary>One dense panel, for a matrix too small to repay an ordering.</summary>
    public FactorPattern(SymmetricMatrix matrix)
    {
        var size = matrix.Size;
        Rows = Order = [.. Enumerable.Range(0, size)];
        Panels = size == 0 ? [] : [new Panel(0, size, size, 0, 0, 1)];
        (ValueCount, Tallest, UpdateStarts, Updates) = (size * size, size, [0, 0], []);
        (EntryStarts, Entries) = ListEntries(matrix);
    }

    public FactorPattern(SymmetricMatrix matrix, EliminationTree tree, CancellationToken cancel)
    {
        var block = matrix.BlockSize;
        Order = Expand(tree.Order, block);
        void ListPanels()
        {
            var supernodes = new Supernodes(tree, block);
            cancel.ThrowIfCancellationRequested();
            Rows = Expand(supernodes.Rows, block);
            Panels = CutPanels(supernodes, block);
            (UpdateStarts, Updates) = ListUpdates();
        }

        Workers.Both(matrix.Size, ListPanels, () => (EntryStarts, Entries) = ListEntries(matrix, cancel));
    }

    /// <summary>The unknown of each column.</summary>
    public int[] Order { get; }

    public Panel[] Panels { get; private set; } = [];

    public int[] Rows { get; private set; } = [];

    public int ValueCount { get; private set; }

    public int Tallest { get; private set; }

    /// <summary>Per panel.</summary>
    public int[] UpdateStarts { get; private set; } = [];

    public Update[] Updates { get; private set; } = [];

    /// <summary>Per column.</summary>
    public int[] EntryStarts { get; private set; } = [];

    public Entry[] Entries { get; private set; } = [];

    public ReadOnlySpan<Update> UpdatesOf(int panel) => Updates.AsSpan(UpdateStarts[panel]..UpdateStarts[panel + 1]);

    private static int[] Expand(int[] nodes, int block)
    {
        if (block == 1)
        {
            return nodes;
        }

        var unknowns = GC.AllocateUninitializedArray<int>(nodes.Length * block);
        for (var i = 0; i < nodes.Length; i++)
        {
            for (var part = 0; part < block; part++)
            {
                unknowns[(i * block) + part] = (nodes[i] * block) + part;
            }
        }

        return unknowns;
    }

    private Panel[] CutPanels(Supernodes supernodes, int block)
    {
        var (firsts, rowStarts, firstPanels) = (supernodes.Firsts, supernodes.RowStarts, new int[supernodes.Count + 1]);
        for (var run = 0; run < supernodes.Count; run++)
        {
            firstPanels[run + 1] = (((firsts[run + 1] - firsts[run]) * block) + WidestPanel - 1) / WidestPanel;
        }

        var ends = Vectors.Accumulate(firstPanels);
        var panels = new Panel[firstPanels[^1]];
        for (var run = 0; run < supernodes.Count; run++)
        {
            var (first, end, rowStart) = (firsts[run] * block, firsts[run + 1] * block, rowStarts[run] * block);
            for (; first < end; first += WidestPanel, rowStart += WidestPanel)
            {
                var (width, height) = (Math.Min(WidestPanel, end - first), (rowStarts[run + 1] * block) - rowStart);
                var parent = first + width < end ? ends[run] + 1 : firstPanels[supernodes.Parents[run]];
                if (ValueCount + ((long)width * height) > Array.MaxLength - DenseKernels.Overread)
                {
                    throw new InsufficientMemoryException("The island is too large to solve. Cut it with seams.");
                }

                panels[ends[run]++] = new Panel(first, width, height, rowStart, ValueCount, parent);
                (ValueCount, Tallest) = (ValueCount + (width * height), Math.Max(Tallest, height));
            }
        }

        return panels;
    }

    private (int[] Starts, Update[] Updates) ListUpdates()
    {
        var (owners, starts) = (new int[Order.Length], new int[Panels.Length + 1]);
        for (var panel = 0; panel < Panels.Length; panel++)
        {
            owners.AsSpan(Panels[panel].First, Panels[panel].Width).Fill(panel);
        }

        var found = new List<(int Target, Update Update)>(4 * Panels.Length);
        for (var source = 0; source < Panels.Length; source++)
        {
            var rows = Rows.AsSpan(Panels[source].RowStart, Panels[source].Height);
            for (int start = Panels[source].Width, end = start; start < rows.Length; start = end)
            {
                var target = owners[rows[start]];
                var limit = Panels[target].First + Panels[target].Width;
                while (end < rows.Length && rows[end] < limit)
                {
                    end++;
                }

                found.Add((target, new Update(source, start, end - start)));
                starts[target + 1]++;
            }
        }

        var (ends, updates) = (Vectors.Accumulate(starts), new Update[found.Count]);
        foreach (var (target, update) in found)
        {
            updates[ends[target]++] = update;
        }

        return (starts, updates);
    }

    private (int[] Starts, Entry[] Entries) ListEntries(SymmetricMatrix matrix, CancellationToken cancel = default)
    {
        var (columns, starts) = (new int[Order.Length], new int[Order.Length + 1]);
        var (rows, columnStarts) = (matrix.Rows, matrix.ColumnStarts);
        for (var column = 0; column < columns.Length; column++)
        {
            columns[Order[column]] = column;
        }

        for (var unknown = 0; unknown < columns.Length; unknown++)
        {
            for (var slot = columnStarts[unknown]; slot < columnStarts[unknown + 1]; slot++)
            {
                starts[Lesser(columns[unknown], columns[rows[slot]]) + 1]++;
            }
        }

        var (ends, entries) = (Vectors.Accumulate(starts), GC.AllocateUninitializedArray<Entry>(starts[^1]));
        for (var unknown = 0; unknown < columns.Length; unknown++)
        {
            cancel.ThrowIfCancellationRequested();
            for (var slot = columnStarts[unknown]; slot < columnStarts[unknown + 1]; slot++)
            {
                var (first, second) = (columns[unknown], columns[rows[slot]]);
                var column = Lesser(first, second);
                entries[ends[column]++] = new Entry(slot, first + second - column);
            }
        }

        return (starts, entries);
    }

    // Math.Min compiles to a branch inside a loop, and this one cannot be predicted.
    private static int Lesser(int a, int b) => b + ((a - b) & ((a - b) >> 31));
}
