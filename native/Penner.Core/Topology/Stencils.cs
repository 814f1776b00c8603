using System.Runtime.InteropServices;

namespace Penner.Core.Topology;

/// <summary>Points that are weighted sums of earlier ones, after some that are given.</summary>
public sealed class Stencils(int givenCount)
{
    private readonly List<(int Point, int Source, double Weight)> terms = [];

    public int Count { get; private set; } = givenCount;

    /// <summary>Appends points, and returns the number of the first.</summary>
    public int Append(int count) => (Count += count) - count;

    /// <summary>The source must have all its own terms by now.</summary>
    public void Add(int point, int source, double weight)
    {
        if (weight != 0)
        {
            terms.Add((point, source, weight));
        }
    }

    public Vec3[] Apply(Vec3[] given)
    {
        var points = new Vec3[Count];
        given.CopyTo(points, 0);
        foreach (var (point, source, weight) in CollectionsMarshal.AsSpan(terms))
        {
            points[point] += weight * points[source];
        }

        return points;
    }

    public void Apply(Vec2[] given, Vec2[] points)
    {
        Array.Clear(points);
        given.CopyTo(points, 0);
        foreach (var (point, source, weight) in CollectionsMarshal.AsSpan(terms))
        {
            points[point] += weight * points[source];
        }
    }

    /// <summary>The chain rule, in place: the first entries become the gradient by the given points.</summary>
    public void PullBack(Vec2[] gradient)
    {
        var all = CollectionsMarshal.AsSpan(terms);
        for (var i = all.Length - 1; i >= 0; i--)
        {
            gradient[all[i].Source] += all[i].Weight * gradient[all[i].Point];
        }
    }
}
