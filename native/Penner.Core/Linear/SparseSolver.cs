using Penner.Core.Threading;

namespace Penner.Core.Linear;

/// <summary>
/// Solves symmetric definite and quasi-definite systems by supernodal LDLᵀ without pivoting. The results do not depend
/// on the number of threads.
/// </summary>
public sealed class SparseSolver(CancellationToken cancel = default)
{
    // Operations per node that take about half the time of a new ordering.
    private const double ToleratedWork = 4000;
    private const int FewestValuesForThreads = 50_000;
    private const int HugeFactor = 25_000_000;

    private SymmetricMatrix? analyzed;
    private FactorPattern? pattern;
    private int[] nodeOrder = [];
    private double workWhenOrdered;
    private FactorTask[][]? schedule;
    private FactorTask[] round = [];
    private Action<int>? runTask;
    private double[] values = [];
    private double[] pivots = [];
    private double[] work = [];
    private bool isFactorized;

    /// <summary>Whether the last factorization succeeded with only positive pivots.</summary>
    public bool IsPositiveDefinite { get; private set; }

    /// <summary>How many numbers the factor holds.</summary>
    public int FactorSize => pattern?.ValueCount ?? 0;

    /// <summary>False if a pivot is zero or not finite. The analysis is kept while the matrix is one object.</summary>
    public bool Factorize(SymmetricMatrix matrix)
    {
        isFactorized = IsPositiveDefinite = false;
        cancel.ThrowIfCancellationRequested();
        if (analyzed != matrix)
        {
            Analyze(matrix);
        }

        if (Workers.AreSeveral && pattern!.ValueCount >= FewestValuesForThreads)
        {
            runTask ??= task => Run(round[task]);
            foreach (var tasks in schedule ??= FactorSchedule.Plan(pattern))
            {
                round = tasks;
                Workers.For(tasks.Length, runTask);
            }
        }
        else
        {
            Run(new FactorTask(0, pattern!.Panels.Length));
        }

        // Any entry of the factor that is not finite reaches the pivot of its row.
        var arePositive = true;
        foreach (var pivot in pivots)
        {
            if (!double.IsNormal(pivot))
            {
                return false;
            }

            arePositive &= pivot > 0;
        }

        IsPositiveDefinite = arePositive;
        return isFactorized = true;
    }

    /// <summary>Replaces the right-hand side with the solution.</summary>
    public void Solve(Span<double> vector)
    {
        var order = isFactorized ? pattern!.Order : throw new InvalidOperationException("Nothing is factorized.");
        for (var column = 0; column < order.Length; column++)
        {
            work[column] = vector[order[column]];
        }

        Substitution.Solve(pattern, values, pivots, work);
        for (var column = 0; column < order.Length; column++)
        {
            vector[order[column]] = work[column];
        }
    }

    private void Run(FactorTask task) => PanelFactorizer.Run(task, pattern!, analyzed!.Values, values, pivots, cancel);

    private void Analyze(SymmetricMatrix matrix)
    {
        (analyzed, pattern, schedule) = (null, null, null);
        pattern = matrix.Size <= FactorPattern.WidestPanel
            ? new FactorPattern(matrix)
            : new FactorPattern(matrix, OrderedTree(matrix), cancel);
        if (values.Length < pattern.ValueCount + DenseKernels.Overread)
        {
            // A pattern that has changed once will change again, so leave it room.
            var room = values.Length == 0 ? 0 : pattern.ValueCount / 4L;
            values = [];
            if (pattern.ValueCount > HugeFactor)
            {
                // This is the peak of a run. Earlier factors and the ordering's graphs must not still count in it.
                Heap.Release();
            }

            var length = Math.Min(pattern.ValueCount + DenseKernels.Overread + room, Array.MaxLength);
            values = GC.AllocateUninitializedArray<double>((int)length);
        }

        Array.Resize(ref pivots, matrix.Size);
        if (work.Length < Substitution.WorkLength(pattern))
        {
            work = new double[Substitution.WorkLength(pattern)];
        }

        analyzed = matrix;
    }

    /// <summary>Keeps the last ordering while it serves: a few flipped edges change the pattern little.</summary>
    private EliminationTree OrderedTree(SymmetricMatrix matrix)
    {
        var graph = Graph.Of(matrix);
        cancel.ThrowIfCancellationRequested();
        if (nodeOrder.Length == graph.Count)
        {
            var reused = new EliminationTree(graph, nodeOrder, cancel);
            if (reused.Work <= (1.25 * workWhenOrdered) + (ToleratedWork * graph.Count / Math.Pow(matrix.BlockSize, 3)))
            {
                return reused;
            }
        }

        var tree = Ordering.Choose(graph, matrix.BlockSize, cancel);
        (nodeOrder, workWhenOrdered) = (tree.Order, tree.Work);
        return tree;
    }
}
