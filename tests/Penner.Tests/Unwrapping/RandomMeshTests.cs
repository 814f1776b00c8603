using System.Collections.Concurrent;
using System.Globalization;
using Penner.Tests.Support;
using Xunit.Abstractions;

namespace Penner.Tests.Unwrapping;

/// <summary>The guarantee on generated meshes. PENNER_RANDOM_MESHES sets how many.</summary>
public class RandomMeshTests(ITestOutputHelper output)
{
    [Fact]
    public void EveryMeshUnwrapsWithItsAnglesAndNoFlip()
    {
        var count = int.Parse(Environment.GetEnvironmentVariable("PENNER_RANDOM_MESHES") ?? "300", CultureInfo.InvariantCulture);
        var outcomes = new ConcurrentBag<(int Seed, string? Fault, bool HasCones, bool IsRefined)>();
        Parallel.For(0, count, seed =>
        {
            var test = new RandomCase(seed);
            var check = test.Mesh.Unwrap(test.Options);
            outcomes.Add((seed, test.Fault(check), test.Mesh.Cones.Count > 0, check.Added > 0));
        });
        output.WriteLine($"{count} meshes, {outcomes.Count(o => o.HasCones)} with cones, {outcomes.Count(o => o.IsRefined)} refined");
        Assert.Empty(outcomes.Where(o => o.Fault is not null).Select(o => $"{o.Seed}: {o.Fault}").Order());
    }
}
