using System.Runtime.CompilerServices;
using Penner.Core.Linear;

namespace Penner.Core.Topology;

/// <summary>
/// An oriented Δ-complex: loops, double edges and triangles glued to themselves are allowed.
/// Face f owns halfedges 3f to 3f + 2. A halfedge also names the corner at its origin.
/// </summary>
public sealed class Triangulation
{
    /// <summary>Edges are numbered by their first halfedge, so appending faces renumbers none.</summary>
    public Triangulation(int vertexCount, int[] origin, int[] twin)
    {
        (VertexCount, Origin, Twin, Edge) = (vertexCount, origin, twin, new int[twin.Length]);
        var count = 0;
        for (var h = 0; h < twin.Length; h++)
        {
            Edge[h] = twin[h] < 0 || twin[h] > h ? count++ : Edge[twin[h]];
        }

        HalfedgeOf = new int[count];
        for (var h = twin.Length - 1; h >= 0; h--)
        {
            HalfedgeOf[Edge[h]] = h;
        }
    }

    private Triangulation(Triangulation other) =>
        (VertexCount, Origin, Twin, Edge, HalfedgeOf) =
        (other.VertexCount, [.. other.Origin], [.. other.Twin], [.. other.Edge], [.. other.HalfedgeOf]);

    public int VertexCount { get; }

    public int EdgeCount => HalfedgeOf.Length;

    public int HalfedgeCount => Origin.Length;

    public int FaceCount => Origin.Length / 3;

    public int EulerCharacteristic => VertexCount - EdgeCount + FaceCount;

    public bool IsClosed => 2 * EdgeCount == HalfedgeCount;

    public int[] Origin { get; }

    /// <summary>Per halfedge; -1 on the border.</summary>
    public int[] Twin { get; }

    public int[] Edge { get; }

    public int[] HalfedgeOf { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Next(int h) => (uint)h % 3 == 2 ? h - 2 : h + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Previous(int h) => (uint)h % 3 == 0 ? h + 2 : h - 1;

    /// <summary>Makes one vertex of each fan of corners that the twins join.</summary>
    public static Triangulation FromTwins(int[] twin)
    {
        var origin = Vectors.Filled(twin.Length, -1);
        var count = 0;
        for (var first = 0; first < twin.Length; first++)
        {
            if (origin[first] >= 0)
            {
                continue;
            }

            for (var h = first; h >= 0 && origin[h] < 0; h = twin[Previous(h)])
            {
                origin[h] = count;
            }

            for (var t = twin[first]; t >= 0 && origin[Next(t)] < 0; t = twin[Next(t)])
            {
                origin[Next(t)] = count;
            }

            count++;
        }

        return new Triangulation(count, origin, twin);
    }

    /// <summary>Moves per-halfedge data the way that <see cref="Flip"/> moves the four outer halfedges.</summary>
    public static void MoveSides<T>(T[] data, int h, int twin) =>
        (data[Next(h)], data[Previous(h)], data[Next(twin)], data[Previous(twin)]) =
        (data[Previous(h)], data[Next(twin)], data[Previous(twin)], data[Next(h)]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Tip(int h) => Origin[Next(h)];

    public bool IsBorder(int edge) => Twin[HalfedgeOf[edge]] < 0;

    /// <summary>The next halfedge counter-clockwise around the origin, or -1 past the border.</summary>
    public int Rotate(int h) => Twin[Previous(h)];

    /// <summary>The border halfedge that starts where this one ends.</summary>
    public static int NextOnBorder(int[] twin, int h)
    {
        var next = Next(h);
        while (twin[next] >= 0)
        {
            next = Next(twin[next]);
        }

        return next;
    }

    /// <summary>Ascending.</summary>
    public List<int> BorderHalfedges()
    {
        var border = new List<int>((2 * EdgeCount) - HalfedgeCount);
        for (var h = Array.IndexOf(Twin, -1); h >= 0; h = Array.IndexOf(Twin, -1, h + 1))
        {
            border.Add(h);
        }

        return border;
    }

    /// <summary>Each border as its halfedges in order, with the surface on the left.</summary>
    public List<int[]> BorderLoops()
    {
        var loops = new List<int[]>();
        var seen = new bool[HalfedgeCount];
        var loop = new List<int>();
        foreach (var first in BorderHalfedges())
        {
            if (!seen[first])
            {
                for (var h = first; !seen[h]; h = NextOnBorder(Twin, h))
                {
                    seen[h] = true;
                    loop.Add(h);
                }

                loops.Add([.. loop]);
                loop.Clear();
            }
        }

        return loops;
    }

    public bool[] BorderVertices()
    {
        var onBorder = new bool[VertexCount];
        foreach (var h in BorderHalfedges())
        {
            onBorder[Origin[h]] = true;
        }

        return onBorder;
    }

    /// <summary>The number of handles of a connected surface.</summary>
    public int Genus() => (2 - EulerCharacteristic - BorderLoops().Count) / 2;

    public Triangulation Clone() => new(this);

    public void CopyFrom(Triangulation other)
    {
        other.Origin.CopyTo(Origin, 0);
        other.Twin.CopyTo(Twin, 0);
        other.Edge.CopyTo(Edge, 0);
        other.HalfedgeOf.CopyTo(HalfedgeOf, 0);
    }

    /// <summary>The same faces with these edges opened. Halfedges keep their numbers.</summary>
    public Triangulation CutAlong(bool[] cutEdges) => FromTwins(TwinsCutAlong(cutEdges));

    public int[] TwinsCutAlong(bool[] cutEdges)
    {
        var twin = new int[HalfedgeCount];
        for (var h = 0; h < twin.Length; h++)
        {
            twin[h] = cutEdges[Edge[h]] ? -1 : Twin[h];
        }

        return twin;
    }

    public bool CanFlip(int edge) => !IsBorder(edge) && Twin[HalfedgeOf[edge]] / 3 != HalfedgeOf[edge] / 3;

    /// <summary>Turns the edge a quarter counter-clockwise in its quad. Every edge keeps its number.</summary>
    public void Flip(int edge)
    {
        var h = HalfedgeOf[edge];
        var t = Twin[h];
        ReadOnlySpan<int> from = [Previous(h), Next(t), Previous(t), Next(h)];
        ReadOnlySpan<int> to = [Next(h), Previous(h), Next(t), Previous(t)];
        var (k, l) = (Origin[Previous(h)], Origin[Previous(t)]);
        MoveSides(Origin, h, t);
        MoveSides(Edge, h, t);
        MoveSides(Twin, h, t);
        (Origin[h], Origin[t]) = (l, k);
        foreach (var side in to)
        {
            HalfedgeOf[Edge[side]] = side;
            if (from.IndexOf(Twin[side]) is var moved && moved >= 0)
            {
                Twin[side] = to[moved];
            }
            else if (Twin[side] >= 0)
            {
                Twin[Twin[side]] = side;
            }
        }
    }
}
