using System.Numerics;
using Penner.Core.Metric;
using Penner.Core.Topology;

namespace Penner.Tests.Metric;

public class FaceShapeTests
{
    [Fact]
    public void TheBatchedArcTangentIsRightToTheLastDigits()
    {
        var random = new Random(1);
        double[] edges = [0, 1, Math.Tan(Math.PI / 8), Math.Tan(3 * Math.PI / 8), 1e-300, 1e300];
        var tangents = Enumerable.Range(0, 20_000).Select(_ => Math.Exp(8 - (16 * random.NextDouble())));
        foreach (var x in tangents.Concat(edges))
        {
            Assert.Equal(Math.Atan(x), Batch.Atan(Vector.Create(x))[0], 5e-16 * Math.Atan(x));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(1001)]
    public void AFaceHasTheSameAnglesInABatchAsAlone(int faces)
    {
        var random = new Random(faces);
        double[] Triangle()
        {
            var (a, b, scale) = (1 + random.Next(3), 1.0 + random.Next(3), random.Next(99));
            var c = double.Lerp(Math.Abs(a - b), a + b, 0.01 + (0.98 * random.NextDouble()));
            double[] lambda = [.. new[] { a, b, c }.Select(length => (2 * Math.Log(length)) - (30 * scale))];
            random.Shuffle(lambda);
            return lambda;
        }

        var loose = Triangulation.FromTwins([.. Enumerable.Repeat(-1, 3 * faces)]);
        var mesh = new DecoratedMesh(loose, [.. Enumerable.Range(0, faces).SelectMany(_ => Triangle())]);
        var angles = mesh.CornerAngles(loose.VertexCount);
        Assert.All(angles, (angle, h) => Assert.Equal(mesh.CornerAngle(h), angle, 1e-13));
    }
}
