using Penner.Core.Analysis;
using Penner.Core.Input;
using Penner.Tests.Support;

namespace Penner.Tests.Analysis;

public class UvAnalyzerTests
{
    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(4, 1, 0)]
    [InlineData(-4, 1, 1)]
    [InlineData(2, 2, 0)]
    public void AnAffineMapHasItsClosedFormStretch(double width, double aspect, int mirrored)
    {
        var analysis = UvAnalyzer.Run(Mapped(Meshes.Grid(4, 4), (p, _) => new Vec2(width * p.X, p.Y)), aspect);
        var ratio = Math.Abs(width) * aspect;
        Assert.Equal((1, mirrored), (analysis.Islands, analysis.MirroredIslands));
        Assert.Equal((2 * (ratio + (1 / ratio))) - 4, analysis.Distortion, 1e-9);
        Assert.Equal(Math.Abs(width), analysis.Coverage, 1e-9);
        Assert.All(
            [analysis.MeanStretch, analysis.StretchP99, analysis.MaxStretch, analysis.Faces[5].Stretch],
            stretch => Assert.Equal(Math.Sqrt(ratio), stretch, 1e-6));
        Assert.Equal(1, analysis.Histogram.Sum(), 1e-9);
        Assert.Equal((0, 0), (analysis.FlippedShare, analysis.OverlapShare));
    }

    [Fact]
    public void AMoebiusMapHasScaleFactorsAndNoResidual()
    {
        var inverted = Mapped(Meshes.Grid(6, 6), (p, _) => new Vec2(1, 0).Over(new Vec2(p.X + 1, p.Y + 1)));
        var faces = UvAnalyzer.Run(inverted).Faces;
        Assert.All(faces, face => Assert.Equal(0, face.ScaleResidual, 1e-8));
        Assert.True(faces[0].ScaleFactor > 0.3 && faces[^1].ScaleFactor < -0.3);
    }

    [Fact]
    public void IslandsFollowTheUvsAndNotTheSeams()
    {
        var mesh = Meshes.Grid(3, 1) with { IsSeam = (_, _) => true };
        var analysis = UvAnalyzer.Run(Mapped(mesh, (p, face) => new Vec2(p.X - (face == 2 ? 2.0 / 3 : 0), p.Y)));
        Assert.Equal([0, 0, 1], analysis.Faces.Select(face => face.Island));
        Assert.Equal([true, false, true], analysis.Faces.Select(face => face.Overlapping));
        Assert.Equal(2.0 / 3, analysis.OverlapShare, 1e-9);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.75)]
    [InlineData(double.NaN)]
    public void AFoldedCollapsedOrUndefinedFaceIsFlipped(double end)
    {
        var analysis = UvAnalyzer.Run(Mapped(Meshes.Grid(4, 1), (p, _) => new Vec2(p.X == 1 ? end : p.X, p.Y)));
        Assert.Equal([false, false, false, true], analysis.Faces.Select(face => face.Flipped));
        Assert.Equal(0.25, analysis.FlippedShare, 1e-9);
        Assert.Equal(0, analysis.Distortion, 1e-9);
    }

    [Fact]
    public void AFaceWoundAgainstItsNeighboursIsNotFlipped()
    {
        var mesh = Meshes.Grid(3, 3);
        Array.Reverse(mesh.Faces[4]);
        var analysis = UvAnalyzer.Run(Mapped(mesh, (p, _) => new Vec2(p.X, p.Y)));
        Assert.Equal((1, 0), (analysis.Islands, analysis.FlippedShare));
    }

    [Fact]
    public void UnselectedFacesAreLeftOut()
    {
        var collapsed = Mapped(Meshes.Grid(2, 1), (_, _) => default);
        var analysis = UvAnalyzer.Run(collapsed with { FaceSelected = [true, false] });
        Assert.Equal([(0, true), (-1, false)], analysis.Faces.Select(face => (face.Island, face.Flipped)));
        Assert.Equal(double.PositiveInfinity, analysis.Distortion);
        Assert.Equal(1, analysis.Histogram[^1]);
    }

    private static MeshInput Mapped(TestMesh mesh, Func<Vec3, int, Vec2> uv) => mesh.Input() with
    {
        CornerUvs = [.. mesh.Faces.SelectMany((vertices, face) => vertices.Select(v => uv(mesh.Points[v], face)))],
    };
}
