using Penner.Core.Flattening;
using Penner.Core.Mapping;
using Penner.Core.Metric;
using Penner.Tests.Support;

namespace Penner.Tests.Mapping;

public class MapTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void RefinementLeavesNoFlipKeepsTheAnglesAndIsSmallerThanTheOverlay(int seed)
    {
        var plan = (seed % 3) switch
        {
            0 => (Meshes.Ball(4) with { Cones = Meshes.CubeCorners(4) }).Plan(),
            1 => (Meshes.Torus(10, 8) with { Cones = new() { [3] = Math.PI, [47] = 3 * Math.PI } }).Plan(),
            _ => (Meshes.Bump(8) with { Cones = new() { [0] = 1, [8] = 1, [76] = Math.PI - 2 } })
                .Plan(straightBorder: true),
        };
        var solver = new MetricSolver(plan, default);
        var lambda = Numeric.Noisy(solver.Space.Reference, 2, seed);
        solver.Projection.Apply(lambda);
        var (map, refiner) = solver.Map(lambda);
        Assert.NotEmpty(refiner.InvertedFaces());

        Assert.True(refiner.Refine());
        var refined = map.ToUvMesh();
        var faces = plan.Island.Mesh.FaceCount;
        Assert.Equal(0, refined.CountInverted());
        Assert.InRange(plan.AngleError(map), 0, 1e-9);
        var overlaid = new Overlay(solver.Space, lambda).FullTriangleCount(faces);
        Assert.InRange(refined.Count, faces + 1, (faces + overlaid) / 2);
        Assert.Equal(1, Enumerable.Range(0, refined.Count).Sum(refined.RestArea), 1e-9);
    }

    [Fact]
    public void AFewMoreVerticesRelieveNearlyFlatFacesAndKeepTheAngles()
    {
        var plan = (Meshes.Ball(4) with { Cones = Meshes.CubeCorners(4) }).Plan();
        var solver = new MetricSolver(plan, default);
        var lambda = Numeric.Noisy(solver.Space.Reference, 2, seed: 3);
        solver.Projection.Apply(lambda);
        var (map, refiner) = solver.Map(lambda);
        Assert.True(refiner.Refine());
        var (distortion, splits) = (map.ToUvMesh().Distortion().Distortion, map.SplitCount);

        refiner.RelieveStretch();
        Assert.InRange(map.SplitCount - splits, 1, 20);
        Assert.InRange(map.ToUvMesh().Distortion().Distortion, 0, 0.9 * distortion);
        Assert.Equal(0, map.ToUvMesh().CountInverted());
        Assert.InRange(plan.AngleError(map), 0, 1e-9);
    }

    [Fact]
    public void TranslationsCloseAroundFacesAndMakeUpTheChangeOfShear()
    {
        var space = Meshes.Torus(5, 4).Space();
        var (mesh, from) = (space.Input, space.InputLambda);
        var to = Numeric.Noisy(from, 1, seed: 1);
        var translations = new Translations(mesh, from, to);
        for (var h = 0; h < mesh.HalfedgeCount; h++)
        {
            var edge = mesh.Edge[h];
            var change = new DecoratedMesh(mesh, to).Shear(edge) - new DecoratedMesh(mesh, from).Shear(edge);
            Assert.Equal(change, translations.Tau(h) + translations.Tau(mesh.Twin[h]), 1e-10);
            Assert.Equal(0, Enumerable.Range(h / 3 * 3, 3).Sum(translations.Tau), 1e-10);
        }
    }

    [Fact]
    public void AConformalResultOnDelaunayInputNeedsNoTranslation()
    {
        var solver = new MetricSolver(Meshes.Bump(6, height: 0.1).Plan(), default);
        var space = solver.Space;
        var translations = new Translations(space.Base.Mesh, space.Reference, solver.Conformal());
        Assert.All(Enumerable.Range(0, space.Input.HalfedgeCount), h => Assert.Equal(0, translations.Tau(h), 1e-10));
    }

    [Fact]
    public void TheTwoDiagonalsOfARectangleCrossInTheMiddle()
    {
        var space = Meshes.Grid(1, 1).Space();
        var diagonal = space.Input.Edge[Array.FindIndex(space.Input.Twin, twin => twin >= 0)];
        double[] lambda = [.. space.Reference];
        lambda[diagonal] += 0.1;
        var crossing = Assert.Single(new Overlay(space, lambda).Crossings(diagonal).ToArray());
        Numeric.AssertClose([0, 0.5, 0], [crossing.LogRatio, crossing.Position.X, crossing.Position.Y], 1e-12);
    }
}
