namespace Penner.Core.Topology;

/// <summary>
/// A surface closed by gluing its mirror image to its border. The first half keeps all its numbers.
/// A closed surface stands for itself.
/// </summary>
public sealed class Doubling
{
    public Doubling(Triangulation half)
    {
        var onBorder = half.BorderVertices();
        var mirrorVertex = new int[half.VertexCount];
        List<int> original = [.. Enumerable.Range(0, half.VertexCount)];
        for (var v = 0; v < half.VertexCount && !half.IsClosed; v++)
        {
            mirrorVertex[v] = onBorder[v] ? v : original.Count;
            if (!onBorder[v])
            {
                original.Add(v);
            }
        }

        OriginalVertex = [.. original];
        Mesh = half.IsClosed ? half : Glue(half, mirrorVertex, original.Count);
        VertexShare = new double[Mesh.VertexCount];
        for (var v = 0; v < half.VertexCount; v++)
        {
            VertexShare[v] = onBorder[v] ? 0.5 : 1;
        }

        MirrorEdge = new int[half.EdgeCount];
        OriginalEdge = new int[Mesh.EdgeCount];
        for (var edge = 0; edge < half.EdgeCount; edge++)
        {
            MirrorEdge[edge] = half.IsClosed ? edge : Mesh.Edge[Mirror(half, half.HalfedgeOf[edge])];
            OriginalEdge[edge] = OriginalEdge[MirrorEdge[edge]] = edge;
        }
    }

    public Triangulation Mesh { get; }

    public int[] OriginalVertex { get; }

    public int[] OriginalEdge { get; }

    public int[] MirrorEdge { get; }

    /// <summary>How much of a vertex's angle lies in the first half: 1, ½ on the border, or 0.</summary>
    public double[] VertexShare { get; }

    /// <summary>The image of a halfedge of the first half. It runs the other way.</summary>
    public static int Mirror(Triangulation half, int h) => half.HalfedgeCount + h + 2 - (2 * (h % 3));

    private static Triangulation Glue(Triangulation half, int[] mirrorVertex, int vertexCount)
    {
        var origin = new int[2 * half.HalfedgeCount];
        var twin = new int[origin.Length];
        for (var h = 0; h < half.HalfedgeCount; h++)
        {
            var mirror = Mirror(half, h);
            (origin[h], origin[mirror]) = (half.Origin[h], mirrorVertex[half.Tip(h)]);
            (twin[h], twin[mirror]) = half.Twin[h] < 0 ? (mirror, h) : (half.Twin[h], Mirror(half, half.Twin[h]));
        }

        return new Triangulation(vertexCount, origin, twin);
    }
}
