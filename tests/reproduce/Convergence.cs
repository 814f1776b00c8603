using MathNet.Numerics.Distributions;
using Penner.Core.Flattening;
using Penner.Core.Optimization;

namespace Penner.Reproduce;

/// <summary>The energy per step: for each solver, and for Newton's method from noisy starts.</summary>
internal static class Convergence
{
    private const int StepLimit = 150;

    public static object[] OfSolvers() =>
    [
        .. from specimen in Pair()
           let problem = specimen.Solver()
           from objective in new[] { Objective.LogLength, Objective.Isometric }
           let energy = Optimizer.Energy(problem.Space, objective, 2, null, default)
           select new
           {
               mesh = Title(specimen),
               energy = objective == Objective.Isometric ? "quadratic Dirichlet" : "log length",
               runs = Enum.GetValues<Solver>().Where(solver => solver != Solver.Auto).ToDictionary(
                   solver => solver.ToString(),
                   solver => problem.Descend(energy, solver, problem.Conformal(), StepLimit)),
           },
    ];

    public static object[] FromNoise() =>
    [
        .. from specimen in Pair()
           let problem = specimen.Solver()
           select new
           {
               mesh = Title(specimen),
               runs = Enumerable.Range(0, 6)
                   .Select(i => new { sigma = i / 2.0, energies = FromNoise(problem, i / 2.0) }),
           },
    ];

    public static string Title(Specimen specimen) =>
        $"{specimen.Name} ({specimen.Kind}, {specimen.Plan.Island.Mesh.FaceCount:N0} triangles)";

    private static Specimen[] Pair() => [Specimens.Hills(20), Specimens.Pebble(8)];

    /// <summary>The paper's σ is that of ln ℓ, which is half of λ.</summary>
    private static List<double> FromNoise(MetricSolver problem, double sigma)
    {
        var random = new Random(1);
        var lambda = Array.ConvertAll(problem.Space.Reference, value => Normal.Sample(random, value, 2 * sigma));
        problem.Projection.Apply(lambda);
        return problem.Descend(new QuadraticDirichlet(problem.Space), Solver.Newton, lambda, StepLimit);
    }
}
