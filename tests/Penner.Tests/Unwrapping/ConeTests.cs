using Penner.Core.Input;
using Penner.Core.Reporting;
using Penner.Core.Unwrapping;
using Penner.Tests.Support;

namespace Penner.Tests.Unwrapping;

public class ConeTests
{
    private static readonly UnwrapOptions Straight = new() { Boundary = Boundary.Angles };

    [Theory]
    [InlineData("ball")]
    [InlineData("torus")]
    [InlineData("disk")]
    [InlineData("holed ball")]
    public void ConesGetTheirAnglesAndCutsMatch(string name)
    {
        var ball = Meshes.Ball(6) with { Cones = Meshes.CubeCorners(6) };
        var mesh = name switch
        {
            "ball" => ball,
            "torus" => Meshes.Torus(16, 10) with { Cones = new() { [3] = 1.5 * Math.PI, [88] = 2.5 * Math.PI } },
            "disk" => Meshes.Bump(10) with { Cones = new() { [60] = 1.5 * Math.PI, [5] = 2 } },
            _ => ball.Without(p => Math.Abs(p.Z) > 0.95),
        };
        var check = mesh.Unwrap();
        Assert.Equal(0, check.Flipped);
        Assert.InRange(check.SeamMismatch, 0, 1e-4);
        Assert.All(mesh.Cones, cone => Assert.Equal(cone.Value, check.AngleAt(cone.Key), 1e-4));
        Assert.All(check.Result.Islands, island => Assert.InRange(island.AngleError, 0, 1e-9));
    }

    [Fact]
    public void AnOutlineRunsStraightBetweenItsCornersAndAHoleAddsNoCut()
    {
        var mesh = Meshes.Bump(10).Without(p => Math.Abs(p.X - 0.5) + Math.Abs(p.Y - 0.5) < 0.2) with
        {
            Cones = new[] { 0, 10, 110, 120 }.ToDictionary(v => v, _ => Math.PI / 2),
        };
        var check = mesh.Unwrap(Straight);
        Assert.Empty(check.CutSides());
        Assert.All(
            Enumerable.Range(0, 11), v => Assert.Equal(v % 10 == 0 ? Math.PI / 2 : Math.PI, check.AngleAt(v), 1e-4));
    }

    [Fact]
    public void ASeamSharesAConeAmongItsSides()
    {
        var mesh = Meshes.Bump(8) with
        {
            IsSeam = (a, b) => a % 9 == 4 && b % 9 == 4,
            Cones = new() { [40] = 1.5 * Math.PI },
        };
        var check = mesh.Unwrap();
        Assert.Equal(2, check.Result.Islands.Length);
        Assert.Equal(1.5 * Math.PI, check.AngleAt(40), 1e-4);
    }

    [Fact]
    public void FreeConesTakeUpWhatTheOthersLeave()
    {
        var cones = Meshes.CubeCorners(4, MeshInput.FreeCone);
        cones[0] = Math.PI;
        var check = (Meshes.Ball(4) with { Cones = cones }).Unwrap(new() { BalanceCones = false });
        Assert.Equal(Math.PI, check.AngleAt(0), 1e-4);
        Assert.Equal(12 * Math.PI, cones.Keys.Sum(check.AngleAt), 1e-4);
    }

    [Fact]
    public void ConesThatDoNotAddUpAreBalancedOrRefused()
    {
        var mesh = Meshes.Ball(4) with { Cones = Meshes.CubeCorners(4).Skip(1).ToDictionary() };
        var check = mesh.Unwrap();
        Assert.Contains("spreading 90° over 7 marks", check.Warnings);
        Assert.All(mesh.Cones.Keys, v => Assert.Equal(Math.Tau - (4 * Math.PI / 7), check.AngleAt(v), 1e-4));

        var error = Assert.Throws<UnwrapException>(() => mesh.Unwrap(new() { BalanceCones = false }));
        Assert.Matches("630°.*720°: 90° is missing", error.Message);
    }

    [Theory]
    [InlineData(Math.PI)]
    [InlineData(MeshInput.FreeCone)]
    public void TwoConesCannotCloseASphere(double angle)
    {
        var mesh = Meshes.Ball(2) with { Cones = new() { [0] = angle, [9] = angle } };
        Assert.Contains("Mark more cones", Assert.Throws<UnwrapException>(() => mesh.Unwrap()).Message);
    }
}
