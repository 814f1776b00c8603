using Penner.Core.Flattening;
using Penner.Core.Linear;
using Penner.Core.Optimization;
using Penner.Tests.Support;

namespace Penner.Tests.Optimization;

public class QuadraticDirichletTests
{
    [Theory]
    [InlineData(1, 1, 1, 10.0 / 9, 10.0 / 9, 10.0 / 9, -2.0 / 9, -2.0 / 9, -2.0 / 9)]
    [InlineData(3, 4, 5, 1.28125, 1.888889, 2.170139, 0.5, -0.78125, -1.388889)]
    [InlineData(4, 5, 6, 1.160998, 1.528345, 1.697959, 0.275737, -0.522449, -0.946939)]
    public void TheStiffnessHasItsKnownValues(
        double a, double b, double c, double k00, double k11, double k22, double k01, double k02, double k12)
    {
        var stiffness = new double[9];
        QuadraticDirichlet.Stiffness([a, b, c], stiffness);
        Numeric.AssertClose([k00, k01, k02, k01, k11, k12, k02, k12, k22], stiffness, 1e-6);
    }

    [Fact]
    public void TheGradientAndHessianMatchFiniteDifferences()
    {
        var space = Meshes.Bump(4).Jittered(0.05, 1).Space();
        var energy = new QuadraticDirichlet(space, face => 1 + (face % 3));
        var lambda = Numeric.Noisy(space.Reference, 1, seed: 2);
        var direction = Numeric.Noisy(new double[lambda.Length], 1, seed: 3);
        double[] Gradient(double[] at)
        {
            var gradient = new double[at.Length];
            energy.Gradient(at, gradient);
            return gradient;
        }

        var (builder, product) = (new MatrixBuilder(lambda.Length), new double[lambda.Length]);
        energy.AddHessian(lambda, builder);
        builder.Build().Multiply(direction, product);
        var slope = Numeric.Derivative(x => [energy.Value(x)], lambda, direction)[0];
        Assert.Equal(slope, Vectors.Dot(Gradient(lambda), direction), 1e-7);
        Numeric.AssertClose(Numeric.Derivative(Gradient, lambda, direction), product, 1e-7);
    }

    [Theory]
    [InlineData("cube")]
    [InlineData("tetrahedron")]
    [InlineData("sheared plane")]
    [InlineData("rolled sheet")]
    public void AMetricThatHasItsTargetAnglesDoesNotChange(string name)
    {
        var sheet = Meshes.Grid(12, 12);
        var mesh = name switch
        {
            "cube" => Meshes.Cube(2) with { Cones = Meshes.CubeCorners(2) },
            "tetrahedron" =>
                Meshes.Tetrahedron() with { Cones = Enumerable.Range(0, 4).ToDictionary(v => v, _ => Math.PI) },
            "sheared plane" =>
                sheet.Jittered(0.02, 1, inPlane: true).Moved(p => p with { X = p.X + (4 * p.Y) }).Triangulated(2),
            _ => sheet.Moved(p => new Vec3(Math.Cos(4 * p.X), Math.Sin(4 * p.X), (0.1 * p.Y) + (2 * p.X)))
                .Triangulated(3),
        };
        var solver = new MetricSolver(mesh.Plan(), default);
        var lambda = solver.Conformal();
        Assert.All(solver.IsometricSteps(lambda).Take(3), energy => Assert.InRange(energy, 0, 1e-15));
        Numeric.AssertClose(solver.Space.Reference, lambda, 1e-9);

        var (map, refiner) = solver.Map(lambda);
        Assert.Empty(refiner.InvertedFaces());
        Assert.InRange(map.ToUvMesh().Distortion().Distortion, 0, 1e-12);
    }

    [Fact]
    public void NewtonLowersTheEnergyToOneMinimumFromAnyStart()
    {
        var solver = new MetricSolver(Meshes.Bump(6).Plan(), default);
        var (plain, noisy) = (solver.Conformal(), Numeric.Noisy(solver.Space.Reference, 1.5, seed: 1));
        solver.Projection.Apply(noisy);
        var energies = solver.IsometricSteps(plain).ToList();
        Assert.Equal(energies.OrderDescending(), energies);
        Assert.InRange(energies.Count, 2, 10);
        Assert.Equal(1, solver.IsometricSteps(noisy).Last() / energies[^1], 1e-3);
    }
}
