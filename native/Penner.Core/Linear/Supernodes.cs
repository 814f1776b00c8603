namespace Penner.Core.Linear;

/// <summary>Runs of the factor's columns that are stored with one list of rows, in nodes of the graph.</summary>
internal sealed class Supernodes
{
    private const double ZeroCost = 10;
    private const double RunCost = 500;

    public Supernodes(EliminationTree tree, int blockSize)
    {
        var runs = Amalgamate(tree, blockSize);
        (Firsts, RowStarts) = (new int[runs.Count + 1], new int[runs.Count + 1]);
        var owners = new int[tree.Order.Length + 1];
        for (var run = 0; run < runs.Count; run++)
        {
            Firsts[run + 1] = Firsts[run] + runs[run].Width;
            RowStarts[run + 1] = runs[run].Width + runs[run].Below;
            owners.AsSpan(Firsts[run], runs[run].Width).Fill(run);
        }

        owners[^1] = runs.Count;
        Parents = new int[runs.Count];
        for (var run = 0; run < runs.Count; run++)
        {
            Parents[run] = owners[tree.Parents[Firsts[run + 1] - 1]];
        }

        Rows = ListRows(tree, owners);
    }

    public int Count => Parents.Length;

    /// <summary>The first column of each, and then the number of columns.</summary>
    public int[] Firsts { get; }

    /// <summary>A root's parent is <see cref="Count"/>.</summary>
    public int[] Parents { get; }

    public int[] RowStarts { get; }

    /// <summary>Ascending, so each list starts with the supernode's own columns.</summary>
    public int[] Rows { get; }

    /// <summary>Joins a run to its parent while the zeros that this stores cost less than keeping it apart.</summary>
    private static List<(int Width, int Below)> Amalgamate(EliminationTree tree, int blockSize)
    {
        var (runs, parents, heights) = (new List<(int Width, int Below)>(), tree.Parents, tree.Heights);
        for (var last = 0; last < parents.Length; last++)
        {
            var first = last;
            while (last + 1 < parents.Length && parents[last] == last + 1 && heights[last] == heights[last + 1] + 1)
            {
                last++;
            }

            var below = heights[last] - 1;
            while (first > 0 && parents[first - 1] <= last
                && IsWorthJoining(runs[^1], last + 1 - first + below, blockSize))
            {
                first -= runs[^1].Width;
                runs.RemoveAt(runs.Count - 1);
            }

            runs.Add((last + 1 - first, below));
        }

        return runs;
    }

    // In rough processor cycles. A zero is cleared, multiplied and solved with; a run apart scatters its update.
    private static bool IsWorthJoining((int Width, int Below) child, int parentHeight, double blockSize)
    {
        var zeros = blockSize * blockSize * child.Width * (parentHeight - child.Below);
        var updateRows = blockSize * child.Below;
        return zeros * (ZeroCost + (blockSize * parentHeight / 6)) <= RunCost + (updateRows * updateRows / 2);
    }

    private int[] ListRows(EliminationTree tree, int[] owners)
    {
        var ends = Vectors.Accumulate(RowStarts);
        var (rows, lastRows) = (new int[RowStarts[^1]], new int[Count]);
        for (var row = 0; row < tree.Order.Length; row++)
        {
            rows[ends[owners[row]]++] = lastRows[owners[row]] = row;
            foreach (var other in tree.Graph[tree.Order[row]])
            {
                var column = Math.Min(tree.Columns[other], row);
                for (var run = owners[column]; lastRows[run] != row; run = Parents[run])
                {
                    rows[ends[run]++] = lastRows[run] = row;
                }
            }
        }

        return rows;
    }
}
