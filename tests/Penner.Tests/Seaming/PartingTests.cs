using Penner.Core.Mapping;
using Penner.Core.Unwrapping;
using Penner.Tests.Support;

namespace Penner.Tests.Seaming;

public class PartingTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ASeamlessMapIsPartedWhereItOverlapsAndStaysSeamless(bool polish)
    {
        var check = Meshes.Slab(holes: 4).Triangulated(1).Jittered(0.06, 2)
            .Unwrap(new() { Seams = Seams.Seamless, Polish = polish });
        Vec2[] corners = [.. check.Triangles.SelectMany(t => t).Select(corner => corner.Uv)];
        Assert.InRange(check.Result.Islands.Length, 2, 20);
        Assert.Empty(Overlaps.Find(corners, [.. Enumerable.Range(0, corners.Length)]));
        Assert.Equal(0, check.Flipped);
        Assert.InRange(check.SeamMismatch, 0, 1e-3);
    }
}
