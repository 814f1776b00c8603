using Penner.Core.Metric;

namespace Penner.Core.Preparation;

/// <summary>Tells an island's outline from its holes, and which borders run straight between their corners.</summary>
public sealed class BorderPlan
{
    /// <param name="marks">Per vertex, as <see cref="ConeMarks"/> gives them.</param>
    /// <param name="straight">Marked borders, and the outline, are straight between their corners.</param>
    public BorderPlan(Island island, double[] marks, bool straight)
    {
        var origin = island.Mesh.Origin;
        var loops = island.Mesh.BorderLoops();
        if (loops.Count == 0)
        {
            return;
        }

        bool IsMarked(int[] loop) => straight && loop.Any(h => marks[origin[h]] != 0);
        bool IsFixed(int[] loop) => IsMarked(loop) && loop.All(h => marks[origin[h]] != AngleConstraints.Free);
        bool ClosesAsHole(int[] loop) =>
            Math.Abs(loop.Where(h => marks[origin[h]] > 0).Sum(h => Math.PI - marks[origin[h]]) + Math.Tau) < 1e-6;

        // Corners that cannot close around a hole make their border an outline.
        Outlines = loops.FindAll(loop => IsFixed(loop) && !ClosesAsHole(loop));
        if (Outlines.Count == 0)
        {
            Outlines = [loops.Count == 1 ? loops[0] : loops.MaxBy(loop => Outwardness(island, loop))!];
        }

        Holes = loops.FindAll(loop => !Outlines.Contains(loop));
        StraightHoles = Holes.FindAll(IsMarked);
        var onHoles = Holes.SelectMany(loop => loop).Count(h => marks[origin[h]] != 0);
        HasStraightOutline = straight && marks.Count(mark => mark != 0) > onHoles;
    }

    public List<int[]> Outlines { get; } = [];

    public List<int[]> Holes { get; } = [];

    public List<int[]> StraightHoles { get; } = [];

    /// <summary>Without a corner or a cone to turn it, an outline cannot be straight.</summary>
    public bool HasStraightOutline { get; }

    /// <summary>A hole can be longer than the outline, but it turns the other way.</summary>
    private static double Outwardness(Island island, int[] loop)
    {
        var (length, turning) = (0.0, 0.0);
        foreach (var h in loop)
        {
            length += island.Shape.Lengths[island.Mesh.Edge[h]];
            turning += Math.PI - island.BorderAngle(h);
        }

        return length * (1.02 + Math.Clamp(turning / Math.Tau, -1, 1));
    }
}
