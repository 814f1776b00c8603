using Penner.Core.Linear;
using Penner.Core.Mapping;
using Penner.Core.Polishing;
using Penner.Core.Topology;
using Penner.Tests.Support;

namespace Penner.Tests.Polishing;

public class PolishTests
{
    [Fact]
    public void TheDirichletGradientAndHessianMatchFiniteDifferences()
    {
        // An enlarged map has no direction of negative curvature to project away.
        var mesh = Sheet(scale: 2, noise: 0.05);
        AssertGradient(default(SymmetricDirichlet), mesh);
        var energy = new UvEnergy(mesh, Polisher.AreaWeights(mesh));
        int[] Side(int point, int corner) => [point, mesh.Triangles[Triangulation.Next(corner)]];
        int[] pairs = [.. mesh.Triangles.SelectMany(Side)];
        var system = new BlockSystem(Vectors.Filled(mesh.Uvs.Length, true), pairs);
        int[] offsets = [.. pairs.Chunk(2).Select(pair => system.Offset(pair[0], pair[1]))];
        energy.Differentiate(default(SymmetricDirichlet), mesh.Uvs, new Vec2[mesh.Uvs.Length], system, offsets);

        var direction = Numeric.Noisy(new double[2 * mesh.Uvs.Length], 1, seed: 3);
        var product = new double[direction.Length];
        system.Matrix.Multiply(direction, product);
        double[] GradientAt(double[] x) => Gradient(energy, default(SymmetricDirichlet), x);
        Numeric.AssertClose(Numeric.Derivative(GradientAt, Flat(mesh.Uvs), direction), product, 1e-6);
    }

    [Fact]
    public void ABoldStepRestoresAShrunkenSheetAtOnce()
    {
        var mesh = Sheet(scale: 0.05, noise: 0);
        var energy = new UvEnergy(mesh, Polisher.AreaWeights(mesh));
        var newton = new UvNewton(energy, new ConstraintForces([], mesh.Uvs), mesh.Uvs, null, default);
        var rest = mesh with { Uvs = [.. mesh.Uvs] };
        newton.Step(new SymmetricDirichlet(IsBold: true));
        Assert.Equal(energy.Value(default(SymmetricDirichlet), mesh.Uvs), newton.Energy);
        Assert.InRange(newton.Energy, -1e-12, 1e-9 * energy.Value(default(SymmetricDirichlet), rest.Uvs));
    }

    [Fact]
    public void TheUntanglingGradientMatchesFiniteDifferencesOnInvertedTriangles()
    {
        var mesh = Sheet(scale: 1, noise: 0.3);
        Assert.True(mesh.CountInverted() > 0);
        AssertGradient(new SmoothedDistortion(1), mesh);
    }

    [Theory]
    [InlineData(ConstraintKind.Linear)]
    [InlineData(ConstraintKind.Length)]
    [InlineData(ConstraintKind.Angle)]
    public void AConstraintsGradientMatchesFiniteDifferences(ConstraintKind kind)
    {
        var constraint = new UvConstraint(kind, new(0, 1), new(2, 3), 0.3, 2)
        {
            FirstWeight = new(1, 2),
            SecondWeight = new(-3, 1),
        };
        var (at, direction) = (Numeric.Noisy(new double[8], 1, seed: 1), Numeric.Noisy(new double[8], 1, seed: 2));
        var (_, byFirst, bySecond) = constraint.At(Points(at));
        Assert.Equal(
            Numeric.Derivative(x => [constraint.At(Points(x)).Residual], at, direction)[0],
            byFirst.Dot(constraint.First.In(Points(direction))) + bySecond.Dot(constraint.Second.In(Points(direction))),
            1e-7);
    }

    [Fact]
    public void AFlatSheetIsUntangledAndPolishedBackToItself()
    {
        var mesh = Sheet(scale: 1, noise: 0.3);
        Assert.True(new Untangler(mesh, null).Run());
        new Polisher(mesh, Polisher.AreaWeights(mesh)).Run();
        Assert.InRange(mesh.Distortion().Distortion, 0, 1e-9);
    }

    [Fact]
    public void TuttesMapOfALongTubeDoesNotCollapse()
    {
        var island = Meshes.CappedTube(8, 300, 100).Triangulated(1).Island();
        var uvs = Tutte.Embed(island.Mesh, island.Shape.Lengths)!;
        var mesh = new UvMesh(uvs, island.Mesh.Origin, island.Shape.Corners, new int[island.Mesh.FaceCount]);
        Assert.InRange(Enumerable.Range(0, mesh.Count).Min(mesh.Height), 1e-9, 1);
    }

    [Theory]
    [InlineData("bump")]
    [InlineData("cones")]
    [InlineData("deep cup")]
    public void PolishLowersThePapersDistortionAndAddsNoVertex(string name)
    {
        var mesh = name switch
        {
            "bump" => Meshes.Bump(10),
            "cones" => Meshes.Ball(5).Jittered(0.04, 1) with { Cones = Meshes.CubeCorners(5) },
            _ => Meshes.CappedTube(10, 12, 3).Jittered(0.05, 1),
        };
        var (paper, polished) = (mesh.Unwrap(new() { Polish = false }), mesh.Unwrap());
        Assert.Equal((0, 0, 0), (paper.Flipped, polished.Flipped, polished.Added));
        Assert.InRange(polished.Distortion, 0, paper.Distortion);
    }

    [Fact]
    public void TheResultDoesNotDependOnTheThreads()
    {
        var mesh = Meshes.Bump(60) with { IsSeam = (a, b) => a % 61 == 7 && b % 61 == 7 };
        Vec2[] UvsWith(int threads) => mesh.Unwrap(new() { Threads = threads }).Result.CornerUvs;
        Assert.Equal(UvsWith(1), UvsWith(5));
    }

    [Fact]
    public void ASymmetricIslandIsSymmetricWhateverItsDiagonals()
    {
        var mesh = Meshes.Grid(
            6, 6, (s, t) => new Vec3(s - 0.5, 0.8 * Math.Sin(Math.PI * s) * Math.Sin(2.5 * t), 1.3 * t));
        var uvs = mesh.Unwrap().Triangles.SelectMany(t => t).DistinctBy(c => c.Vertex)
            .ToDictionary(c => c.Vertex, c => c.Uv);
        var middle = uvs.Values.Average(uv => uv.X);
        Assert.All(uvs, entry =>
        {
            var partner = uvs[entry.Key + 6 - (2 * (entry.Key % 7))];
            Assert.InRange((new Vec2((2 * middle) - partner.X, partner.Y) - entry.Value).Length, 0, 0.01);
        });
    }

    private static UvMesh Sheet(double scale, double noise)
    {
        var island = Meshes.Grid(4, 4).Jittered(0.05, 1, inPlane: true).Island();
        var uvs = Flat([.. island.Positions.Select(p => scale * new Vec2(p.X, p.Y))]);
        var noisy = Points(Numeric.Noisy(uvs, noise, seed: 2));
        return new UvMesh(noisy, island.Mesh.Origin, island.Shape.Corners, new int[island.Mesh.FaceCount]);
    }

    private static void AssertGradient<TDensity>(TDensity density, UvMesh mesh)
        where TDensity : struct, IDensity
    {
        var energy = new UvEnergy(mesh, Polisher.AreaWeights(mesh));
        var direction = Numeric.Noisy(new double[2 * mesh.Uvs.Length], 1, seed: 3);
        var expected = Numeric.Derivative(x => [energy.Value(density, Points(x))], Flat(mesh.Uvs), direction)[0];
        Assert.Equal(1, Vectors.Dot(Gradient(energy, density, Flat(mesh.Uvs)), direction) / expected, 1e-6);
    }

    private static double[] Gradient<TDensity>(UvEnergy energy, TDensity density, double[] at)
        where TDensity : struct, IDensity
    {
        var gradient = new Vec2[at.Length / 2];
        energy.Differentiate(density, Points(at), gradient, null, []);
        return Flat(gradient);
    }

    private static double[] Flat(Vec2[] points) => [.. points.SelectMany(point => new[] { point.X, point.Y })];

    private static Vec2[] Points(double[] flat) => [.. flat.Chunk(2).Select(pair => new Vec2(pair[0], pair[1]))];
}
