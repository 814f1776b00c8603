using Penner.Core.Linear;
using Penner.Core.Topology;

namespace Penner.Core.Polishing;

/// <summary>
/// The springs that push a border out of its map. A point's springs start soft and stiffen for as long as it stays
/// inside, so a wrong guess at its way out does little harm before it is corrected.
/// </summary>
internal sealed class ContactSprings(Triangulation mesh, Vec2[] uvs, FlatBorder border)
{
    // In units of the surface's own stiffness. Firmer springs crush faces between contacts that disagree.
    private const double FirstFirmness = 0.4;
    private const double RestartFirmness = 1;
    private const double MostFirmness = 50;
    private const double Growth = 2.5;

    // A spring gives a little, so it aims at a gap: this share of the sides' length, or this angle.
    private const double Gap = 0.04;

    // Per side's length of depth. The shallow ends of an overlap are the surest, and close it like a zip.
    private const double DepthSoftening = 10;
    private const double AgreedDepthSoftening = 2;

    // The cosine within which neighbours that are led the same way agree. Three in a row are no wrong guess.
    private const double Agreement = 0.8;

    // The tip of a slit that is this nearly shut may pass a full turn in the next step.
    private const double NearlyShut = 1.75 * Math.PI;

    private readonly double[] firmness = Vectors.Filled(uvs.Length, FirstFirmness);
    private HashSet<int> agreed = [];

    /// <summary>Stiffens the springs of the points that are still inside, and tells how far each has to go.</summary>
    /// <param name="coveredSides">Those of the faces that lie under the border.</param>
    public List<(int Point, double Depth)> Stiffen(List<BorderContact> broken, int[] coveredSides)
    {
        var (inside, pushed) = (new List<(int, double)>(), new HashSet<int>());
        agreed = Agreed(broken);
        foreach (var (point, side) in broken)
        {
            // A deep way out that no neighbour shares is seldom the one that the point will take.
            var spacing = Spacing(point, side);
            var depth = (Gap * spacing) - border.Clearance(point, side);
            depth = agreed.Contains(point) ? depth : Math.Min(depth, spacing);
            inside.AddRange([(point, depth), (mesh.Origin[side], depth), (mesh.Tip(side), depth)]);
            pushed.Add(point);
        }

        foreach (var tip in Tips(coveredSides, Math.Tau))
        {
            inside.Add((tip, (border.Angle(tip) - Math.Tau + Gap) * border.Along(border.Leaving(tip)).Length));
            pushed.Add(tip);
        }

        foreach (var point in pushed)
        {
            firmness[point] = Math.Min(Growth * firmness[point], MostFirmness);
        }

        return inside;
    }

    /// <summary>The springs of these contacts, and of the slits that end at these sides.</summary>
    public UvConstraint[] At(List<BorderContact> contacts, int[] sides) =>
        [.. contacts.Select(KeepingOut), .. Tips(sides, NearlyShut).Select(KeepingOpen)];

    public void Soften() => Array.Fill(firmness, RestartFirmness);

    private HashSet<int> Agreed(List<BorderContact> broken)
    {
        var (ways, found) = (new Dictionary<int, Vec2>(), new HashSet<int>());
        broken.ForEach(contact => ways[contact.Point] = border.Outward(contact.Side));
        foreach (var (point, way) in ways)
        {
            var (behind, ahead) = (mesh.Origin[border.Arriving(point)], mesh.Tip(border.Leaving(point)));
            if (Math.Min(ways.GetValueOrDefault(behind).Dot(way), ways.GetValueOrDefault(ahead).Dot(way)) > Agreement)
            {
                found.UnionWith([behind, point, ahead]);
            }
        }

        return found;
    }

    private IEnumerable<int> Tips(int[] sides, double leastAngle) => sides.Select(side => mesh.Origin[side])
        .Union(sides.Select(mesh.Tip)).Where(point => border.Angle(point) > leastAngle);

    private double Spacing(int point, int side) => (border.Along(side).Length
        + border.Along(border.Leaving(point)).Length + border.Along(border.Arriving(point)).Length) / 3;

    private UvConstraint KeepingOut(BorderContact contact)
    {
        var (point, side) = contact;
        var (from, outward, spacing) = (mesh.Origin[side], border.Outward(side), Spacing(point, side));
        var depth = Math.Max(0, -border.Clearance(point, side)) / spacing;
        var softening = agreed.Contains(point) ? AgreedDepthSoftening : DepthSoftening;
        return new(ConstraintKind.Linear, new(from, point), new(from, mesh.Tip(side)), Gap * spacing, spacing)
        {
            FirstWeight = outward,
            SecondWeight = -border.Share(point, side) * outward,
            IsLowerBound = true,
            Firmness = firmness[point] / (1 + (softening * depth)),
        };
    }

    private UvConstraint KeepingOpen(int tip)
    {
        var (behind, ahead) = (mesh.Origin[border.Arriving(tip)], mesh.Tip(border.Leaving(tip)));
        return new(ConstraintKind.Angle, new(tip, behind), new(tip, ahead), Gap, 1)
        {
            Near = Math.Tau - border.Angle(tip),
            IsLowerBound = true,
            Firmness = firmness[tip],
        };
    }
}
