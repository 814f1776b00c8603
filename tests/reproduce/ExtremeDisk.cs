using Penner.Core.Flattening;
using Penner.Core.Optimization;

namespace Penner.Reproduce;

/// <summary>
/// A flat strip whose corner angles make it a wedge, so that its conformal scale grows exponentially.
/// </summary>
internal static class ExtremeDisk
{
    private const int Length = 50;
    private const int Rows = 4;
    private const int Columns = Length * Rows;
    private const int StepLimit = 300;

    public static object Run()
    {
        const int Top = Rows * (Columns + 1);
        var (narrow, wide) = (0.75 * Math.PI, 0.25 * Math.PI);
        var strip = Meshes.Grid(Columns, Rows, (s, t) => new Vec3(Length * s, t, 0)).Triangulated(1) with
        {
            Cones = new() { [0] = narrow, [Top] = narrow, [Columns] = wide, [Top + Columns] = wide },
        };
        var problem = new MetricSolver(strip.Plan(straightBorder: true), default);
        var lambda = problem.Conformal();
        var before = problem.Measures(lambda).ScaleFactors;
        var energies = problem.Descend(new LogLength(problem.Space), Solver.Newton, lambda, StepLimit);
        return new
        {
            along = problem.Plan.Island.Positions.Select(position => position.X),
            before,
            after = problem.Measures(lambda).ScaleFactors,
            energies,
            angleError = problem.Projection.Error,
        };
    }
}
