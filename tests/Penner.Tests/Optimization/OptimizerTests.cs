using MathNet.Numerics.Statistics;
using Penner.Core.Flattening;
using Penner.Core.Optimization;
using Penner.Core.Placing;
using Penner.Core.Polishing;
using Penner.Tests.Support;

namespace Penner.Tests.Optimization;

public class OptimizerTests
{
    private static readonly Solver[] FirstOrder =
        [Solver.ProjectedGradient, Solver.ShearGradient, Solver.ShearCg, Solver.ShearLbfgs];

    [Theory]
    [MemberData(nameof(Problems.Kinds), MemberType = typeof(Problems))]
    public void AllSolversReachOneEnergy(string kind)
    {
        var problem = Problems.Of(kind);
        var objectives = new[] { Objective.Isometric, Objective.Area, Objective.LogLength, Objective.LogLengthP };
        foreach (var objective in objectives)
        {
            var least = Run(problem, objective, Solver.Auto, problem.Conformal()).Last();
            Assert.All(FirstOrder, solver =>
                Assert.Equal(1, Run(problem, objective, solver, problem.Conformal()).Last() / least, 0.01));
        }
    }

    [Theory]
    [MemberData(nameof(Problems.Kinds), MemberType = typeof(Problems))]
    public void NewtonForgetsItsStart(string kind)
    {
        var problem = Problems.Of(kind);
        double Least(double reach) =>
            Run(problem, Objective.Isometric, Solver.Newton, problem.NoisyMetric(reach)).Last();
        Assert.Equal(1, Least(8) / Least(0), 0.01);
    }

    [Fact]
    public void EveryStepLowersTheEnergyAndMeetsTheTargets()
    {
        var problem = Problems.Of("straight");
        foreach (var solver in FirstOrder.Append(Solver.Newton))
        {
            var (lambda, energy) = (problem.NoisyMetric(2), new LogLength(problem.Space));
            var before = energy.Value(lambda);
            foreach (var after in Run(problem, Objective.LogLength, solver, lambda).Take(5))
            {
                Assert.True(after < before);
                Assert.Equal(energy.Value(lambda), before = after);
                Numeric.AssertClose(lambda, problem.Projected(lambda), 1e-9);
            }
        }
    }

    [Fact]
    public void TheScaleResidualIsLeastOnConformalMaps()
    {
        var problem = Problems.Of("closed");
        Assert.Empty(Run(problem, Objective.ScaleResidual, Solver.Auto, problem.Conformal()));
        Assert.All(FirstOrder, solver =>
            Assert.InRange(Run(problem, Objective.ScaleResidual, solver, problem.NoisyMetric(0.5)).Last(), 0, 1e-15));
    }

    [Fact]
    public void AnIslandWithNothingToGainKeepsItsMetric()
    {
        foreach (var mesh in new[] { Meshes.Grid(1, 1), Meshes.Grid(3, 3) })
        {
            var problem = new MetricSolver(mesh.Plan(), default);
            foreach (var solver in FirstOrder.Append(Solver.Auto))
            {
                foreach (var objective in new[] { Objective.Area, Objective.LogLengthP, Objective.ScaleResidual })
                {
                    var lambda = problem.Conformal();
                    Assert.All(Run(problem, objective, solver, lambda), energy => Assert.InRange(energy, 0, 1e-20));
                    Numeric.AssertClose(problem.Space.Reference, lambda, 1e-9);
                }
            }
        }
    }

    [Fact]
    public void EverySolverHeedsACancellation()
    {
        var problem = Problems.Of("free");
        Assert.All(FirstOrder.Append(Solver.Newton), solver => Assert.Throws<OperationCanceledException>(() =>
            Optimizer.Steps(problem.Projection, Objective.Isometric, solver, 2, _ => 1, problem.Conformal(), new(true))
                .Any()));
    }

    [Fact]
    public void TheAreaObjectiveEvensTheRealTriangles()
    {
        var dome = Meshes.Ball(8).Without(p => p.Z < 0).Triangulated(1);
        var problem = new MetricSolver(dome.Plan(), default);
        double Spread(double[] lambda)
        {
            var triangles = problem.Map(lambda).Map.ToUvMesh();
            return Enumerable.Range(0, triangles.Count).Select(t => Math.Log(triangles.Stretch(t).Determinant))
                .StandardDeviation();
        }

        var area = problem.Conformal();
        Assert.NotEmpty(Run(problem, Objective.Area, Solver.Auto, area).ToList());
        Assert.InRange(Spread(area) / Spread(problem.Conformal()), 0, 0.15);
    }

    [Fact]
    public void TheTrueEnergyHasOneMinimumInLengthsAndInUvs()
    {
        var problem = Problems.Of("free");
        var map = problem.Map(problem.Conformal()).Map;
        var lambda = Array.ConvertAll(map.Mesh.HalfedgeOf, h => Math.Log(map.Chord(h).LengthSquared));
        var inLengths = new FixedConnectivityNewton(problem.Projection.Constraints).Steps(lambda).Take(100).Last();
        var triangles = map.ToUvMesh();
        new Polisher(triangles, Polisher.AreaWeights(triangles)) { Tolerance = 1e-12 }.Run();
        Assert.Equal(triangles.Distortion().Distortion, inLengths, 1e-7);
    }

    private static IEnumerable<double> Run(MetricSolver problem, Objective objective, Solver solver, double[] lambda) =>
        Optimizer.Steps(problem.Projection, objective, solver, 4, _ => 1, lambda, default)
            .Take(Optimizer.DefaultStepLimit(objective, solver));
}
