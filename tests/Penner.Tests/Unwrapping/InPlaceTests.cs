using Penner.Core.Analysis;
using Penner.Core.Input;
using Penner.Core.Optimization;
using Penner.Core.Placing;
using Penner.Core.Unwrapping;
using Penner.Core.Writing;
using Penner.Tests.Support;

namespace Penner.Tests.Unwrapping;

/// <summary>Unwrapping a part of an island.</summary>
public class InPlaceTests
{
    private static readonly UnwrapOptions InPlace = new() { Placement = Placement.InPlace };
    private static readonly TestMesh Sheet = Meshes.Bump(10);

    private static readonly Dictionary<string, Func<Vec3, bool>> Selections = new()
    {
        ["middle"] = p => p is { X: > 0.2 and < 0.8, Y: > 0.2 and < 0.8 },
        ["half"] = p => p.X < 0.5,
        ["frame"] = p => p is not { X: > 0.3 and < 0.7, Y: > 0.3 and < 0.7 },
        ["all"] = _ => true,
    };

    public static TheoryData<string, bool> Cases => new()
    {
        { "middle", false }, { "middle", true }, { "half", false }, { "half", true },
        { "frame", false }, { "all", false }, { "all", true },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheSelectionRelaxesAndNothingTearsOrTurnsOver(string selection, bool mirrored)
    {
        var input = Select(Sheet, selection, Crooked(mirrored));
        var check = UvCheck.Run(input, InPlace);
        var (before, after) = (Whole(input, input.CornerUvs), Whole(input, check.Result.CornerUvs));
        Assert.Equal((1, mirrored ? 1 : 0, 0.0), (after.Islands, after.MirroredIslands, after.FlippedShare));
        Assert.Equal(("", 0), (check.Warnings, check.Added));
        Assert.InRange(after.Distortion, 0, 0.9 * before.Distortion);
        AssertUnselectedStay(input, check.Result);
    }

    [Theory]
    [InlineData(Objective.Isometric, true)]
    [InlineData(Objective.Isometric, false)]
    [InlineData(Objective.Conformal, true)]
    public void AFoldInsideTheSelectionIsUndone(Objective objective, bool polish)
    {
        var input = Select(Sheet, "middle", v => v == 60 ? new Vec2(0.9, 0.1) : Crooked(false)(v));
        var result = UvCheck.Run(input, InPlace with { Objective = objective, Polish = polish }).Result;
        Assert.NotEqual(0, Whole(input, input.CornerUvs).FlippedShare);
        Assert.Equal((1, 0.0), (Whole(input, result.CornerUvs).Islands, Whole(input, result.CornerUvs).FlippedShare));
        AssertUnselectedStay(input, result);
    }

    [Fact]
    public void TheIslandsAreThoseOfTheUvsWhateverIsMarked()
    {
        var marked = Sheet with { IsSeam = (a, b) => a % 11 == 4 && b % 11 == 4, Cones = new() { [61] = Math.PI } };
        var input = Select(marked, "middle", Crooked(false));
        Assert.Equal(1, Whole(input, UvCheck.Run(input, InPlace).Result.CornerUvs).Islands);

        var ball = Meshes.Ball(6).Input();
        ball = ball with { CornerUvs = UvCheck.Run(ball).Result.CornerUvs };
        bool[] some = [.. Enumerable.Range(0, ball.FaceCount).Select(face => face < 100)];
        var relaxed = UvCheck.Run(ball with { FaceSelected = some }, InPlace).Result.CornerUvs;
        Assert.Equal(UvBorders.Find(ball, null), UvBorders.Find(ball with { CornerUvs = relaxed }, null));
    }

    [Fact]
    public void ASplitMeshIsHeldTogetherByWelding()
    {
        var split = Sheet.Split();
        var input = Select(split, "middle", v => Crooked(false)(Array.IndexOf(Sheet.Points, split.Points[v])));
        Assert.Equal(
            UvCheck.Run(Select(Sheet, "middle", Crooked(false)), InPlace).Result.CornerUvs,
            UvCheck.Run(input, InPlace with { Weld = true }).Result.CornerUvs);
    }

    [Fact]
    public void WithoutUvsThereIsNothingToRelax()
    {
        foreach (var input in new[] { Sheet.Input(), Select(Sheet, "middle", _ => default) })
        {
            var check = UvCheck.Run(input, InPlace);
            Assert.Equal(IslandStatus.Failed, Assert.Single(check.Result.Islands).Status);
            Assert.Contains("Unwrap it first", check.Warnings);
        }
    }

    [Fact]
    public void OnlyATearWithoutASeamIsWarnedOf()
    {
        var seamed = Sheet with { IsSeam = (a, b) => a % 11 == 5 && b % 11 == 5 };
        Assert.Contains("In Place", UvCheck.Run(Select(Sheet, "half", Crooked(false))).Warnings);
        Assert.Equal("", UvCheck.Run(Select(seamed, "half", Crooked(false))).Warnings);
        Assert.Equal("", UvCheck.Run(Select(Sheet, "half", _ => default)).Warnings);
    }

    private static Func<int, Vec2> Crooked(bool mirrored)
    {
        var points = Sheet.Jittered(0.02, 1).Points;
        return v => new Vec2((float)(mirrored ? 1 - points[v].X : points[v].X), (float)points[v].Y);
    }

    private static MeshInput Select(TestMesh mesh, string selection, Func<int, Vec2> uv)
    {
        var (input, others) = (mesh.Input(), mesh.Without(Selections[selection]).Faces);
        return input with
        {
            CornerUvs = [.. input.CornerVertices.Select(uv)],
            FaceSelected = Array.ConvertAll(mesh.Faces, face => !others.Contains(face)),
        };
    }

    private static UvAnalysis Whole(MeshInput input, Vec2[] uvs) =>
        UvAnalyzer.Run(input with { CornerUvs = uvs, FaceSelected = [] });

    private static void AssertUnselectedStay(MeshInput input, UnwrapResult result) => Assert.All(
        input.FaceOfCorners().Index().Where(corner => !input.IsSelected(corner.Item)),
        corner => Assert.Equal(input.CornerUvs[corner.Index], result.CornerUvs[corner.Index]));
}
