using Penner.Core.Topology;

namespace Penner.Core.Polishing;

/// <summary>A slender part of a map that has gone right through another.</summary>
/// <param name="Tip">Its sides, from the one that goes in to the one that comes back.</param>
/// <param name="Entry">The sides of the other part through which it has gone in.</param>
internal sealed record Piercing(int[] Tip, int[] Entry);

/// <summary>
/// Finds the parts that pierce others. Where two cross, the nearest ways out of their points contradict each other, so
/// one of them has to go back the way that it came.
/// </summary>
internal sealed class Piercings
{
    // In sides. A longer part could not be drawn back without crushing it.
    private const int LongestTip = 80;

    private readonly Triangulation mesh;
    private readonly FlatBorder border;

    // Per side: those that cross it, in order along it.
    private readonly ILookup<int, int> crossers;

    /// <param name="crossed">The pairs of sides that cross.</param>
    public Piercings(Triangulation mesh, FlatBorder border, (int Side, int Other)[] crossed)
    {
        (this.mesh, this.border) = (mesh, border);
        crossers = crossed.Concat(crossed.Select(pair => (Side: pair.Other, Other: pair.Side)))
            .OrderBy(pair => ShareAt(pair.Side, pair.Other)).ToLookup(pair => pair.Side, pair => pair.Other);
    }

    /// <summary>Of two parts that cross, the shorter one counts as the tip.</summary>
    public List<Piercing> Find()
    {
        var all = crossers.SelectMany(others => others.Select(other => From(others.Key, other))).OfType<Piercing>();
        var (chosen, taken) = (new List<Piercing>(), new HashSet<int>());
        foreach (var piercing in all.OrderBy(piercing => piercing.Tip.Length))
        {
            var (tip, entry) = piercing;
            if (!taken.Overlaps(tip) && !taken.Overlaps(entry) && !tip.Intersect(entry).Any())
            {
                chosen.Add(piercing);
                taken.UnionWith(tip);
            }
        }

        return chosen;
    }

    /// <summary>The piercing whose entry starts at this crossing, or null.</summary>
    private Piercing? From(int side, int other)
    {
        if (!Enters(side, other) || After(side, other).FirstOrDefault() is not { Sides: > 0 } exit
            || Enters(exit.Side, exit.Other))
        {
            return null;
        }

        // In a plain overlap, the other border comes back at its very next crossing.
        var (between, back) = After(exit.Other, exit.Side).Index()
            .FirstOrDefault(later => later.Item.Side == other && later.Item.Other == side);
        return between > 0 ? new([.. Along(exit.Other).Take(back.Sides)], [.. Along(side).Take(exit.Sides)]) : null;
    }

    /// <summary>The crossings that follow one along the border, and over how many sides they do.</summary>
    private IEnumerable<(int Side, int Other, int Sides)> After(int first, int firstOther)
    {
        var (sides, hasPassed) = (0, false);
        foreach (var side in Along(first).Take(LongestTip))
        {
            sides++;
            foreach (var other in crossers[side])
            {
                if (hasPassed)
                {
                    yield return (side, other, sides);
                }

                hasPassed |= other == firstOther;
            }
        }
    }

    private IEnumerable<int> Along(int first)
    {
        var side = first;
        do
        {
            yield return side;
            side = border.Leaving(mesh.Tip(side));
        }
        while (side != first);
    }

    private bool Enters(int side, int other) => border.Clearance(mesh.Origin[side], other) > 0;

    private double ShareAt(int side, int other)
    {
        var (start, end) = (border.Clearance(mesh.Origin[side], other), border.Clearance(mesh.Tip(side), other));
        return start / (start - end);
    }
}
