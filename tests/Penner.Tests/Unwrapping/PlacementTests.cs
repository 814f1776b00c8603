using Penner.Core.Input;
using Penner.Core.Mapping;
using Penner.Core.Placing;
using Penner.Core.Reporting;
using Penner.Core.Unwrapping;
using Penner.Core.Writing;
using Penner.Tests.Support;

namespace Penner.Tests.Unwrapping;

/// <summary>Old UVs and pins, together with the options that they interact with.</summary>
public class PlacementTests
{
    private static readonly TestMesh Halves = Meshes.Bump(8) with { IsSeam = (a, b) => a % 9 == 2 && b % 9 == 2 };

    [Fact]
    public void PackedIslandsAvoidPinnedOnes()
    {
        var corners = UvCheck.Run(WithOldUvs(Halves, p => new Vec2(p.X, p.Y) / 2, pins: [0, 72])).Result.CornerUvs;
        Assert.Empty(Overlaps.Find(corners, Halves.Input().TriangleCorners));
    }

    [Theory]
    [InlineData(0.2, true)]
    [InlineData(0.7, false)]
    public void OthersTakeThePinnedDensityOrItIsSaidThatTheyCannot(double scale, bool fits)
    {
        var sheets = Meshes.Grid(2, 2).With(Meshes.Grid(2, 2).Moved(p => p + new Vec3(2, 0, 0)));
        var check = UvCheck.Run(WithOldUvs(sheets, p => scale * new Vec2(p.X, p.Y), pins: [0, 8]));
        var ratio = check.Triangles[8..].Sum(UvCheck.UvArea) / check.Triangles[..8].Sum(UvCheck.UvArea);
        Assert.Equal(fits, Math.Abs(ratio - 1) < 1e-4);
        Assert.Equal(!fits, check.Result.Notices.Any(notice => notice.Text.Contains("pinned ones' texel density")));
    }

    [Theory]
    [InlineData(Seams.Matched)]
    [InlineData(Seams.Seamless)]
    public void SeamsStillMatchWhereIslandsKeepTheirPlaceAndPinsAreWarnedOf(Seams seams)
    {
        var options = new UnwrapOptions { Seams = seams, Placement = Placement.Keep };
        Assert.InRange(UvCheck.Run(WithOldUvs(Halves, p => new(p.X, p.Y)), options).SeamMismatch, 0, 1e-4);
        Assert.Contains("pins", UvCheck.Run(WithOldUvs(Halves, p => new(p.X, p.Y), pins: [0, 72]), options).Warnings);
    }

    [Fact]
    public void AnIslandKeepsThePlaceOfItsMirroredOldUvs()
    {
        var input = WithOldUvs(Meshes.Grid(4, 4, (s, t) => new Vec3(0.5 * s, 0.4 * t, 0)), p => new(0.5 - p.X, p.Y));
        var corners = UvCheck.Run(input, new() { Placement = Placement.Keep }).Triangles.SelectMany(t => t);
        Assert.All(corners, c => Assert.InRange((c.Uv - new Vec2(c.Position.X, c.Position.Y)).Length, 0, 1e-6));
    }

    [Fact]
    public void TwoPinsInOnePlaceAreNamedAsTheCause() =>
        Assert.Contains("pins", UvCheck.Run(WithOldUvs(Meshes.Bump(8), _ => default, pins: [0, 80])).Warnings);

    [Fact]
    public void AFixedOutlineFollowsTheCutsOfAnUnwrapWithCones()
    {
        var input = (Meshes.Ball(4) with { Cones = Meshes.CubeCorners(4) }).Input();
        var unwrapped = UvCheck.Run(input).Result.CornerUvs;
        var bent = Array.ConvertAll(unwrapped, uv => uv with { X = uv.X + (0.1 * uv.Y * uv.Y) });
        var check = UvCheck.Run(input with { CornerUvs = bent }, new() { Boundary = Boundary.Fixed });
        Assert.Equal((IslandStatus.Unwrapped, 0), (Assert.Single(check.Result.Islands).Status, check.Flipped));
    }

    [Fact]
    public void ASeamSharesTheConeOfAWeldedVertex()
    {
        int[] original = [.. Halves.Faces.SelectMany(face => face)];
        var soup = new TestMesh(
            Array.ConvertAll(original, v => Halves.Points[v]), [.. Enumerable.Range(0, original.Length).Chunk(4)])
        {
            IsSeam = (a, b) => Halves.IsSeam(original[a], original[b]),
            Cones = new() { [Array.IndexOf(original, 38)] = 1.5 * Math.PI },
        };
        var check = soup.Unwrap(new() { Weld = true });
        Assert.Equal(1.5 * Math.PI, original.Index().Where(v => v.Item == 38).Sum(v => check.AngleAt(v.Index)), 1e-4);
    }

    [Fact]
    public void ARectangleRefusesAConeThatItCannotCarry()
    {
        var mesh = Meshes.Bump(8) with { Cones = new() { [40] = 1.5 * Math.PI } };
        var error = Assert.Throws<UnwrapException>(() => mesh.Unwrap(new() { Boundary = Boundary.Rectangle }));
        Assert.Contains("'RECTANGLE'", error.Message);
    }

    private static MeshInput WithOldUvs(TestMesh mesh, Func<Vec3, Vec2> uv, int[]? pins = null)
    {
        var input = mesh.Input();
        CornerMarks Pin(int corner) => pins?.Contains(input.CornerVertices[corner]) == true ? CornerMarks.Pinned : 0;
        return input with
        {
            CornerUvs = Array.ConvertAll(input.CornerVertices, vertex => uv(mesh.Points[vertex])),
            CornerMarks = [.. input.CornerMarks.Select((marks, corner) => marks | Pin(corner))],
        };
    }
}
