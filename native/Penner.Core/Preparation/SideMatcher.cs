using Penner.Core.Linear;
using Penner.Core.Topology;

namespace Penner.Core.Preparation;

/// <summary>
/// Pairs the sides of the selected faces along their shared edges. A side is named by the corner it starts at.
/// Where more than two faces meet, the smoothest continuations are paired and the rest become borders.
/// </summary>
public sealed class SideMatcher(MeshInput input, int[] faceOf)
{
    // Choosing among the faces of one edge is quadratic in them.
    private const int MostSidesPerEdge = 16;

    /// <summary>Per corner: the side across its edge, or -1.</summary>
    public int[] Opposite { get; } = Vectors.Filled(faceOf.Length, -1);

    /// <summary>Per paired corner: both faces run along the edge in the same direction.</summary>
    public bool[] Disagrees { get; } = new bool[faceOf.Length];

    /// <summary>Pairs the sides that are still single.</summary>
    /// <param name="vertexNames">Per corner. Corners with one name are one vertex.</param>
    public void Match(int[] vertexNames)
    {
        var (low, high) = (new int[faceOf.Length], new long[faceOf.Length]);
        for (var side = 0; side < low.Length; side++)
        {
            var (from, to) = (vertexNames[side], vertexNames[input.NextCorner(faceOf[side], side)]);
            low[side] = input.IsSelected(faceOf[side]) && Opposite[side] < 0 ? Math.Min(from, to) : -1;
            high[side] = ((long)Math.Max(from, to) << 32) | (uint)side;
        }

        var groups = new Groups(low, input.Positions.Length);
        var keys = new long[16];
        for (var vertex = 0; vertex < groups.Count; vertex++)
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
                    MatchEdge(sides[start..end], vertexNames);
                    start = end;
                }
            }
        }
    }

    private void MatchEdge(ReadOnlySpan<int> sides, int[] names)
    {
        if (sides.Length == 2)
        {
            TryPair(sides[0], sides[1], names);
        }
        else if (sides.Length is > 2 and <= MostSidesPerEdge)
        {
            var pairs = new List<(bool Disagree, double Bend, int First, int Second)>();
            for (var i = 0; i < sides.Length; i++)
            {
                foreach (var second in sides[(i + 1)..])
                {
                    var disagree = names[sides[i]] == names[second];
                    var bend = Normal(faceOf[sides[i]]).AngleTo((disagree ? -1 : 1) * Normal(faceOf[second]));
                    pairs.Add((disagree, Math.Round(bend, 6), sides[i], second));
                }
            }

            pairs.Sort();
            pairs.ForEach(pair => TryPair(pair.First, pair.Second, names));
        }
    }

    private void TryPair(int first, int second, int[] names)
    {
        if (Opposite[first] < 0 && Opposite[second] < 0 && !AreDuplicates(faceOf[first], faceOf[second], names))
        {
            (Opposite[first], Opposite[second]) = (second, first);
            Disagrees[first] = Disagrees[second] =
                names[first] == names[second] && names[first] != names[input.NextCorner(faceOf[first], first)];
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
