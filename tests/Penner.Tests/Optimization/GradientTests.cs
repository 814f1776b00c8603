using Penner.Core.Linear;
using Penner.Core.Metric;
using Penner.Core.Optimization;
using Penner.Tests.Support;

namespace Penner.Tests.Optimization;

public class GradientTests
{
    private static readonly PennerSpace Space = Meshes.Bump(4).Jittered(0.05, 1).Space();

    [Theory]
    [InlineData("log length", 1)]
    [InlineData("p = 2.5", 1)]
    [InlineData("p = 16", 1)]
    [InlineData("scale residual", 1)]
    [InlineData("log scale", 1)]
    [InlineData("log area", 0.2)]
    [InlineData("log area", 2)]
    [InlineData("true Dirichlet", 0.1)]
    public void EachGradientMatchesFiniteDifferences(string name, double reach)
    {
        var energy = Energy(name);
        var (lambda, direction) = (Numeric.Noisy(Space.Reference, reach, 2), Direction(Space.Dimension));
        var expected = Numeric.Derivative(x => [energy.Value(x)], lambda, direction)[0];
        Assert.Equal(1, Vectors.Dot(Gradient(energy, lambda), direction) / expected, 1e-6);
    }

    [Theory]
    [InlineData("log length")]
    [InlineData("log area")]
    [InlineData("true Dirichlet")]
    public void EachModelIsTheHessianAtRest(string name)
    {
        var (energy, direction) = ((INewtonEnergy)Energy(name), Direction(Space.Dimension));
        var rest = energy is TrueDirichlet ? Space.InputLambda : Space.Reference;
        var (builder, product) = (new MatrixBuilder(rest.Length), new double[rest.Length]);
        energy.AddHessian(rest, builder);
        builder.Build().Multiply(direction, product);
        Numeric.AssertClose(Numeric.Derivative(x => Gradient(energy, x), rest, direction), product, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Problems.Kinds), MemberType = typeof(Problems))]
    public void ShearCoordinatesDifferentiateThroughTheProjection(string kind)
    {
        var problem = Problems.Of(kind);
        var (energy, chart) = (new LogLength(problem.Space), new ShearChart(problem.Projection.Constraints));
        var (lambda, move) = (problem.NoisyMetric(1), Direction(chart.Size));
        var (reduced, change) = (new double[chart.Size], new double[lambda.Length]);
        Assert.True(chart.Reduce(lambda, Gradient(energy, lambda), reduced));
        chart.Lift(move, change);

        // A tangent is what the projection leaves alone.
        Numeric.AssertClose(change, Numeric.Derivative(problem.Projected, lambda, change, 1e-5), 1e-5);
        var expected = Numeric.Derivative(x => [energy.Value(problem.Projected(x))], lambda, change, 1e-5)[0];
        Assert.Equal(expected, Vectors.Dot(reduced, move), 1e-6);
    }

    [Fact]
    public void LoopRotationsDifferentiateThroughFlips()
    {
        var space = Meshes.Torus(7, 5).Jittered(0.05, 1).Space();
        var loops = new LoopRotations(new AngleConstraints(space, Vectors.Filled(35, Math.Tau)));
        var (lambda, direction) = (Numeric.Noisy(space.Reference, 2, 2), Direction(space.Dimension));
        double[] Turns(double[] at)
        {
            loops.At(at);
            return loops.Turns;
        }

        var expected = Numeric.Derivative(Turns, lambda, direction);
        loops.At(lambda);
        var rates = loops.Jacobian.GroupBy(entry => entry.Row).OrderBy(row => row.Key)
            .Select(row => row.Sum(entry => entry.Value * direction[entry.Coordinate]));
        Assert.Equal(2, loops.Count);
        Numeric.AssertClose(expected, rates, 1e-6);
    }

    private static IEnergy Energy(string name)
    {
        static double Importance(int face) => 1 + (face % 3);
        return name switch
        {
            "log length" => new LogLength(Space, 2, Importance),
            "p = 2.5" => new LogLength(Space, 2.5, Importance),
            "p = 16" => new LogLength(Space, 16, Importance),
            "scale residual" => new ScaleResidual(Space, Importance),
            "log scale" => new LogScale(Space),
            "log area" => new LogArea(Space, Importance),
            _ => new TrueDirichlet(Space),
        };
    }

    private static double[] Direction(int size) => Numeric.Noisy(new double[size], 1, seed: 3);

    private static double[] Gradient(IEnergy energy, double[] lambda)
    {
        var gradient = new double[lambda.Length];
        energy.Gradient(lambda, gradient);
        return gradient;
    }
}
