using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using static Penner.Core.Linear.DenseKernels;
using static Penner.Core.Linear.GroupKernels;

namespace Penner.Core.Linear;

/// <summary>One thread's part of a left-looking supernodal factorization (Ng and Peyton, 1993).</summary>
internal unsafe ref struct PanelFactorizer
{
    private FactorPattern pattern;
    private double* values;
    private double* pivots;
    private int* rows;

    // Per row of the factor, its place in the current panel.
    private int* placeOfRow;
    private int* places;
    private double** columns;
    private double* packed;
    private double* tile;

    [SkipLocalsInit]
    public static void Run(
        FactorTask task, FactorPattern pattern, double[] matrix, double[] values, double[] pivots,
        CancellationToken cancel)
    {
        const int CacheLine = 64;
        var integers = ArrayPool<int>.Shared.Rent(pattern.Order.Length + pattern.Tallest);
        var columns = stackalloc double*[FactorPattern.WidestPanel];
        var buffer = stackalloc double[PackedLength + TileLength + CacheLine];
        var aligned = (double*)(((nint)buffer + CacheLine - 1) & -CacheLine);
        fixed (double* valuesStart = values, pivotsStart = pivots, matrixStart = matrix)
        fixed (int* rows = pattern.Rows, integersStart = integers)
        {
            var worker = new PanelFactorizer
            {
                pattern = pattern,
                values = valuesStart,
                pivots = pivotsStart,
                rows = rows,
                placeOfRow = integersStart,
                places = integersStart + pattern.Order.Length,
                columns = columns,
                packed = aligned,
                tile = aligned + PackedLength,
            };
            for (var index = task.FirstPanel; index < task.EndPanel; index++)
            {
                var panel = pattern.Panels[index];
                var (from, to) = (task.FirstRow, Math.Min(task.EndRow, panel.Height));
                worker.Load(panel, from, to, matrixStart);
                foreach (var update in pattern.UpdatesOf(index))
                {
                    cancel.ThrowIfCancellationRequested();
                    worker.Apply(update, panel, from, to);
                }

                worker.Finish(panel, from, to);
            }
        }

        ArrayPool<int>.Shared.Return(integers);
    }

    private readonly void Load(in Panel panel, int from, int to, double* matrix)
    {
        // The ordering scatters the reads of the matrix, so they are announced this many entries ahead.
        const int Lookahead = 48;
        var entries = pattern.Entries;
        var own = rows + panel.RowStart;
        for (var place = from; place < to; place++)
        {
            placeOfRow[own[place]] = place;
        }

        var isWhole = to - from == panel.Height;
        var column = values + panel.ValueStart;
        new Span<double>(column, isWhole ? panel.Width * panel.Height : 0).Clear();
        var (lowest, range, starts) = (own[from], (uint)(own[to - 1] - own[from]), pattern.EntryStarts);
        for (var j = panel.First; j < panel.First + panel.Width; j++, column += panel.Height)
        {
            if (!isWhole)
            {
                new Span<double>(column + from, to - from).Clear();
            }

            for (var entry = starts[j]; entry < starts[j + 1]; entry++)
            {
                if (Sse.IsSupported && entry + Lookahead < entries.Length)
                {
                    Sse.Prefetch0(matrix + entries[entry + Lookahead].Slot);
                }

                var (slot, row) = entries[entry];
                if ((uint)(row - lowest) <= range)
                {
                    column[placeOfRow[row]] = matrix[slot];
                }
            }
        }
    }

    private readonly void Apply(Update update, in Panel panel, int from, int to)
    {
        ref readonly var source = ref pattern.Panels[update.Source];
        var sourceRows = rows + source.RowStart;
        var start = from == 0 ? update.Start : CountBefore(source, rows[panel.RowStart + from]);
        var end = to == panel.Height ? source.Height : CountBefore(source, rows[panel.RowStart + to]);
        if (start == end)
        {
            return;
        }

        for (var i = start; i < end; i++)
        {
            places[i - start] = placeOfRow[sourceRows[i]];
        }

        for (var j = 0; j < update.Count; j++)
        {
            columns[j] = values + panel.ValueStart + ((sourceRows[update.Start + j] - panel.First) * panel.Height);
        }

        var block = values + source.ValueStart;
        Pack(block + update.Start, source.Height, update.Count, pivots + source.First, source.Width, packed);
        var operand = new Block(block + start, source.Height, end - start, source.Width);
        SubtractProduct(operand, packed, columns, update.Count, places, start - update.Start, tile);
    }

    private readonly int CountBefore(in Panel panel, int row)
    {
        var found = new ReadOnlySpan<int>(rows + panel.RowStart, panel.Height).BinarySearch(row);
        return found < 0 ? ~found : found;
    }

    /// <summary>Factorizes rows of an updated panel. They include the diagonal block, or that is done.</summary>
    private readonly void Finish(in Panel panel, int from, int to)
    {
        var block = values + panel.ValueStart;
        var (height, ownPivots) = (panel.Height, (nint)(pivots + panel.First));
        for (var place = from; place < to && panel.Width > Group; place++)
        {
            places[place] = place;
        }

        for (var first = 0; first < panel.Width; first += Group)
        {
            var (count, start) = (Math.Min(Group, panel.Width - first), Math.Max(from, first));
            var group = block + (first * height);
            if (first > 0)
            {
                for (var j = 0; j < count; j++)
                {
                    columns[j] = group + (j * height);
                }

                Pack(block + first, height, count, (double*)ownPivots, first, packed);
                var operand = new Block(block + start, height, to - start, first);
                SubtractProduct(operand, packed, columns, count, places + start, Group, tile);
            }

            if (from == 0)
            {
                FactorizeGroup(group + first, height, count, (double*)ownPivots + first);
                start += count;
            }

            DivideByGroup(group + first, height, count, (double*)ownPivots + first, group + start, to - start);
        }
    }
}
