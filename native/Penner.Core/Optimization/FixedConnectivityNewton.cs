using Penner.Core.Linear;
using Penner.Core.Metric;

namespace Penner.Core.Optimization;

/// <summary>
/// The paper's variant for comparison: the true symmetric Dirichlet energy in the edge lengths of the input's
/// triangles, which never flip. Nothing promises that such lengths exist, so it has to be given a start.
/// </summary>
public sealed class FixedConnectivityNewton(AngleConstraints constraints, CancellationToken cancel = default)
{
    private const double Tolerance = 1e-12;
    private const double AngleTolerance = 1e-11;
    private const int Halvings = 20;
    private const int Corrections = 40;

    private readonly TrueDirichlet energy = new(constraints.Space);
    private readonly TangentSolver tangent = new(constraints, cancel);
    private readonly FlipJacobian noFlips = new(constraints.Space);
    private readonly List<JacobianEntry> jacobian = [];
    private readonly double[] errors = new double[constraints.Count];
    private readonly DecoratedMesh mesh =
        new(constraints.Space.Doubling.Mesh, new double[constraints.Space.Doubling.Mesh.EdgeCount]);

    /// <summary>Improves the start in place, and yields the energy after each step.</summary>
    /// <param name="lambda">2 ln ℓ per input edge, of a flip-free map with the target angles.</param>
    public IEnumerable<double> Steps(double[] lambda)
    {
        var (value, gain) = (energy.Value(lambda), double.PositiveInfinity);
        while (gain > Tolerance * value && Step(lambda, value) is var lower && lower < value)
        {
            yield return lower;
            (gain, value) = (value - lower, lower);
        }
    }

    private double Step(double[] lambda, double value)
    {
        var (gradient, direction) = (new double[lambda.Length], new double[lambda.Length]);
        Measure(lambda);
        constraints.Differentiate(mesh.Mesh, noFlips, jacobian);
        energy.Gradient(lambda, gradient);
        if (!tangent.Factorize(energy, lambda, jacobian) || !tangent.Downhill(gradient, direction))
        {
            return value;
        }

        var (trial, slope) = (new double[lambda.Length], Vectors.Dot(gradient, direction));
        for (var step = 1.0; step > 1.0 / (1 << Halvings); step /= 2)
        {
            Vectors.Step(lambda, step, direction, trial);
            if (Restore(trial) && energy.Value(trial) is var lower && lower < value + (step * slope / 4))
            {
                trial.CopyTo(lambda, 0);
                return lower;
            }
        }

        return value;
    }

    /// <summary>Regains the angles with the step's own factors. The conformal projection would flip edges.</summary>
    private bool Restore(double[] lambda)
    {
        var (nothing, correction) = (new double[lambda.Length], new double[lambda.Length]);
        for (var round = 0; round < Corrections && double.IsFinite(energy.Value(lambda)); round++)
        {
            cancel.ThrowIfCancellationRequested();
            Measure(lambda);
            if (Vectors.Largest(errors) < AngleTolerance)
            {
                return true;
            }

            tangent.Solve(nothing, errors, correction);
            Vectors.Step(lambda, 1, correction, lambda);
        }

        return false;
    }

    private void Measure(double[] lambda)
    {
        constraints.Space.Spread(lambda, mesh.Lambda);
        constraints.Measure(mesh, errors);
    }
}
