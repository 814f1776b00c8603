using Penner.Core.Mapping;
using Penner.Core.Metric;
using Penner.Core.Optimization;

namespace Penner.Reproduce;

/// <summary>Stretch, time and refinement over many meshes, with the log-length energy as in the paper.</summary>
internal static class Dataset
{
    private const int StepLimit = 20;

    public static List<object> Measure(IEnumerable<Specimen> specimens)
    {
        var rows = new List<object>();
        foreach (var specimen in specimens)
        {
            try
            {
                rows.Add(Measure(specimen));
            }
            catch (SolverException error)
            {
                Console.WriteLine($"Leaving out {specimen.Name}: {error.Message}.");
            }
        }

        return rows;
    }

    private static object Measure(Specimen specimen)
    {
        var (problem, faces) = (specimen.Solver(), specimen.Plan.Island.Mesh.FaceCount);
        var lambda = problem.Conformal();
        var before = problem.Measures(lambda).EdgeStretches;
        var energy = new LogLength(problem.Space, 2, face => face < faces ? 1 : 1e-3);
        var started = Environment.CpuUsage.TotalTime;
        var steps = problem.Descend(energy, Solver.Newton, lambda, StepLimit).Count - 1;
        var seconds = (Environment.CpuUsage.TotalTime - started).TotalSeconds;
        var after = problem.Measures(lambda).EdgeStretches;
        var (map, refiner) = problem.Map(lambda);
        return new
        {
            specimen.Name,
            specimen.Kind,
            faces,
            steps,
            secondsPerStep = seconds / Math.Max(steps, 1),
            mean = new[] { before.Average(), after.Average() },
            largest = new[] { before.Max(), after.Max() },
            overlay = new Overlay(problem.Space, lambda).FullTriangleCount(faces),
            refined = refiner.Refine() ? map.ToUvMesh().Count : (int?)null,
        };
    }
}
