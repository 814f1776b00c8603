using System.Collections.Concurrent;
using System.Globalization;
using Penner.Tests.Support;
using Xunit.Abstractions;

namespace Penner.Tests.Unwrapping;

/// <summary>The guarantee on generated meshes. PENNER_RANDOM_MESHES sets how many.</summary>
public class RandomMeshTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(2434)] // A vertex from across a seam divides a sliver.
    [InlineData(3756)] // Untangling the fan of a hole unwinds a cone.
    [InlineData(4433)] // A slit does not open a pocket.
    [InlineData(5699)] // Polish lets go of a marked corner on a free outline.
    public void ARareCaseHolds(int seed)
    {
        var test = new RandomCase(seed);
        Assert.Null(test.Fault(test.Mesh.Unwrap(test.Options)));
    }

    [Fact]
    public void EveryMeshUnwrapsWithItsAnglesAndNoFlip()
    {
        var asked = Environment.GetEnvironmentVariable("PENNER_RANDOM_MESHES") ?? "300";
        var count = int.Parse(asked, CultureInfo.InvariantCulture);
        var outcomes = new ConcurrentBag<(int Seed, string? Fault, bool HasCones, bool IsRefined)>();
        Parallel.For(0, count, seed =>
        {
            var test = new RandomCase(seed);
            var check = test.Mesh.Unwrap(test.Options);
            outcomes.Add((seed, test.Fault(check), test.Mesh.Cones.Count > 0, check.Added > 0));
        });
        var (withCones, refined) = (outcomes.Count(o => o.HasCones), outcomes.Count(o => o.IsRefined));
        output.WriteLine($"{count} meshes, {withCones} with cones, {refined} refined");
        Assert.Empty(outcomes.Where(o => o.Fault is not null).Select(o => $"{o.Seed}: {o.Fault}").Order());
    }
}
