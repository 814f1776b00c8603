using Penner.Core.Linear;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Input;

/// <summary>Turns the selected polygons, however they are connected and wound, into islands.</summary>
public sealed class IslandFinder
{
    // Custom normals are stored coarsely, so those of a smooth edge can differ by this much.
    private const double Smooth = Math.PI / 180;

    // With a larger share of its edges between windings, a mesh is wound at random, and cuts would shatter it.
    private const double FewEdges = 0.1;

    private readonly MeshInput input;
    private readonly int[] faceOf;
    private readonly SideMatcher sides;
    private readonly bool splitAtSeams;
    private readonly bool[] reversed;

    /// <param name="welded">Per vertex: the vertex that stands for all in its place. Null without welding.</param>
    public IslandFinder(MeshInput input, bool splitAtSeams = true, int[]? welded = null)
    {
        (this.input, this.splitAtSeams, faceOf) = (input, splitAtSeams, input.FaceOfCorners());
        sides = new SideMatcher(input, faceOf, welded);
        PartsWindings = input.PartsWindings && sides.Disagrees.Count(disagrees => disagrees) is var count and > 0
            && count < FewEdges * sides.Opposite.Count(side => side >= 0);
        reversed = new bool[input.FaceCount];
        var seen = new bool[input.FaceCount];
        for (var face = 0; face < input.FaceCount; face++)
        {
            if (input.IsSelected(face) && !seen[face])
            {
                Orient(face, seen);
            }
        }

        Islands = Triangulate();
    }

    public Island[] Islands { get; }

    /// <summary>It has cut between faces that are wound against each other, so that none is mirrored.</summary>
    public bool PartsWindings { get; }

    /// <summary>One face of each island in which some faces are wound against the rest.</summary>
    public List<int> MixedWinding { get; } = [];

    /// <summary>One face of each island that has only one side, and was cut to give it two.</summary>
    public List<int> OneSided { get; } = [];

    private bool IsOpen(int side) =>
        sides.Opposite[side] is var opposite && (opposite < 0 || (splitAtSeams && IsSeam(side, opposite)));

    private bool IsSeam(int side, int opposite) =>
        input.Has(side, CornerMarks.Seam) || input.Has(opposite, CornerMarks.Seam)
        || (PartsWindings && sides.Disagrees[side])
        || (input.FaceMaterials is [_, ..] materials && materials[faceOf[side]] != materials[faceOf[opposite]])
        || (input.CornerNormals.Length > 0 && (ShadesSharp(side, opposite) || ShadesSharp(opposite, side)));

    /// <summary>At the start of the side.</summary>
    private bool ShadesSharp(int side, int opposite) => sides.Disagrees[side]
        || input.CornerNormals[side]
            .AngleTo(input.CornerNormals[input.NextCorner(faceOf[opposite], opposite)]) > Smooth;

    private bool Agrees(int side) =>
        (reversed[faceOf[side]] != reversed[faceOf[sides.Opposite[side]]]) == sides.Disagrees[side];

    /// <summary>Winds one island like most of its faces.</summary>
    private void Orient(int start, bool[] seen)
    {
        List<int> faces = [start];
        seen[start] = true;
        var oneSided = false;
        for (var i = 0; i < faces.Count; i++)
        {
            for (var side = input.FaceStarts[faces[i]]; side < input.FaceStarts[faces[i] + 1]; side++)
            {
                if (IsOpen(side))
                {
                    continue;
                }

                var neighbour = faceOf[sides.Opposite[side]];
                if (!seen[neighbour])
                {
                    (seen[neighbour], reversed[neighbour]) = (true, reversed[faces[i]] != sides.Disagrees[side]);
                    faces.Add(neighbour);
                }

                oneSided |= !Agrees(side);
            }
        }

        if (oneSided)
        {
            OneSided.Add(start);
        }

        if (faces.Exists(face => reversed[face]))
        {
            MixedWinding.Add(start);
            var mostAreReversed = faces.Sum(face => (reversed[face] ? 1 : -1) * Area(face)) > 0;
            faces.ForEach(face => reversed[face] ^= mostAreReversed);
        }
    }

    private double Area(int face)
    {
        Vec3 At(int corner) => input.Positions[input.CornerVertices[input.FaceStarts[face] + corner]];
        return Enumerable.Range(2, input.CornerCount(face) - 2).Sum(i => Vec3.Area(At(0), At(i - 1), At(i)));
    }

    private Island[] Triangulate()
    {
        var (sources, count) = (new HalfedgeSource[input.TriangleCorners.Length], 0);
        var halfedgeOfSide = Vectors.Filled(faceOf.Length, -1);
        for (var first = 0; first < input.TriangleCorners.Length; first += 3)
        {
            var face = faceOf[input.TriangleCorners[first]];
            for (var i = 0; i < 3 && input.IsSelected(face); i++)
            {
                var slot = reversed[face] ? first + 2 - i : first + i;
                var (from, to) = (input.TriangleCorners[slot], input.TriangleCorners[Next(slot)]);
                var side = input.NextCorner(face, from) == to && halfedgeOfSide[from] < 0 ? from : -1;
                if (side >= 0)
                {
                    halfedgeOfSide[side] = count;
                }

                var opposite = side < 0 ? -1 : sides.Opposite[side];
                sources[count++] = new(reversed[face] ? to : from, side, opposite, face, first / 3);
            }
        }

        Array.Resize(ref sources, count);
        var twin = Vectors.Filled(count, -1);
        var diagonals = new Dictionary<(int, int), int>();
        for (var h = 0; h < twin.Length; h++)
        {
            var (source, tip) = (sources[h], sources[Next(h)].Corner);
            if (source.Side >= 0)
            {
                twin[h] = IsOpen(source.Side) || !Agrees(source.Side) ? -1 : halfedgeOfSide[source.Opposite];
            }
            else if (diagonals.Remove((tip, source.Corner), out var other))
            {
                (twin[h], twin[other]) = (other, h);
            }
            else
            {
                diagonals[(source.Corner, tip)] = h;
            }
        }

        return Island.Components(input, sources, twin);
    }
}
