using MathNet.Numerics.Statistics;
using Penner.Core.Flattening;
using Penner.Core.Metric;
using Penner.Core.Optimization;

namespace Penner.Reproduce;

/// <summary>The paper's three measures, and the area ratios of the real UV triangles.</summary>
internal static class Distributions
{
    private static readonly MetricSolver Problem = Specimens.Hills(32).Solver();

    public static object[] PerObjective()
    {
        var space = Problem.Space;
        (string Name, IEnergy Energy)[] energies =
        [
            ("conformal, and\nscale residual", new ScaleResidual(space)),
            ("quadratic\nDirichlet", new QuadraticDirichlet(space)),
            ("log length", new LogLength(space)),
            ("log length,\np = 4", new LogLength(space, 4)),
            ("log scale,\nas printed", new LogScale(space)),
            ("log scale,\nper face", new LogArea(space)),
        ];
        return [.. energies.Select(pair => Row(pair.Name, Problem.Minimizer(pair.Energy)))];
    }

    public static object[] AlongBlend()
    {
        var (conformal, area) = (Problem.Conformal(), Problem.Minimizer(new LogArea(Problem.Space)));
        object Blend(double share)
        {
            double[] mixed = [.. conformal.Zip(area, (from, to) => double.Lerp(from, to, share))];
            Problem.Projection.Apply(mixed);
            return Row($"{100 - (100 * share)}% conformal\n{100 * share}% area", mixed);
        }

        return [.. Enumerable.Range(0, 5).Select(quarters => Blend(quarters / 4.0))];
    }

    private static object Row(string name, double[] lambda)
    {
        var (map, refiner) = Problem.Map(lambda);
        var triangles = refiner.Refine() ? map.ToUvMesh() : throw new SolverException($"{name} has no map");
        double[] areas =
            [.. Enumerable.Range(0, triangles.Count).Select(t => Math.Log(triangles.Stretch(t).Determinant))];
        var mean = areas.Mean();

        // On the triangles that the energies see: the best fit differs a little on others.
        var measures = MetricMeasures.Between(Problem.Space.Base.Mesh, Problem.Space.Reference, lambda);
        return new { name, measures, areas = areas.Select(area => area - mean) };
    }
}
