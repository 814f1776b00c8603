using Penner.Core.Metric;

namespace Penner.Core.Optimization;

/// <summary>The paper's objectives and solvers, by name.</summary>
public static class Optimizer
{
    /// <summary>
    /// Improves coordinates that meet the targets, in place, and yields the energy after each step.
    /// They meet the targets at every yield. It ends once converged; the caller limits the steps.
    /// </summary>
    /// <param name="p">The exponent of <see cref="Objective.LogLengthP"/>.</param>
    /// <param name="importance">Per base face: a positive factor on its part of the energy.</param>
    public static IEnumerable<double> Steps(
        ConformalProjection projection,
        Objective objective,
        Solver solver,
        double p,
        Func<int, double> importance,
        double[] lambda,
        CancellationToken cancel)
    {
        var energy = Energy(projection.Constraints.Space, objective, p, importance, cancel);
        return Steps(projection, energy, solver, lambda, cancel);
    }

    public static IEnumerable<double> Steps(
        ConformalProjection projection, IEnergy energy, Solver solver, double[] lambda, CancellationToken cancel)
    {
        IEnumerable<double> InShears(IDirectionRule rule) =>
            new FirstOrderDescent(projection, energy, new ShearChart(projection.Constraints, cancel), rule)
                .Steps(lambda);
        return solver switch
        {
            // Its last digits cost many steps, which only shear a few faces further.
            Solver.Auto or Solver.Newton when energy is LogArea area =>
                new ProjectedNewton(projection, area, cancel) { Tolerance = 2e-3 }.Steps(lambda),
            Solver.Auto or Solver.Newton when energy is INewtonEnergy smooth =>
                new ProjectedNewton(projection, smooth, cancel).Steps(lambda),
            Solver.Auto or Solver.ProjectedGradient => new FirstOrderDescent(
                projection, energy, new TangentChart(projection.Constraints, cancel), new SteepestDescent())
                .Steps(lambda),
            Solver.ShearGradient => InShears(new SteepestDescent()),
            Solver.ShearCg => InShears(new ConjugateGradients()),
            Solver.ShearLbfgs => InShears(new LimitedMemoryBfgs()),
            _ => throw new ArgumentOutOfRangeException(nameof(solver), solver, "It cannot minimize this energy."),
        };
    }

    public static IEnergy Energy(
        PennerSpace space, Objective objective, double p, Func<int, double>? importance, CancellationToken cancel) =>
        objective switch
        {
            Objective.Isometric => new QuadraticDirichlet(space, importance),
            Objective.Area => new LogArea(space, importance),
            Objective.LogLength => new LogLength(space, 2, importance),
            Objective.LogLengthP => new LogLength(space, p, importance),
            Objective.ScaleResidual => new ScaleResidual(space, importance, cancel),
            _ => throw new ArgumentOutOfRangeException(nameof(objective), objective, "It has no energy of its own."),
        };

    public static int DefaultStepLimit(Objective objective, Solver solver) => solver switch
    {
        Solver.Auto or Solver.Newton => objective is Objective.Isometric or Objective.Area ? 30 : 60,
        Solver.ShearGradient => 2000,
        _ => 500,
    };
}
