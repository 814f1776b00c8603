using Penner.Tests.Support;

namespace Penner.Tests.Unwrapping;

/// <summary>Islands that stretch a lot whatever is done.</summary>
public class HardMeshTests
{
    [Theory]
    [InlineData(3, 60)]
    [InlineData(8, 400)]
    public void ACableTooLongForUvsIsCutOpenAndSaysSo(int segments, int rows)
    {
        var check = Meshes.CappedTube(segments, rows, 2000).Triangulated(1).Jittered(0.05, 1).Unwrap();
        Assert.Equal((0, 0), (check.Flipped, check.Added));
        Assert.Contains(check.Result.Notices, notice => notice.Text.Contains("cut open", StringComparison.Ordinal));
    }
}
