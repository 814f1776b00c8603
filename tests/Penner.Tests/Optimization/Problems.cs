using Penner.Core.Flattening;
using Penner.Core.Input;
using Penner.Core.Planning;
using Penner.Tests.Support;

namespace Penner.Tests.Optimization;

/// <summary>One small problem for each kind of border.</summary>
public static class Problems
{
    public static TheoryData<string> Kinds => ["free", "straight", "closed", "free cones"];

    public static MetricSolver Of(string kind) => new(Plan(kind), default);

    /// <summary>Far enough from the input for edges to flip.</summary>
    public static double[] NoisyMetric(this MetricSolver problem, double reach, int seed = 1)
    {
        var lambda = Numeric.Noisy(problem.Space.Reference, reach, seed);
        problem.Projection.Apply(lambda);
        return lambda;
    }

    public static double[] Projected(this MetricSolver problem, double[] lambda)
    {
        double[] projected = [.. lambda];
        problem.Projection.Apply(projected);
        return projected;
    }

    private static FlatteningPlan Plan(string kind)
    {
        var (bump, ball) = (Meshes.Bump(5).Jittered(0.02, 1), Meshes.Ball(3).Jittered(0.03, 1));
        var corners = new[] { 0, 5, 30, 35 }.ToDictionary(v => v, _ => Math.PI / 2);
        return kind switch
        {
            "free" => bump.Plan(),
            "straight" => (bump with { Cones = corners }).Plan(straightBorder: true),
            "closed" => (ball with { Cones = Meshes.CubeCorners(3) }).Plan(),
            _ => (ball with { Cones = Meshes.CubeCorners(3, MeshInput.FreeCone) }).Plan(),
        };
    }
}
