using Penner.Core.Flattening;
using Penner.Core.Mapping;
using Penner.Tests.Support;

namespace Penner.Tests.Polishing;

public class OverlapRelaxerTests
{
    private const int Cells = 16;

    private static readonly TestMesh Saddle =
        Meshes.Grid(Cells, Cells, (s, t) => new Vec3(s, t, 1.5 * (s - 0.5) * (t - 0.5)));

    [Theory]
    [InlineData("saddle slit from its border")]
    [InlineData("bump slit inside")]
    [InlineData("rough saddle")]
    public void TheSidesOfASlitComeApartForAboutTheStretchOfNoSlit(string name)
    {
        var mesh = name switch
        {
            "saddle slit from its border" => Slit(Saddle, 0, Cells / 2),
            "bump slit inside" => Slit(Meshes.Bump(Cells), 4, Cells - 4),
            _ => Slit(Saddle, 0, Cells / 2).Jittered(0.015, 3).Triangulated(3),
        };

        // The slit sewn up is one map with no overlap. A gap between its sides costs a little more.
        var sewn = (mesh with { IsSeam = (_, _) => false }).Unwrap();
        Assert.InRange(Relaxed(mesh).Distortion, 0, 1.1 * sewn.Distortion);
    }

    [Fact]
    public void ARingThatIsALittleTooLongBendsOpen() => Assert.InRange(Relaxed(Ramp(1.01)).Distortion, 0, 0.001);

    [Theory]
    [InlineData(1.15, 1.15)]
    [InlineData(1.12, 1.3)]
    public void TheCrossedEndsOfARibbonComeApart(double firstEnd, double lastEnd)
    {
        var ribbon = Meshes.Grid(120, 2, (s, t) =>
        {
            var u = double.Lerp(-firstEnd, lastEnd, s);
            var (middle, along) = (new Vec2(u * u, u * ((u * u) - 1)), new Vec2(2 * u, (3 * u * u) - 1));
            var point = middle + (0.06 * (t - 0.5) / along.Length * along.Perpendicular);
            return new Vec3(point.X, point.Y, u / 50);
        });
        Assert.InRange(Relaxed(ribbon).Distortion, 0, 0.01);
    }

    [Fact]
    public void ADeepOverlapKeepsItsLeastStretchAndIsWarnedOf()
    {
        var (mesh, check) = (Ramp(1.5), Ramp(1.5).Unwrap());
        Assert.Contains("overlaps itself", check.Warnings, StringComparison.Ordinal);
        Assert.Equal(LeastStretch(mesh).Distortion().Distortion, check.Distortion, 1e-6);
    }

    /// <summary>Unwraps a mesh whose least stretch overlaps, and checks that this ends with no cut.</summary>
    private static UvCheck Relaxed(TestMesh mesh)
    {
        var (least, check) = (LeastStretch(mesh), mesh.Unwrap());
        Assert.NotEmpty(Overlaps.Find(least.Uvs, least.Triangles));
        Assert.Equal(("", 0, 0), (check.Warnings, check.Flipped, check.Overlapping));
        Assert.Equal(least.Uvs.Length, check.Result.CornerUvs.Distinct().Count());
        return check;
    }

    private static UvMesh LeastStretch(TestMesh mesh) => DefaultMap.Of(mesh.Island(), default)!.ToUvMesh();

    /// <summary>With a seam along a part of its middle row.</summary>
    private static TestMesh Slit(TestMesh grid, int firstColumn, int lastColumn)
    {
        bool IsOnSlit(int vertex) =>
            vertex - (Cells / 2 * (Cells + 1)) is var column && column >= firstColumn && column <= lastColumn;
        return grid with { IsSeam = (a, b) => IsOnSlit(a) && IsOnSlit(b) };
    }

    private static TestMesh Ramp(double turns) => Meshes.Grid(60, 3, (s, t) =>
        new Vec3((2 + t) * Math.Cos(Math.Tau * turns * s), (2 + t) * Math.Sin(Math.Tau * turns * s), s / 4));
}
