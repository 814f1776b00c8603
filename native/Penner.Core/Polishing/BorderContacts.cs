using Penner.Core.Mapping;
using Penner.Core.Topology;

namespace Penner.Core.Polishing;

/// <summary>A point of the border that has to be outside a side.</summary>
internal readonly record struct BorderContact(int Point, int Side);

/// <summary>
/// Finds where the border of a flip-free map has run into the map, or is about to. Where nothing overlaps, each loop
/// has a void to itself, so a point can only rest against a side of its own loop.
/// </summary>
internal sealed class BorderContacts(Triangulation mesh, Vec2[] uvs, FlatBorder border)
{
    // An overlap whose way out lies beyond so many other sides is no shallow one.
    private const int MostSidesPassed = 50;

    // Of a side's length: how far outside a point to look for a face over it, with a probe that fits into a slit.
    private const double ProbeStep = 1e-6;
    private const double ProbeWidth = 1e-3;

    // Of a side's length: a point this near to the end of a notch would leave one side of it through the other.
    private const double NotchReach = 0.25;

    // The points that lie inside a face, and the sides of the tips that pierce other parts.
    private readonly HashSet<int> covered = [];
    private readonly HashSet<int> retreating = [];

    /// <summary>The contacts of points that are inside the map.</summary>
    /// <param name="coveredFaces">Those that lie under the border.</param>
    public List<BorderContact> Broken(int[] coveredFaces)
    {
        var (contacts, led) = (new List<BorderContact>(), new HashSet<int>());
        foreach (var cover in Covers(coveredFaces))
        {
            if (WayOut(cover) is var side and >= 0)
            {
                contacts.Add(new(cover.Point, side));
                led.Add(cover.Point);
            }
        }

        // Slender parts can cross with no point inside either.
        var crossed = Crossed(border.SidesOf(coveredFaces));
        foreach (var (side, other) in crossed)
        {
            BorderContact[] ends =
            [
                new(mesh.Origin[side], other), new(mesh.Tip(side), other),
                new(mesh.Origin[other], side), new(mesh.Tip(other), side),
            ];
            if (Array.FindAll(ends, IsBehind) is var behind && !behind.Any(end => led.Contains(end.Point)))
            {
                contacts.Add(behind.MaxBy(end => border.Clearance(end.Point, end.Side)));
            }
        }

        var piercings = new Piercings(mesh, border, crossed).Find();
        retreating.UnionWith(piercings.SelectMany(piercing => piercing.Tip));
        return [.. contacts.Distinct().Where(contact => !HindersRetreat(contact)), .. piercings.SelectMany(WaysBack)];
    }

    /// <summary>A point that is led out at the end of a notch has to clear the notch's other side too.</summary>
    public IEnumerable<BorderContact> InNotches(List<BorderContact> broken)
    {
        foreach (var (point, side) in broken)
        {
            var isAhead = border.Share(point, side) > 0.5;
            var end = isAhead ? mesh.Tip(side) : mesh.Origin[side];
            var other = isAhead ? border.Leaving(end) : border.Arriving(end);
            var reach = NotchReach * Math.Min(border.Along(side).Length, border.Along(other).Length);
            if ((uvs[point] - uvs[end]).Length < reach && !border.IsEnd(point, other)
                && border.Angle(end) is > Math.PI and < Math.Tau)
            {
                yield return new(point, other);
            }
        }
    }

    /// <summary>The contacts of other points that a move of these sides, which ascend, may well break.</summary>
    public List<BorderContact> Threatened(int[] moving)
    {
        var contacts = new List<BorderContact>();
        foreach (var side in moving)
        {
            foreach (var other in border.Tree.Near(side))
            {
                if (IsAboutToTouch(mesh.Origin[side], other))
                {
                    contacts.Add(new(mesh.Origin[side], other));
                }

                if (IsAboutToTouch(mesh.Origin[other], side) && Array.BinarySearch(moving, other) < 0)
                {
                    contacts.Add(new(mesh.Origin[other], side));
                }
            }
        }

        contacts.RemoveAll(HindersRetreat);
        return contacts;
    }

    private (int Side, int Other)[] Crossed(int[] sides)
    {
        var pairs = new List<(int, int)>();
        foreach (var side in sides)
        {
            foreach (var other in border.Tree.Near(side))
            {
                if (border.AreOnOneLoop(mesh.Origin[side], other) && border.AreCrossed(side, other))
                {
                    pairs.Add((Math.Min(side, other), Math.Max(side, other)));
                }
            }
        }

        return [.. pairs.Distinct()];
    }

    private IEnumerable<BorderContact> WaysBack(Piercing piercing) => piercing.Tip.Skip(1)
        .Select(side => mesh.Origin[side])
        .Select(point => new BorderContact(point, piercing.Entry.MinBy(side => border.Distance(point, side))))
        .Where(contact => !border.IsEnd(contact.Point, contact.Side) && IsBehind(contact));

    private bool HindersRetreat(BorderContact contact) => retreating.Contains(contact.Side)
        != (retreating.Contains(border.Leaving(contact.Point)) && retreating.Contains(border.Arriving(contact.Point)));

    private bool IsBehind(BorderContact contact) => border.Clearance(contact.Point, contact.Side) < 0;

    private bool IsAboutToTouch(int point, int side) => !border.IsEnd(point, side) && border.AreOnOneLoop(point, side)
        && border.Along(side).Cross(uvs[point] - uvs[mesh.Origin[side]]) <= 0
        && border.Distance(point, side) < BorderTree.Reach * border.Along(side).Length
        && !covered.Contains(point) && border.Outward(side).Dot(Outward(point)) < 0;

    private Vec2 Outward(int point) =>
        -Vec2.FromAngle(border.Along(border.Leaving(point)).Angle + (border.Angle(point) / 2));

    /// <summary>The points that lie inside a face. One with over a full turn around it has no outside to ask.</summary>
    private List<(int Point, int Face)> Covers(int[] faces)
    {
        var covers = new List<(int, int)>();
        foreach (var face in faces)
        {
            var shape = Overlaps.Shape(uvs, mesh.Origin, face);
            foreach (var side in border.Tree.Near(shape.Box))
            {
                var point = mesh.Origin[side];
                if (!mesh.Origin.AsSpan(3 * face, 3).Contains(point) && IsUnder(point, shape) && covered.Add(point))
                {
                    covers.Add((point, face));
                }
            }
        }

        return covers;
    }

    private bool IsUnder(int point, in FlatTriangle face)
    {
        var length = ProbeStep * border.Along(border.Leaving(point)).Length;
        var slack = new Vec2(3 * length, 3 * length);
        if (face.Excludes(new Bounds(uvs[point] - slack, uvs[point] + slack)))
        {
            return false;
        }

        var step = length * Outward(point);
        var (near, far) = (uvs[point] + step, uvs[point] + (2 * step));
        var probe = new FlatTriangle(near, far, far + (ProbeWidth * step.Perpendicular), -1);
        return !probe.Excludes(face, 0) && !face.Excludes(probe, 0) && border.Angle(point) < Math.Tau;
    }

    /// <summary>The nearest side that faces the point, found through the layer that covers it; or -1.</summary>
    private int WayOut((int Point, int Face) cover)
    {
        var (point, outward) = (cover.Point, Outward(cover.Point));
        var (queue, seen) = (new PriorityQueue<int, double>(), new HashSet<int>());
        void Enter(int face)
        {
            for (var h = seen.Add(face) ? 3 * face : int.MaxValue; h < (3 * face) + 3; h++)
            {
                if (!border.IsEnd(point, h))
                {
                    queue.Enqueue(h, border.Distance(point, h));
                }
            }
        }

        Enter(cover.Face);
        for (var passed = 0; passed <= MostSidesPassed && queue.TryDequeue(out var h, out _);)
        {
            if (mesh.Twin[h] >= 0)
            {
                Enter(mesh.Twin[h] / 3);
            }
            else if (border.AreOnOneLoop(point, h) && border.Outward(h).Dot(outward) < 0 && IsBehind(new(point, h)))
            {
                return h;
            }
            else
            {
                passed++;
            }
        }

        return -1;
    }
}
