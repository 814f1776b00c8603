using System.Numerics;
using Penner.Core.Linear;
using Penner.Core.Mapping;
using Penner.Core.Topology;

namespace Penner.Core.Polishing;

/// <summary>
/// A hierarchy of boxes over the sides of a border that moves. Sides that follow each other lie together wherever
/// they go, so it needs no sorting, and a move changes only the boxes above its own sides.
/// </summary>
internal sealed class BorderTree
{
    /// <summary>Of its length: a side's box holds all that is this near to it.</summary>
    public const double Reach = 0.5;

    private readonly Triangulation mesh;
    private readonly Vec2[] uvs;
    private readonly int[] sides;
    private readonly int[] placeOfPoint;
    private readonly FlatTriangle[] probes;
    private readonly Bounds[] boxes;
    private readonly int firstLeaf;
    private readonly double rounding;
    private readonly List<int> found = [];

    public BorderTree(Triangulation mesh, Vec2[] uvs, List<int[]> loops)
    {
        (this.mesh, this.uvs, sides) = (mesh, uvs, [.. loops.SelectMany(loop => loop)]);
        (firstLeaf, rounding) = ((int)BitOperations.RoundUpToPowerOf2((uint)sides.Length), Overlaps.Touch(uvs));
        (placeOfPoint, probes) = (new int[uvs.Length], new FlatTriangle[sides.Length]);
        boxes = Vectors.Filled(2 * firstLeaf, Bounds.Empty);
        for (var place = 0; place < sides.Length; place++)
        {
            placeOfPoint[mesh.Origin[sides[place]]] = place;
        }

        Follow(sides);
    }

    /// <summary>To be called with the sides of all faces that have moved.</summary>
    public void Follow(ReadOnlySpan<int> moved)
    {
        var isStale = new bool[firstLeaf];
        foreach (var side in moved)
        {
            var place = placeOfPoint[mesh.Origin[side]];
            var probe = probes[place] = Overlaps.Probe(uvs, mesh.Origin, side);
            var slack = Reach * (probe.B - probe.A).Length * new Vec2(1, 1);
            var own = new Bounds(probe.A, probe.A).Including(probe.B);
            boxes[firstLeaf + place] = new Bounds(own.Min - slack, own.Max + slack).Including(probe.C);
            isStale[(firstLeaf + place) / 2] = true;
        }

        for (var node = firstLeaf - 1; node > 0; node--)
        {
            if (isStale[node])
            {
                (boxes[node], isStale[node / 2]) = (boxes[2 * node].Including(boxes[(2 * node) + 1]), true);
            }
        }
    }

    /// <summary>The sides whose boxes meet this one. The list serves until the next question.</summary>
    public List<int> Near(in Bounds box)
    {
        found.Clear();
        for (var node = 1; node > 0;)
        {
            var meets = boxes[node].Meets(box);
            if (meets && node < firstLeaf)
            {
                node *= 2;
                continue;
            }

            if (meets)
            {
                found.Add(sides[node - firstLeaf]);
            }

            // On to the right sibling of the nearest left child above.
            node >>= BitOperations.TrailingZeroCount(~node);
            node += node > 0 ? 1 : 0;
        }

        return found;
    }

    public List<int> Near(int side) => Near(boxes[firstLeaf + placeOfPoint[mesh.Origin[side]]]);

    /// <summary>Whether a face lies under the border, as in <see cref="Overlaps.AlongBorder"/>.</summary>
    public bool Covers(int face)
    {
        var shape = Overlaps.Shape(uvs, mesh.Origin, face);
        foreach (var side in Near(shape.Box))
        {
            ref var probe = ref probes[placeOfPoint[mesh.Origin[side]]];
            if (probe.Name != face && !probe.Excludes(shape, rounding) && !shape.Excludes(probe, rounding))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>How many layers of the map lie on a point: as many as the border has turns around it.</summary>
    public int Layers(Vec2 point)
    {
        var turns = 0;
        foreach (var side in Near(new Bounds(point, point with { X = boxes[1].Max.X })))
        {
            var (from, to) = (uvs[mesh.Origin[side]], uvs[mesh.Tip(side)]);
            var rise = (to.Y > point.Y ? 1 : 0) - (from.Y > point.Y ? 1 : 0);
            turns += rise * Vec2.DoubleArea(from, to, point) > 0 ? rise : 0;
        }

        return turns;
    }
}
