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
    // Of a side's length: a point this near may well go through it in the next step.
    private const double Reach = 0.5;

    // An overlap whose way out lies beyond so many other sides is no shallow one.
    private const int MostSidesPassed = 50;

    // Of a side's length: how far outside a point to look for a face over it, with a probe that fits into a slit.
    private const double ProbeStep = 1e-6;
    private const double ProbeWidth = 1e-3;

    /// <param name="coveredFaces">Those that lie under the border.</param>
    public BorderContact[] Find(IEnumerable<int> coveredFaces)
    {
        var covers = Covers(coveredFaces);
        var contacts = covers.Select(cover => new BorderContact(cover.Point, WayOut(cover)))
            .Where(contact => contact.Side >= 0).ToList();
        var led = contacts.Select(contact => contact.Point).ToHashSet();
        var covered = covers.Select(cover => cover.Point).ToHashSet();
        foreach (var (side, other) in border.NearPairs(Reach / 2))
        {
            ReadOnlySpan<BorderContact> ends =
            [
                new(mesh.Origin[side], other), new(mesh.Tip(side), other),
                new(mesh.Origin[other], side), new(mesh.Tip(other), side),
            ];
            foreach (var end in ends)
            {
                if (IsAboutToTouch(end) && !covered.Contains(end.Point))
                {
                    contacts.Add(end);
                }
            }

            // Slender parts can cross with no point inside either.
            if (border.AreCrossed(side, other) && Array.FindAll([.. ends], IsBehind) is var behind
                && !behind.Any(end => led.Contains(end.Point)))
            {
                contacts.Add(behind.MaxBy(end => border.Clearance(end.Point, end.Side)));
            }
        }

        return [.. contacts.Distinct()];
    }

    private bool IsBehind(BorderContact contact) => border.Clearance(contact.Point, contact.Side) < 0;

    private bool IsAboutToTouch(BorderContact contact) => !border.IsEnd(contact.Point, contact.Side)
        && border.Distance(contact.Point, contact.Side) < Reach * border.Along(contact.Side).Length
        && border.Clearance(contact.Point, contact.Side) >= 0
        && border.Outward(contact.Side).Dot(Outward(contact.Point)) < 0;

    private Vec2 Outward(int point) =>
        -Vec2.FromAngle(border.Along(border.Leaving(point)).Angle + (border.Angle(point) / 2));

    /// <summary>The points that lie inside a face. One with over a full turn around it has no outside to ask.</summary>
    private List<(int Point, int Face)> Covers(IEnumerable<int> faces)
    {
        Vec2 Corner(int face, int corner) => uvs[mesh.Origin[(3 * face) + corner]];
        var tree = new TriangleTree(
            [.. faces.Select(face => new FlatTriangle(Corner(face, 0), Corner(face, 1), Corner(face, 2), face))], 0);
        var covers = new List<(int, int)>();
        foreach (var point in border.Points.Where(point => tree.MayCover(uvs[point])))
        {
            var step = ProbeStep * border.Along(border.Leaving(point)).Length * Outward(point);
            var (near, far) = (uvs[point] + step, uvs[point] + (2 * step));
            if (tree.FirstOverlap(new FlatTriangle(near, far, far + (ProbeWidth * step.Perpendicular), -1))
                    is var face and >= 0
                && border.Angle(point) < Math.Tau && !mesh.Origin.AsSpan(3 * face, 3).Contains(point))
            {
                covers.Add((point, face));
            }
        }

        return covers;
    }

    /// <summary>The nearest side that faces the point, found through the layer that covers it; or -1.</summary>
    private int WayOut((int Point, int Face) cover)
    {
        var (point, outward) = (cover.Point, Outward(cover.Point));
        var (queue, seen) = (new PriorityQueue<int, double>(), new HashSet<int>());
        void Enter(int face)
        {
            foreach (var h in seen.Add(face) ? Enumerable.Range(3 * face, 3).Where(h => !border.IsEnd(point, h)) : [])
            {
                queue.Enqueue(h, border.Distance(point, h));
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
