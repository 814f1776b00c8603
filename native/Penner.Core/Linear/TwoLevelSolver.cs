using System.Runtime.CompilerServices;

namespace Penner.Core.Linear;

/// <summary>
/// Solves a definite system with two unknowns per point of a planar mesh roughly, in time and memory that grow like the
/// mesh. Within conjugate gradients, Gauss–Seidel sweeps mend the detail and a <see cref="CoarseSpace"/> the rest.
/// </summary>
public sealed class TwoLevelSolver(SymmetricMatrix matrix, CancellationToken cancel = default)
{
    // Of the energy that the exact solution would release. Newton's next step takes up what is left.
    private const double Tolerance = 1e-4;

    // Needles defeat the sweeps, and beyond this a factorization is quicker.
    private const int IterationLimit = 60;

    private readonly CoarseSpace coarse = new(matrix, cancel);
    private readonly double[] solution = new double[matrix.Size];
    private readonly double[] residual = new double[matrix.Size];
    private readonly double[] correction = new double[matrix.Size];
    private readonly double[] direction = new double[matrix.Size];
    private readonly double[] work = new double[matrix.Size];

    /// <summary>Takes in the matrix's present values. False if they are not definite.</summary>
    /// <param name="points">Per pair of unknowns.</param>
    public bool Prepare(Vec2[] points) => coarse.Factorize(matrix, points);

    /// <summary>Replaces the load with the solution. False, with the load as it was, if it does not converge.</summary>
    public bool TrySolve(Span<double> load)
    {
        load.CopyTo(residual);
        Array.Clear(solution);
        Array.Clear(direction);
        var (released, last) = (0.0, double.PositiveInfinity);
        for (var iteration = 0; iteration < IterationLimit; iteration++)
        {
            cancel.ThrowIfCancellationRequested();
            Precondition();
            var size = Vectors.Dot(residual, correction);
            if (size <= Tolerance * released)
            {
                solution.CopyTo(load);
                return true;
            }

            Vectors.Step(correction, size / last, direction, direction);
            matrix.Multiply(direction, work);
            var step = size / Vectors.Dot(direction, work);
            Vectors.Step(solution, step, direction, solution);
            Vectors.Step(residual, -step, work, residual);
            (released, last) = (released + (step * size), size);
        }

        return false;
    }

    /// <summary>A sweep forwards, the coarse correction, and a sweep backwards, which together are symmetric.</summary>
    private void Precondition()
    {
        residual.CopyTo(correction, 0);
        for (var column = 0; column < correction.Length; column++)
        {
            SubtractBelow(column, correction[column] /= matrix.Diagonal(column), correction);
        }

        // After the sweep, only the upper triangle's part of the product is not matched.
        for (var column = 0; column < correction.Length; column++)
        {
            work[column] = -SumBelow(column, correction);
        }

        coarse.Correct(work, correction);
        residual.CopyTo(work, 0);
        for (var column = correction.Length - 1; column >= 0; column--)
        {
            SubtractBelow(column, correction[column], work);
        }

        for (var column = correction.Length - 1; column >= 0; column--)
        {
            correction[column] = (work[column] - SumBelow(column, correction)) / matrix.Diagonal(column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SubtractBelow(int column, double factor, double[] vector)
    {
        var (rows, values, end) = (matrix.Rows, matrix.Values, matrix.ColumnStarts[column + 1]);
        for (var slot = matrix.ColumnStarts[column] + 1; slot < end; slot++)
        {
            vector[rows[slot]] -= factor * values[slot];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SumBelow(int column, double[] vector)
    {
        var (rows, values, start, sum) = (matrix.Rows, matrix.Values, matrix.ColumnStarts[column], 0.0);
        for (var slot = matrix.ColumnStarts[column + 1] - 1; slot > start; slot--)
        {
            sum += values[slot] * vector[rows[slot]];
        }

        return sum;
    }
}
