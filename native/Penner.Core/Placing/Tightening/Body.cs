using System.Runtime.Intrinsics;

namespace Penner.Core.Placing.Tightening;

/// <summary>Eight discs, each around one <see cref="Lanes"/> of probes.</summary>
internal readonly record struct Discs(Lanes Centres, Vector256<float> Radii);

/// <summary>
/// A shape that can tell quickly how deep it lies in another: its outline's probes are looked up in the other's
/// distance field, and the other's probes in its own.
/// </summary>
internal sealed class Body
{
    // Of the fineness: how far the probes' outline may stray from the exact one.
    private const double Straying = 0.04;

    // Of the gap. Outlines that cross with probes this close have a probe inside the gap.
    private const double LeastSpacing = 1.7;

    // In tiles. Along a thick part, probes are needed only so that its depth in a neighbour is felt.
    private const double MostSpacing = 0.06;

    /// <param name="outline">Around the origin, about which the body turns.</param>
    /// <param name="area">In any unit that all bodies share.</param>
    /// <param name="gap">What other bodies keep from it.</param>
    /// <param name="fineness">The length beside which its errors should be small.</param>
    public Body(Segment[] outline, double area, Freedom freedom, double gap, double fineness, double cell)
    {
        (Outline, Area, Freedom) = (outline, area, freedom);
        var grain = Straying * fineness;
        Field = new DistanceField(Polyline.Simplify(outline, grain / 4), cell, gap + fineness);
        (Core, CoreRadius) = Field.LargestDisc();

        // The outlines of a stack lie on each other.
        Segment[] steps = [.. Polyline.Simplify(outline, grain).SelectMany(segment => Steps(segment, gap))
            .DistinctBy(step => (Math.Round(step.From.X / grain), Math.Round(step.From.Y / grain)))];
        var probes = Array.ConvertAll(steps, step => step.From);
        Probes = [.. probes.Chunk(Lanes.Count).Select(Lanes.Of)];
        Discs = [.. steps.Chunk(Lanes.Count).Select(DiscAround).Chunk(Lanes.Count).Select(discs => new Discs(
            Lanes.Of(Array.ConvertAll(discs, disc => disc.Centre)),
            Lanes.Numbers(Array.ConvertAll(discs, disc => disc.Radius), 0)))];

        var hull = ConvexHull.Of(probes, [.. Enumerable.Range(0, probes.Length).Select(probe => (probe, probe))]);
        Segment[] sides = [.. hull.Select((corner, i) => new Segment(corner, hull[(i + 1) % hull.Length]))];
        Hull = [.. Polyline.Simplify(sides, grain).Select(side => side.From).Chunk(Lanes.Count)
            .Select(chunk => Lanes.Of([.. chunk, .. Enumerable.Repeat(chunk[0], Lanes.Count - chunk.Length)]))];
        Radius = Math.Max(gap, hull.Max(corner => corner.Length));
    }

    /// <summary>The exact one.</summary>
    public Segment[] Outline { get; }

    public Freedom Freedom { get; }

    public DistanceField Field { get; }

    public Lanes[] Probes { get; }

    public Discs[] Discs { get; }

    public Lanes[] Hull { get; }

    public double Area { get; }

    public double Radius { get; }

    /// <summary>The centre of the largest disc inside it.</summary>
    public Vec2 Core { get; }

    public double CoreRadius { get; }

    /// <summary>Where two bodies cross, the thinner one has a probe in the thicker.</summary>
    private IEnumerable<Segment> Steps(Segment segment, double gap)
    {
        var length = (segment.To - segment.From).Length;
        var along = length > 0 ? (segment.To - segment.From) / length : default;
        for (var passed = 0.0; ;)
        {
            var (spacing, here) = (MostSpacing, segment.From + (passed * along));
            bool IsThick() => Field.At(here + (spacing / 2 * (along + along.Perpendicular))) < -spacing / 3;
            while (spacing > LeastSpacing * gap && length - passed > LeastSpacing * gap && !IsThick())
            {
                spacing /= 1.5;
            }

            var steps = Math.Ceiling((length - passed) / Math.Max(spacing, LeastSpacing * gap));
            if (steps <= 1)
            {
                yield return new Segment(here, segment.To);
                yield break;
            }

            passed += (length - passed) / steps;
            yield return new Segment(here, segment.From + (passed * along));
        }
    }

    private static (Vec2 Centre, double Radius) DiscAround(Segment[] steps)
    {
        Vec2[] points = [.. steps.Select(step => step.From), .. steps.Select(step => step.To)];
        var box = Bounds.Of(points, new Vec2(1, 0));
        var centre = (box.Min + box.Max) / 2;
        return (centre, points.Max(point => (point - centre).Length));
    }
}
