using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Ordering;

namespace Penner.Core.Linear;

/// <summary>Solves symmetric definite and quasi-definite systems by LDLᵀ without pivoting.</summary>
public sealed class SparseSolver(CancellationToken cancel = default)
{
    private SymmetricMatrix? analyzed;
    private int[] order = [];
    private double[] scratch = [];
    private SparseLDL? factors;

    /// <summary>False if a pivot is zero or not finite. The analysis is reused while the matrix is the same object.</summary>
    public bool Factorize(SymmetricMatrix matrix)
    {
        cancel.ThrowIfCancellationRequested();
        var lower = new SparseMatrix(matrix.Size, matrix.Size, matrix.Values, matrix.Rows, matrix.ColumnStarts);
        var full = lower.Add(lower.Transpose());
        for (var column = 0; column < matrix.Size; column++)
        {
            for (var slot = full.ColumnPointers[column]; slot < full.ColumnPointers[column + 1]; slot++)
            {
                full.Values[slot] *= full.RowIndices[slot] == column ? 0.5 : 1;
            }
        }

        if (analyzed != matrix)
        {
            order = matrix.Size < 4 ? [.. Enumerable.Range(0, matrix.Size)] : AMD.Generate(full, ColumnOrdering.MinimumDegreeAtPlusA);
            scratch = new double[matrix.Size];
            analyzed = matrix;
        }

        try
        {
            factors = SparseLDL.Create(full, order);
            return true;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // CSparse reports a zero pivot with the base exception type.
            return false;
        }
    }

    /// <summary>Replaces the right-hand side with the solution.</summary>
    public void Solve(Span<double> values)
    {
        values.CopyTo(scratch);
        factors!.Solve(scratch, values);
    }
}
