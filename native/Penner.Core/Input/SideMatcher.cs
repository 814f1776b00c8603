using Penner.Core.Linear;
using Penner.Core.Threading;
using Penner.Core.Topology;

namespace Penner.Core.Input;

/// <summary>
/// Pairs the sides of the selected faces along their shared edges. A side is named by the corner it starts at.
/// Where more than two faces meet, the smoothest continuations that are wound alike are paired, and the rest become
/// borders.
/// </summary>
public sealed class SideMatcher
{
    // Choosing among the faces of one edge is quadratic in them.
    private const int MostSidesPerEdge = 16;

    private readonly MeshInput input;
    private readonly int[] faceOf;

    /// <param name="welded">Per vertex: the vertex that stands for all in its place. Null without welding.</param>
    public SideMatcher(MeshInput input, int[] faceOf, int[]? welded = null)
    {
        (this.input, this.faceOf) = (input, faceOf);
        (Opposite, Disagrees) = (Vectors.Filled(faceOf.Length, -1), new bool[faceOf.Length]);

        // Faces that share their vertices come first. Only the last pass sees all the faces of an edge.
        Match(input.CornerVertices, mayDisagree: welded is null);
        if (welded is not null)
        {
            Match(Array.ConvertAll(input.CornerVertices, vertex => welded[vertex]), mayDisagree: true);
        }
    }

    /// <summary>Per corner: the side across its edge, or -1.</summary>
    public int[] Opposite { get; }

    /// <summary>Per paired corner: both faces run along the edge in the same direction.</summary>
    public bool[] Disagrees { get; }

    /// <summary>Whether a paired side and the one across its edge have different UVs.</summary>
    public bool AreParted(int side, Vec2[] uvs) => Ends(side, uvs) != EndsAcross(side, uvs);

    public (Vec2 From, Vec2 To) Ends(int side, Vec2[] uvs) => (uvs[side], uvs[input.NextCorner(faceOf[side], side)]);

    /// <summary>The UVs that the face across a paired side has at the side's ends.</summary>
    public (Vec2 From, Vec2 To) EndsAcross(int side, Vec2[] uvs) =>
        Ends(Opposite[side], uvs) is var (from, to) && Disagrees[side] ? (from, to) : (to, from);

    /// <summary>Pairs the sides that are still single.</summary>
    /// <param name="names">Per corner. Corners with one name are one vertex.</param>
    private void Match(int[] names, bool mayDisagree)
    {
        var (low, high) = (new int[faceOf.Length], new long[faceOf.Length]);
        for (var side = 0; side < low.Length; side++)
        {
            var (from, to) = (names[side], names[input.NextCorner(faceOf[side], side)]);
            low[side] = input.IsSelected(faceOf[side]) ? Math.Min(from, to) : -1;
            high[side] = ((long)Math.Max(from, to) << 32) | (uint)side;
        }

        var groups = new Groups(low, input.Positions.Length);
        Workers.ForStretches(groups.Count, (first, end) => MatchAround(first..end, groups, high, names, mayDisagree));
    }

    /// <param name="groups">The sides by their lower vertices.</param>
    /// <param name="high">Per side: a key that sorts it by its higher vertex.</param>
    private void MatchAround(Range vertices, Groups groups, long[] high, int[] names, bool mayDisagree)
    {
        var keys = new long[16];
        for (var vertex = vertices.Start.Value; vertex < vertices.End.Value; vertex++)
        {
            var sides = groups[vertex];
            keys = keys.Length < sides.Length ? new long[2 * sides.Length] : keys;
            for (var i = 0; i < sides.Length; i++)
            {
                keys[i] = high[sides[i]];
            }

            keys.AsSpan(0, sides.Length).Sort(sides);
            for (int start = 0, end = 1; start < sides.Length; end++)
            {
                if (end == sides.Length || keys[end] >> 32 != keys[start] >> 32)
                {
                    MatchEdge(sides[start..end], names, mayDisagree);
                    start = end;
                }
            }
        }
    }

    private void MatchEdge(ReadOnlySpan<int> sides, int[] names, bool mayDisagree)
    {
        if (sides is [var one, var other] && (mayDisagree || !Disagree(one, other, names)))
        {
            TryPair(one, other, names);
        }
        else if (sides.Length is > 2 and <= MostSidesPerEdge)
        {
            var pairs = new List<(double Bend, int First, int Second)>();
            for (var i = 0; i < sides.Length; i++)
            {
                foreach (var second in sides[(i + 1)..])
                {
                    if (!Disagree(sides[i], second, names))
                    {
                        var bend = Normal(faceOf[sides[i]]).AngleTo(Normal(faceOf[second]));
                        pairs.Add((Math.Round(bend, 6), sides[i], second));
                    }
                }
            }

            pairs.Sort();
            foreach (var (_, first, second) in pairs)
            {
                TryPair(first, second, names);
            }
        }
    }

    private bool Disagree(int first, int second, int[] names) =>
        names[first] == names[second] && names[first] != names[input.NextCorner(faceOf[first], first)];

    private void TryPair(int first, int second, int[] names)
    {
        if (Opposite[first] < 0 && Opposite[second] < 0 && !AreDuplicates(faceOf[first], faceOf[second], names))
        {
            (Opposite[first], Opposite[second]) = (second, first);
            Disagrees[first] = Disagrees[second] = Disagree(first, second, names);
        }
    }

    /// <summary>A face and its copy or back would close up into a pillow with no border.</summary>
    private bool AreDuplicates(int first, int second, int[] names)
    {
        var a = names.AsSpan(input.FaceStarts[first], input.CornerCount(first));
        var b = names.AsSpan(input.FaceStarts[second], input.CornerCount(second));
        if (a.Length != b.Length)
        {
            return false;
        }

        foreach (var name in a)
        {
            if (!b.Contains(name))
            {
                return false;
            }
        }

        return true;
    }

    private Vec3 Normal(int face)
    {
        Vec3 At(int corner) => input.Positions[input.CornerVertices[corner]];
        var (first, normal) = (input.FaceStarts[face], default(Vec3));
        for (var corner = first + 2; corner < input.FaceStarts[face + 1]; corner++)
        {
            normal += (At(corner - 1) - At(first)).Cross(At(corner) - At(first));
        }

        return normal;
    }
}
