using Penner.Core.Topology;
using Penner.Tests.Support;

namespace Penner.Tests.Topology;

public class MinimumCutTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void NoPartitionIsCheaper(int seed)
    {
        var (mesh, random) = (Meshes.Grid(3, 2).Island().Mesh, new Random(seed));
        var costs = Array.ConvertAll(mesh.HalfedgeOf, _ => random.NextDouble());
        int[] sides = [-1, .. new int[mesh.FaceCount - 2], 1];
        double Cost(Func<int, bool> isNear) => mesh.HalfedgeOf
            .Where(h => mesh.Twin[h] >= 0 && isNear(h / 3) != isNear(mesh.Twin[h] / 3)).Sum(h => costs[mesh.Edge[h]]);
        var least = Enumerable.Range(0, 1 << (mesh.FaceCount - 2))
            .Min(bits => Cost(face => ((((2 * bits) + 1) >> face) & 1) == 1));
        var found = MinimumCut.Find(mesh, costs, sides, CancellationToken.None);
        Assert.True(found[0] && !found[^1]);
        Assert.Equal(least, Cost(face => found[face]), 1e-8);
    }
}
