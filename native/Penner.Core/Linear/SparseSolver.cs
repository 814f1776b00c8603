using Penner.Core.Threading;

namespace Penner.Core.Linear;

/// <summary>
/// Solves symmetric systems by supernodal LDLᵀ without pivoting, which suits definite and quasi-definite ones. Where
/// that breaks down, <see cref="PivotingSolver"/> takes over. The results do not depend on the number of threads.
/// </summary>
public sealed class SparseSolver(CancellationToken cancel = default)
{
    // Operations per node that take about half the time of a new ordering.
    private const double ToleratedWork = 4000;
    private const int Refinements = 2;

    // Of the load. Newton's method converges with a smaller error in its direction, and LU is some ten times slower.
    private const double PoorResidual = 0.5;

    // Values of our own factor. LU fills in several times as many, and takes many seconds beyond this.
    private const int MostValuesToPivot = 500_000;
    private const int FewestValuesForThreads = 50_000;
    private const int HugeFactor = 20_000_000;

    // For progress: about this many solves take as long as a factorization.
    private const int SolvesPerFactorization = 6;

    private SymmetricMatrix? analyzed;
    private FactorPattern? pattern;
    private int[] nodeOrder = [];
    private double workWhenOrdered;
    private FactorTask[][]? schedule;
    private FactorTask[] round = [];
    private Action<int>? runTask;
    private double[] values = [];
    private double[] pivots = [];
    private double[]? spareWork;
    private bool isFactorized;
    private PivotingSolver? pivoting;

    // A system that was singular once is so at every step, and LU is too slow to find that out again.
    private bool hasPivotingFailed;

    /// <summary>Whether the last factorization succeeded with only positive pivots.</summary>
    public bool IsPositiveDefinite { get; private set; }

    /// <summary>Whether the last factorization is the pivoting one.</summary>
    public bool Pivots => pivoting is not null;

    /// <summary>How many numbers the factor holds.</summary>
    public int FactorSize => pattern?.ValueCount ?? 0;

    /// <summary>False if it is singular or not finite. The analysis is kept while the matrix is one object.</summary>
    public bool Factorize(SymmetricMatrix matrix)
    {
        (isFactorized, IsPositiveDefinite, pivoting) = (false, false, null);
        cancel.ThrowIfCancellationRequested();
        WorkMeter.AddUnknowns(matrix.Size);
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
                return TryPivoting(matrix);
            }

            arePositive &= pivot > 0;
        }

        IsPositiveDefinite = arePositive;
        return isFactorized = true;
    }

    /// <summary>Does all for a first factorization that needs no values, for a thread that has the time.</summary>
    public void Prepare(SymmetricMatrix matrix)
    {
        Analyze(matrix);

        // The system gives memory only when it is first written, which takes half as long as a factorization.
        Array.Clear(values);
    }

    /// <summary>Replaces the right-hand side with the solution. Several threads may do that at once.</summary>
    public void Solve(Span<double> vector)
    {
        WorkMeter.AddUnknowns(vector.Length / SolvesPerFactorization);
        if (pivoting is not null)
        {
            lock (pivoting)
            {
                pivoting.Solve(vector);
            }

            return;
        }

        var order = isFactorized ? pattern!.Order : throw new InvalidOperationException("Nothing is factorized.");
        var work = Interlocked.Exchange(ref spareWork, null) ?? new double[Substitution.WorkLength(pattern)];
        for (var column = 0; column < order.Length; column++)
        {
            work[column] = vector[order[column]];
        }

        Substitution.Solve(pattern, values, pivots, work);
        for (var column = 0; column < order.Length; column++)
        {
            vector[order[column]] = work[column];
        }

        Volatile.Write(ref spareWork, work);
    }

    /// <summary>
    /// Solves a system that is near the factorized one by iterative refinement. If that leaves a poor residual, the
    /// system itself is factorized with pivoting, for this load and later ones.
    /// </summary>
    /// <param name="residual">Room for as many numbers as the load has.</param>
    public void SolveRefined(SymmetricMatrix system, double[] load, double[] solution, double[] residual)
    {
        double Miss()
        {
            system.Multiply(solution, residual);
            Vectors.Step(load, -1, residual, residual);
            return Vectors.Largest(residual);
        }

        load.CopyTo(solution, 0);
        Solve(solution);
        for (var round = 0; round < Refinements; round++)
        {
            Miss();
            Solve(residual);
            Vectors.Step(solution, 1, residual, solution);
        }

        if (!Pivots && !(Miss() <= PoorResidual * Vectors.Largest(load)) && TryPivoting(system))
        {
            SolveRefined(system, load, solution, residual);
        }
    }

    private bool TryPivoting(SymmetricMatrix matrix)
    {
        if (!hasPivotingFailed && FactorSize <= MostValuesToPivot)
        {
            pivoting = PivotingSolver.Factorize(matrix, cancel);
            hasPivotingFailed = !Pivots;
        }

        return Pivots;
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
        spareWork = spareWork?.Length >= Substitution.WorkLength(pattern) ? spareWork : null;
        analyzed = matrix;
    }

    /// <summary>Keeps the last ordering while it serves: a few flipped edges change the pattern little.</summary>
    private EliminationTree OrderedTree(SymmetricMatrix matrix)
    {
        Heap.ReleaseAfter(matrix.Size);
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
