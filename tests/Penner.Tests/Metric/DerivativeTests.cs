using Penner.Core.Flattening;
using Penner.Core.Linear;
using Penner.Core.Metric;
using Penner.Tests.Support;

namespace Penner.Tests.Metric;

public class DerivativeTests
{
    public static TheoryData<string> Surfaces => ["closed", "free border", "straight border"];

    [Fact]
    public void AnAngleHasTheCotangentDerivative()
    {
        double[] lambda = [2 * Math.Log(4), 2 * Math.Log(5), 2 * Math.Log(6)];
        var shape = new TriangleShape(lambda[0], lambda[1], lambda[2]);
        double[] formula =
            [(shape.Cotangent(1) + shape.Cotangent(2)) / 2, -shape.Cotangent(2) / 2, -shape.Cotangent(1) / 2];
        double[][] axes = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
        Numeric.AssertClose([0.403162, -0.062994, -0.340168], formula, 1e-6);
        static double[] Angle(double[] x) => [new TriangleShape(x[0], x[1], x[2]).Angle(0)];
        Numeric.AssertClose(formula, axes.Select(axis => Numeric.Derivative(Angle, lambda, axis)[0]), 1e-8);
    }

    [Theory]
    [MemberData(nameof(Surfaces))]
    public void TheJacobianThroughTheFlipsMatchesFiniteDifferences(string surface)
    {
        var constraints = Constraints(surface);
        var angles = new LinearizedAngles(constraints);
        var lambda = Numeric.Noisy(constraints.Space.Reference, 2, seed: 1);
        var direction = Numeric.Noisy(new double[lambda.Length], 1, seed: 2);
        var expected = Numeric.Derivative(x => Errors(angles, x), lambda, direction);

        angles.At(lambda);
        var actual = new double[constraints.Count];
        angles.Jacobian.ForEach(entry => actual[entry.Row] += entry.Value * direction[entry.Coordinate]);
        Assert.NotEqual(constraints.Space.Decorate(lambda).Mesh.Origin, angles.Delaunay.Mesh.Origin);
        Numeric.AssertClose(expected, actual, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Surfaces))]
    public void TheLaplacianIsTheDerivativeByScaleFactors(string surface)
    {
        var constraints = Constraints(surface);
        var angles = new LinearizedAngles(constraints);
        var lambda = Numeric.Noisy(constraints.Space.Reference, 2, seed: 3);
        var factors = Numeric.Noisy(new double[constraints.Count], 1, seed: 4);
        var direction = new double[lambda.Length];
        constraints.Space.Scale(direction, Array.ConvertAll(constraints.RowOf, row => row < 0 ? 0 : -factors[row]));
        var expected = Numeric.Derivative(x => Errors(angles, x), lambda, direction);

        angles.At(lambda);
        var actual = new double[constraints.Count];
        constraints.Laplacian(angles.Delaunay.Mesh, new MatrixBuilder(constraints.Count)).Multiply(factors, actual);
        Numeric.AssertClose(expected, actual, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Surfaces))]
    public void TheProjectionMeetsTheAnglesFromAnyCoordinates(string surface)
    {
        var constraints = Constraints(surface);
        var lambda = Numeric.Noisy(constraints.Space.Reference, 5, seed: 5);
        new ConformalProjection(constraints).Apply(lambda);
        Assert.InRange(Vectors.Largest(Errors(new LinearizedAngles(constraints), lambda)), 0, 1e-10);
    }

    private static double[] Errors(LinearizedAngles angles, double[] lambda)
    {
        angles.At(lambda);
        return angles.Errors;
    }

    private static AngleConstraints Constraints(string surface)
    {
        var corners = new[] { 0, 5, 30, 35 }.ToDictionary(v => v, _ => Math.PI / 2);
        var plan = surface switch
        {
            "closed" => (Meshes.Torus(6, 5) with { Cones = new() { [3] = Math.PI, [17] = 3 * Math.PI } }).Plan(),
            "free border" => Meshes.Bump(5).Plan(),
            _ => (Meshes.Bump(5) with { Cones = corners }).Plan(straightBorder: true),
        };
        return new MetricSolver(plan, default).Projection.Constraints;
    }
}
