using Penner.Core.Linear;
using Penner.Core.Metric;

namespace Penner.Core.Optimization;

/// <summary>Minimizes an energy's quadratic model in the tangent space of the angle constraints.</summary>
public sealed class TangentSolver(AngleConstraints constraints, CancellationToken cancel = default)
{
    // Makes the system quasi-definite, so that any order factorizes without pivoting. Refinement undoes it.
    private const double Softening = 1e-8;

    private readonly int dimension = constraints.Space.Dimension;
    private readonly LinearizedAngles angles = new(constraints);
    private readonly MatrixBuilder builder = new(constraints.Space.Dimension + constraints.Count);
    private readonly SparseSolver solver = new(cancel);
    private readonly double[] load = new double[constraints.Space.Dimension + constraints.Count];
    private readonly double[] solution = new double[constraints.Space.Dimension + constraints.Count];
    private readonly double[] residual = new double[constraints.Space.Dimension + constraints.Count];
    private readonly double[] compliance = new double[constraints.Count];
    private SymmetricMatrix? system;

    /// <summary>Solves [H Jᵀ; J 0] [d; μ] = [−g; −F] for the direction d. False if the system is singular.</summary>
    public bool NewtonDirection(
        INewtonEnergy energy, ReadOnlySpan<double> lambda, ReadOnlySpan<double> gradient, Span<double> direction) =>
        Factorize(energy, lambda) && Solve(gradient, angles.Errors, direction);

    /// <summary>Sets up the system at one metric, for any number of calls to <see cref="Downhill"/>.</summary>
    public bool Factorize(INewtonEnergy energy, ReadOnlySpan<double> lambda)
    {
        angles.At(lambda);
        return Factorize(energy, lambda, angles.Jacobian);
    }

    /// <summary>The same, with a Jacobian of the angles that was taken elsewhere.</summary>
    public bool Factorize(INewtonEnergy energy, ReadOnlySpan<double> lambda, List<JacobianEntry> jacobian)
    {
        builder.Clear();
        energy.AddHessian(lambda, builder);
        foreach (var (row, coordinate, value) in jacobian)
        {
            builder.Add(dimension + row, coordinate, value);
        }

        system = builder.Build();
        return FactorizeSoftened(system, jacobian);
    }

    /// <summary>The same direction with F taken as zero, so that it is linear in the gradient.</summary>
    public bool Downhill(ReadOnlySpan<double> gradient, Span<double> direction) => Solve(gradient, [], direction);

    /// <summary>The direction for any gradient and any angle errors.</summary>
    public bool Solve(ReadOnlySpan<double> gradient, ReadOnlySpan<double> errors, Span<double> direction)
    {
        Array.Clear(load);
        Vectors.Step(load, -1, gradient, load.AsSpan(0, dimension));
        Vectors.Step(load.AsSpan(dimension), -1, errors, load.AsSpan(dimension, errors.Length));
        var factorized = system ?? throw new InvalidOperationException("Nothing is factorized.");
        solver.SolveRefined(factorized, load, solution, residual);
        solution.AsSpan(0, dimension).CopyTo(direction);
        return double.IsFinite(Vectors.Largest(direction));
    }

    private bool FactorizeSoftened(SymmetricMatrix matrix, List<JacobianEntry> jacobian)
    {
        Array.Clear(compliance);
        foreach (var (row, coordinate, value) in jacobian)
        {
            compliance[row] += value * value / matrix.Diagonal(coordinate);
        }

        for (var row = 0; row < compliance.Length; row++)
        {
            matrix.Diagonal(dimension + row) = -Softening * compliance[row];
        }

        var factorized = solver.Factorize(matrix);
        for (var row = 0; row < compliance.Length; row++)
        {
            matrix.Diagonal(dimension + row) = 0;
        }

        return factorized;
    }
}
