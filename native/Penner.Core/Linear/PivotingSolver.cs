using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;

namespace Penner.Core.Linear;

/// <summary>CSparse's LU with partial pivoting: slow, but sound where LDLᵀ without pivoting is not.</summary>
public sealed class PivotingSolver
{
    // The diagonal is the pivot while it is this share of its column's largest entry, which keeps the fill low.
    private const double PivotThreshold = 1e-3;

    // Of the load. Rounding hides a zero pivot, but the solution of a singular system then misses by far more.
    private const double SoundResidual = 1e-6;

    private readonly SparseLU factors;
    private readonly double[] load;

    private PivotingSolver(SparseLU factors, int size) => (this.factors, load) = (factors, new double[size]);

    /// <summary>Null if the matrix is singular, or has an entry that is not finite.</summary>
    public static PivotingSolver? Factorize(SymmetricMatrix matrix, CancellationToken cancel)
    {
        if (!double.IsFinite(Vectors.Largest(matrix.Values)))
        {
            return null;
        }

        try
        {
            var factors = SparseLU.Create(
                BothHalves(matrix), ColumnOrdering.MinimumDegreeAtPlusA, PivotThreshold, new CancelCheck(cancel));
            var solver = new PivotingSolver(factors, matrix.Size);
            return solver.SolvesAnyLoad(matrix) ? solver : null;
        }
        catch (Exception error) when (error.GetType() == typeof(Exception))
        {
            // This is how CSparse says that a column has no pivot.
            return null;
        }
    }

    /// <summary>The matrix in CSparse's form.</summary>
    public static CompressedColumnStorage<double> BothHalves(SymmetricMatrix matrix)
    {
        var half = new SparseMatrix(matrix.Size, matrix.Size, [.. matrix.Values], matrix.Rows, matrix.ColumnStarts);
        foreach (var diagonal in matrix.ColumnStarts.AsSpan(..^1))
        {
            half.Values[diagonal] /= 2;
        }

        return half.Add(half.Transpose());
    }

    /// <summary>Replaces the right-hand side with the solution.</summary>
    public void Solve(Span<double> vector)
    {
        vector[..load.Length].CopyTo(load);
        factors.Solve(load, vector);
    }

    private bool SolvesAnyLoad(SymmetricMatrix matrix)
    {
        double[] solution = [.. Enumerable.Range(1, matrix.Size).Select(row => Math.Sin(row))];
        var residual = new double[matrix.Size];
        Solve(solution);
        matrix.Multiply(solution, residual);
        Vectors.Step(load, -1, residual, residual);
        return Vectors.Largest(residual) <= SoundResidual;
    }

    /// <summary>CSparse cannot be cancelled, but it reports its progress.</summary>
    private sealed class CancelCheck(CancellationToken cancel) : IProgress<double>
    {
        public void Report(double value) => cancel.ThrowIfCancellationRequested();
    }
}
