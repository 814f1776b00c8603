using Penner.Core.Topology;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Mapping;

/// <summary>The input triangles with straight sides, as a metric draws them.</summary>
/// <param name="Lambda">Per edge: 2 ln of its length.</param>
/// <param name="Angles">Per corner. A triangle is inverted if one of them lies outside (0, π).</param>
public sealed record Chords(double[] Lambda, double[] Angles);

/// <summary>Unfolds triangles into the plane, face by face, never across a cut while there is another way.</summary>
public sealed class Layout
{
    /// <param name="cuts">Per edge. It may stop short of the last edges, which are then not cut.</param>
    public Layout(Triangulation mesh, Chords chords, bool[] cuts)
    {
        Corners = new Vec2[mesh.HalfedgeCount];
        Directions = new double[mesh.HalfedgeCount];
        var placed = new bool[mesh.FaceCount];
        var (open, acrossCuts) = (new Queue<int>(), new Queue<int>());
        Place(0, default, 0);
        while (open.TryDequeue(out var h) || acrossCuts.TryDequeue(out h))
        {
            if (!placed[mesh.Twin[h] / 3])
            {
                Place(mesh.Twin[h], Corners[Next(h)], Directions[h] + Math.PI);
            }
        }

        void Place(int h, Vec2 origin, double direction)
        {
            placed[h / 3] = true;
            for (var side = 0; side < 3; side++, h = Next(h))
            {
                var edge = mesh.Edge[h];
                (Corners[h], Directions[h]) = (origin, direction - (Math.Tau * Math.Round(direction / Math.Tau)));
                origin += side < 2 ? Math.Exp(chords.Lambda[edge] / 2) * Vec2.FromAngle(Directions[h]) : default;
                direction = Directions[h] + Math.PI - chords.Angles[Next(h)];
                if (mesh.Twin[h] >= 0 && !placed[mesh.Twin[h] / 3])
                {
                    (edge < cuts.Length && cuts[edge] ? acrossCuts : open).Enqueue(h);
                }
            }
        }
    }

    public Vec2[] Corners { get; }

    /// <summary>Per halfedge. They keep their digits where short edges' positions do not.</summary>
    public double[] Directions { get; }
}
