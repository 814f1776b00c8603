using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Mapping;

/// <summary>One face with the splits of its sides: a triangle on the surface, and a polygon in the plane.</summary>
/// <param name="leastHeight">A crushed piece lower than this would not survive single precision.</param>
public sealed class FacePolygon(SurfaceMap map, int face, double leastHeight)
{
    // The search for pieces is cubic in the nodes.
    public const int NodeLimit = 400;

    // |F|² / det F is 2 for a similarity. A small piece under this bound is only scaled, which no split cures.
    private const double Crushed = 200;

    private readonly Node[] nodes = map.Outline(face);

    public int NodeCount => nodes.Length;

    /// <summary>The angles between the face's chords, as its present pieces turn them. They can leave (0, π).</summary>
    public double[] ChordAngles()
    {
        var pieces = map.Pieces(face);
        var angles = new double[3];
        for (var i = 0; i < nodes.Length; i++)
        {
            if (nodes[i].Share == 0)
            {
                angles[nodes[i].Halfedge % 3] = AngleAt(pieces, nodes[i]) - Bulge(i);
            }
        }

        return angles;
    }

    /// <summary>
    /// The least distorted pieces that are inverted neither on the surface nor in the plane, or null.
    /// With chord angles, they must also wind as those say: a full turn must not slip from one corner to another.
    /// </summary>
    public Node[]? Triangulate(ReadOnlySpan<double> chordAngles)
    {
        var pieces = BestPieces();
        for (var i = 0; i < nodes.Length && pieces is not null && !chordAngles.IsEmpty; i++)
        {
            if (nodes[i].Share == 0
                && Math.Abs(AngleAt(pieces, nodes[i]) - Bulge(i) - chordAngles[nodes[i].Halfedge % 3]) > Math.PI)
            {
                return null;
            }
        }

        return pieces;
    }

    /// <summary>The shape distortion of a piece; infinite if it is inverted or cannot be stored.</summary>
    public static double Cost(ReadOnlySpan<Vec2> rest, Vec2 a, Vec2 b, Vec2 c, double leastHeight)
    {
        var (trace, determinant) = UvMesh.Stretch(rest, a, b, c);
        var cost = trace / determinant;
        return cost > 0 && (cost < Crushed || UvMesh.Height(a, b, c) > leastHeight) ? cost : double.PositiveInfinity;
    }

    private double AngleAt(Node[] pieces, Node corner) =>
        Enumerable.Range(0, pieces.Length).Where(i => pieces[i] == corner).Sum(i => map.Angle(pieces, i));

    /// <summary>How much wider the polygon is at a corner than the chords are.</summary>
    private double Bulge(int index)
    {
        var (apex, h) = (Uv(index), nodes[index].Halfedge);
        var (ahead, behind) = (Uv((index + 1) % nodes.Length), Uv((index + nodes.Length - 1) % nodes.Length));
        return (ahead - apex).AngleTo(map.Chord(h)) + (-map.Chord(Previous(h))).AngleTo(behind - apex);
    }

    private Vec2 Uv(int index) => map.Uvs[nodes[index].Point];

    private Node[]? BestPieces()
    {
        var count = nodes.Length;
        var rest = Array.ConvertAll(nodes, map.RestOf);

        // A bit per side that the node lies on. Three nodes of one side have no area on the surface.
        var sides = Array.ConvertAll(
            nodes, node => (1 << (node.Halfedge % 3)) | (node.Share == 0 ? 1 << (Previous(node.Halfedge) % 3) : 0));
        var best = new (double Cost, int Apex)[count, count];
        for (var span = 2; span < count; span++)
        {
            for (var (first, last) = (0, span); last < count; first++, last++)
            {
                best[first, last].Cost = double.PositiveInfinity;
                for (var apex = first + 1; apex < last; apex++)
                {
                    var cost = best[first, apex].Cost + best[apex, last].Cost;
                    if (cost < best[first, last].Cost && (sides[first] & sides[apex] & sides[last]) == 0)
                    {
                        cost += Cost([rest[first], rest[apex], rest[last]], Uv(first), Uv(apex), Uv(last), leastHeight);
                        best[first, last] = cost < best[first, last].Cost ? (cost, apex) : best[first, last];
                    }
                }
            }
        }

        if (!double.IsFinite(best[0, count - 1].Cost))
        {
            return null;
        }

        var pieces = new List<Node>();
        var spans = new Stack<(int First, int Last)>([(0, count - 1)]);
        while (spans.TryPop(out var span))
        {
            if (span.Last - span.First > 1)
            {
                var apex = best[span.First, span.Last].Apex;
                pieces.AddRange([nodes[span.First], nodes[apex], nodes[span.Last]]);
                spans.Push((span.First, apex));
                spans.Push((apex, span.Last));
            }
        }

        return [.. pieces];
    }
}
