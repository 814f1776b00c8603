using CSparse;
using CSparse.Double.Factorization;
using Penner.Core.Linear;
using Penner.Core.Threading;

namespace Penner.Tests.Linear;

public class SparseSolverTests
{
    [Theory]
    [InlineData("grid", 3, 1)]
    [InlineData("grid", 30, 3)]
    [InlineData("grid", 60, 2)]
    [InlineData("grid", 48, 6)]
    [InlineData("path", 210_000, 1)]
    [InlineData("wheel", 10_000, 2)]
    [InlineData("pieces", 2100, 1)]
    [InlineData("tangle", 2300, 1)]
    [InlineData("clique", 131, 1)]
    [InlineData("tangle", 900, 2)]
    public void SolutionsAreThoseOfCSparse(string shape, int size, int block)
    {
        foreach (var isDefinite in new[] { true, false })
        {
            var (matrix, solver) = (Systems.On(Systems.Named(shape, size), block, isDefinite), new SparseSolver());
            var (expected, difference) = (new double[matrix.Size], Solve(solver, matrix));
            Oracle(matrix).Solve(Systems.Load(matrix.Size), expected);
            Vectors.Step(difference, -1, expected, difference);
            Assert.InRange(Vectors.Largest(difference), 0, 1e-12);
            Assert.Equal(isDefinite, solver.IsPositiveDefinite);
        }
    }

    [Fact]
    public void OneSolverServesAnySequenceOfPatterns()
    {
        var solver = new SparseSolver();
        for (var size = 1; size < 300; size++)
        {
            AssertSolves(solver, Systems.On(Systems.Named("tangle", size), 1 + (size % 2), size % 3 == 0));
        }

        Assert.True(solver.Factorize(new MatrixBuilder(0).Build()));
    }

    [Fact]
    public void AnOrderingIsKeptOnlyWhileItServes()
    {
        var (solver, edges, names) = (new SparseSolver(), Systems.Grid(60), Enumerable.Range(0, 3600).ToArray());
        AssertSolves(solver, Systems.On(edges));
        var size = solver.FactorSize;
        AssertSolves(solver, Systems.On([.. edges, (1, 60), (1831, 1890)]));
        new Random(1).Shuffle(names);
        AssertSolves(solver, Systems.On([.. edges.Select(edge => (names[edge.Item1], names[edge.Item2])), (0, 3599)]));
        Assert.InRange(solver.FactorSize, 0, 1.3 * size);
    }

    [Theory]
    [InlineData(40, 2, 1.5)]
    [InlineData(60, 5, 1.3)]
    public void FillIsNearThatOfCSparse(int side, int block, double ratio)
    {
        var (matrix, solver) = (Systems.On(Systems.Grid(side), block), new SparseSolver());
        Assert.True(solver.Factorize(matrix));
        Assert.InRange(solver.FactorSize, 0, ratio * Oracle(matrix).NonZerosCount);
    }

    [Theory]
    [InlineData(170, 1)]
    [InlineData(90, 4)]
    public void ThreadsChangeNoBit(int side, int block)
    {
        var matrix = Systems.On(Systems.Grid(side), block, isDefinite: false);
        var alone = Solve(new SparseSolver(), matrix);
        Assert.Equal(alone, Workers.With(2, () => Solve(new SparseSolver(), matrix)));
        Assert.Equal(alone, Workers.With(7, () => Solve(new SparseSolver(), matrix)));
    }

    [Fact]
    public void ThreadsMaySolveAtOnce()
    {
        var (matrix, solver) = (Systems.On(Systems.Grid(90)), new SparseSolver());
        var alone = Solve(solver, matrix);
        double[][] vectors = [.. Enumerable.Range(0, 64).Select(_ => Systems.Load(matrix.Size))];
        Parallel.ForEach(vectors, vector => solver.Solve(vector));
        Assert.All(vectors, vector => Assert.Equal(alone, vector));
    }

    [Theory]
    [InlineData(4, 0)]
    [InlineData(20, 0)]
    [InlineData(20, double.NaN)]
    [InlineData(20, double.PositiveInfinity)]
    public void ABadPivotFailsAndLeavesNoTrace(int side, double factor)
    {
        var (matrix, solver) = (Systems.On(Systems.Grid(side)), new SparseSolver());
        var (good, values) = (Solve(solver, matrix), matrix.Values.ToArray());
        for (var slot = 0; slot < matrix.ColumnStarts[1]; slot++)
        {
            matrix.Values[slot] *= factor;
        }

        Assert.False(solver.Factorize(matrix));
        Assert.False(solver.IsPositiveDefinite);
        Assert.Throws<InvalidOperationException>(() => solver.Solve(new double[matrix.Size]));
        values.CopyTo(matrix.Values, 0);
        Assert.Equal(good, Solve(solver, matrix));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(400)]
    public void ASystemWithZerosOnItsDiagonalIsSolvedWithPivoting(int size)
    {
        var solver = new SparseSolver();
        AssertSolves(solver, Systems.Swaps(size, diagonal: 0));
        Assert.Equal((true, false), (solver.Pivots, solver.IsPositiveDefinite));
        AssertSolves(solver, Systems.On(Systems.Grid(5)));
        Assert.False(solver.Pivots);
    }

    [Fact]
    public void APoorResidualIsMendedWithPivoting()
    {
        // Refinement converges only if the factorized system is near the one to solve.
        var (solver, system, load) = (new SparseSolver(), Systems.Swaps(400, diagonal: 0), Systems.Load(400));
        var (solution, residual) = (new double[400], new double[400]);
        Assert.True(solver.Factorize(Systems.Swaps(400, diagonal: 3)) && !solver.Pivots);
        solver.SolveRefined(system, load, solution, residual);
        system.Multiply(solution, residual);
        Assert.Equal(load, residual, (wanted, got) => Math.Abs(wanted - got) < 1e-12);
    }

    [Fact]
    public void RepeatingAllocatesNothing()
    {
        var (matrix, solver) = (Systems.On(Systems.Grid(40), 2), new SparseSolver());
        var vector = Solve(solver, matrix);
        var before = GC.GetAllocatedBytesForCurrentThread();
        solver.Factorize(matrix);
        solver.Solve(vector);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void ACancelledSolverStops() => Assert.Throws<OperationCanceledException>(
        () => new SparseSolver(new CancellationToken(true)).Factorize(Systems.On(Systems.Grid(20))));

    private static double[] Solve(SparseSolver solver, SymmetricMatrix matrix)
    {
        Assert.True(solver.Factorize(matrix));
        var vector = Systems.Load(matrix.Size);
        solver.Solve(vector);
        return vector;
    }

    private static void AssertSolves(SparseSolver solver, SymmetricMatrix matrix)
    {
        var residual = new double[matrix.Size];
        matrix.Multiply(Solve(solver, matrix), residual);
        Vectors.Step(residual, -1, Systems.Load(matrix.Size), residual);
        Assert.InRange(Vectors.Largest(residual), 0, 1e-12);
    }

    private static SparseLDL Oracle(SymmetricMatrix matrix) =>
        SparseLDL.Create(PivotingSolver.BothHalves(matrix), ColumnOrdering.MinimumDegreeAtPlusA);
}
