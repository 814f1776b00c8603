using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Mapping;

/// <summary>
/// Upright triangles cover each point as often as their outline winds around it. So if no two of its sides meet, and
/// only one of its loops runs counter-clockwise, nothing overlaps, and no inner triangle needs a look.
/// </summary>
internal static class SimpleOutline
{
    // Per side. A comb of long sides would take more pairs than the search among triangles does.
    private const int MostPairs = 200;

    // Straight borders mostly follow the axes, and a sweep along one would meet all of their sides at once.
    private static readonly Vec2 Sweep = Vec2.FromAngle(0.4);

    /// <summary>False if there is an overlap, and also if there may be one.</summary>
    /// <param name="sides">The corners of the triangles at which the sides of the outline start.</param>
    public static bool RulesOutOverlap(Vec2[] uvs, int[] triangles, List<int> sides) =>
        HasOneOuterLoop(uvs, triangles, sides) && !MayTouch(uvs, triangles, sides);

    /// <summary>Whether a side touches one that is not its neighbour. True too if that takes long to tell.</summary>
    private static bool MayTouch(Vec2[] uvs, int[] triangles, List<int> sides)
    {
        var (starts, spans) = (new double[sides.Count], new Side[sides.Count]);
        for (var i = 0; i < spans.Length; i++)
        {
            var (from, to) = (triangles[sides[i]], triangles[Next(sides[i])]);
            var (a, b) = (uvs[from].Times(Sweep), uvs[to].Times(Sweep));
            spans[i] = new Side(from, to, new Bounds(a, a).Including(b));
            starts[i] = spans[i].Box.Min.X;
        }

        Array.Sort(starts, spans);
        var pairsLeft = (long)MostPairs * spans.Length;
        for (var i = 0; i < spans.Length; i++)
        {
            ref var one = ref spans[i];
            for (var j = i + 1; j < spans.Length && starts[j] <= one.Box.Max.X; j++)
            {
                ref var other = ref spans[j];
                if (--pairsLeft < 0 || (one.Box.Meets(other.Box) && one.To != other.From && one.From != other.To
                    && !IsBeside(uvs, one, other) && !IsBeside(uvs, other, one)))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static bool HasOneOuterLoop(Vec2[] uvs, int[] triangles, List<int> sides)
    {
        var following = new Dictionary<int, int>(sides.Count);
        foreach (var h in sides)
        {
            if (!following.TryAdd(triangles[h], triangles[Next(h)]))
            {
                return false;
            }
        }

        var outerLoops = 0;
        foreach (var h in sides)
        {
            var (start, area, length) = (triangles[h], 0.0, 0);
            for (var point = start; following.Remove(point, out var next); point = next, length++)
            {
                area += Vec2.DoubleArea(uvs[start], uvs[point], uvs[next]);
            }

            outerLoops += length > 0 && !(area < 0) ? 1 : 0;
        }

        return outerLoops == 1;
    }

    private static bool IsBeside(Vec2[] uvs, in Side line, in Side other)
    {
        var (from, to) = (uvs[line.From], uvs[line.To]);
        return Vec2.DoubleArea(from, to, uvs[other.From]) * Vec2.DoubleArea(from, to, uvs[other.To]) > 0;
    }

    private readonly record struct Side(int From, int To, Bounds Box);
}
