using Penner.Core.Reporting;

namespace Penner.Core.Input;

/// <summary>Refuses input that no repair can give a meaning to, before any work starts.</summary>
public static class InputCheck
{
    public const int TriangleLimit = 10_000_000;
    public const double SmallestCone = Math.PI / 1800;
    public const double LargestCone = 20 * Math.PI;

    // Squares and products of coordinates must stay finite.
    public const double LargestCoordinate = 1e60;

    public static void Validate(MeshInput input)
    {
        CheckSizes(input);
        var faceOfCorner = input.FaceOfCorners();
        CheckTriangles(input, faceOfCorner);
        if (!Enumerable.Range(0, input.FaceCount).Any(input.IsSelected))
        {
            throw new UnwrapException("no face is selected. Select the faces to unwrap.");
        }

        for (var corner = 0; corner < faceOfCorner.Length; corner++)
        {
            var vertex = input.CornerVertices[corner];
            Require((uint)vertex < input.Positions.Length, "a corner names a vertex that does not exist");
            if (input.IsSelected(faceOfCorner[corner]))
            {
                CheckVertex(input, vertex, faceOfCorner[corner]);
            }
        }
    }

    private static void CheckSizes(MeshInput input)
    {
        if (input.TriangleCount > TriangleLimit)
        {
            throw new UnwrapException(
                $"{input.TriangleCount:N0} triangles are over the limit of {TriangleLimit:N0}. Unwrap it in parts.");
        }

        var (starts, corners) = (input.FaceStarts, input.CornerVertices.Length);
        Require(starts.Length > 0 && starts[0] == 0 && starts[^1] == corners, "the faces do not cover the corners");
        for (var face = 0; face < input.FaceCount; face++)
        {
            Require((long)starts[face + 1] - starts[face] >= 3, "a face has fewer than three corners");
        }

        Require(input.TriangleCorners.Length % 3 == 0, "a triangle has fewer than three corners");
        foreach (var (name, length, expected) in input.OptionalArrays())
        {
            Require(length == 0 || length == expected, $"there are {length} {name}, where {expected} are needed");
        }
    }

    private static void CheckTriangles(MeshInput input, int[] faceOfCorner)
    {
        var counts = new int[input.FaceCount];
        for (var first = 0; first < input.TriangleCorners.Length; first += 3)
        {
            var corners = input.TriangleCorners.AsSpan(first, 3);
            var (a, b, c) = (corners[0], corners[1], corners[2]);
            Require(
                Math.Max((uint)a, Math.Max((uint)b, (uint)c)) < faceOfCorner.Length,
                "a triangle names a corner that does not exist");
            Require(
                faceOfCorner[a] == faceOfCorner[b] && faceOfCorner[b] == faceOfCorner[c] && a != b && b != c && c != a,
                "a triangle's corners are not three corners of one face");
            counts[faceOfCorner[a]]++;
        }

        for (var face = 0; face < counts.Length; face++)
        {
            Require(counts[face] == input.CornerCount(face) - 2, "a face of n corners does not have n - 2 triangles");
        }
    }

    private static void CheckVertex(MeshInput input, int vertex, int face)
    {
        if (!(input.Positions[vertex].Length < LargestCoordinate))
        {
            throw new UnwrapException("a vertex has a NaN or infinite coordinate. Move or delete it.", face);
        }

        var weight = input.VertexWeights.Length == 0 ? 0 : input.VertexWeights[vertex];
        Require(weight is >= 0 and <= 1, "a weight is not from 0 to 1");
        var angle = input.ConeAngle(vertex);
        if (angle is not (0 or MeshInput.FreeCone or (>= SmallestCone and <= LargestCone)))
        {
            throw new UnwrapException(
                $"a cone has the impossible angle {double.RadiansToDegrees(angle):G6}°. Mark it with an angle "
                + $"from {double.RadiansToDegrees(SmallestCone):G3}° to {double.RadiansToDegrees(LargestCone):F0}°.",
                face);
        }
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new UnwrapException($"the mesh data is inconsistent: {fault}.");
        }
    }
}
