using System.Runtime.CompilerServices;

namespace Penner.Core.Mapping;

/// <summary>A counter-clockwise triangle of the UV plane.</summary>
internal readonly record struct FlatTriangle(Vec2 A, Vec2 B, Vec2 C, int Name)
{
    public Bounds Box => new Bounds(A, A).Including(B).Including(C);

    /// <summary>One of the sides has all of the other triangle outside it, or at most this deep inside.</summary>
    public bool Excludes(in FlatTriangle other, double depth) =>
        Excludes(A, B, other, depth) || Excludes(B, C, other, depth) || Excludes(C, A, other, depth);

    public bool Excludes(in Bounds box) => Excludes(A, B, box) || Excludes(B, C, box) || Excludes(C, A, box);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Excludes(Vec2 from, Vec2 to, in FlatTriangle other, double depth)
    {
        var side = to - from;
        var deepest = double.MaxNative(
            side.Cross(other.A - from), double.MaxNative(side.Cross(other.B - from), side.Cross(other.C - from)));
        return deepest <= 0 || deepest <= depth * side.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Excludes(Vec2 from, Vec2 to, in Bounds box) =>
        Vec2.DoubleArea(
            from, to, new(to.Y > from.Y ? box.Min.X : box.Max.X, to.X > from.X ? box.Max.Y : box.Min.Y)) < 0;
}

/// <summary>A hierarchy of boxes over triangles, which it takes over and reorders.</summary>
internal sealed class TriangleTree
{
    private const int LeafSize = 4;

    private readonly FlatTriangle[] triangles;
    private readonly Bounds[] boxes;
    private readonly double depth;

    // A coarse grid of the cells that any triangle's box meets turns most queries away at once.
    private readonly bool[] isOccupied;
    private readonly int side;
    private readonly double cellsPerUnit;

    /// <param name="depth">How far two triangles may reach into each other and still only touch.</param>
    public TriangleTree(FlatTriangle[] triangles, double depth)
    {
        (this.triangles, this.depth, boxes) = (triangles, depth, new Bounds[triangles.Length + 2]);
        var whole = triangles.Aggregate(Bounds.Empty, (box, triangle) => box.Including(triangle.A));
        var cell = Math.Max(Math.Max(whole.Size.X, whole.Size.Y), double.Epsilon);
        Array.Sort(Array.ConvertAll(triangles, triangle => MortonCode((triangle.A - whole.Min) / cell)), triangles);
        var size = Build(1, 0, triangles.Length).Size;
        side = Math.Clamp(triangles.Length / 8, 1, 256);
        (isOccupied, cellsPerUnit) = (new bool[side * side], side / Math.Max(size.X, size.Y));
        foreach (var triangle in triangles)
        {
            var (left, bottom, right, top) = Cells(triangle.Box);
            for (var row = bottom; row <= top; row++)
            {
                isOccupied.AsSpan((row * side) + left, right - left + 1).Fill(true);
            }
        }
    }

    /// <summary>The name of a triangle of another name that overlaps this one, or -1.</summary>
    public int FirstOverlap(in FlatTriangle query)
    {
        var reach = query.Box;
        return IsOccupied(reach) ? Search(query, reach, 1, 0, triangles.Length) : -1;
    }

    private static ulong MortonCode(Vec2 inUnitSquare) => Spread(inUnitSquare.X) | (Spread(inUnitSquare.Y) << 1);

    private static ulong Spread(double share)
    {
        var bits = (ulong)(share * uint.MaxValue);
        bits = (bits | (bits << 16)) & 0x0000FFFF0000FFFF;
        bits = (bits | (bits << 8)) & 0x00FF00FF00FF00FF;
        bits = (bits | (bits << 4)) & 0x0F0F0F0F0F0F0F0F;
        bits = (bits | (bits << 2)) & 0x3333333333333333;
        return (bits | (bits << 1)) & 0x5555555555555555;
    }

    private bool IsOccupied(in Bounds box)
    {
        var (left, bottom, right, top) = Cells(box);
        for (var row = bottom; row <= top; row++)
        {
            if (isOccupied.AsSpan((row * side) + left, right - left + 1).Contains(true))
            {
                return true;
            }
        }

        return false;
    }

    private (int Left, int Bottom, int Right, int Top) Cells(in Bounds box)
    {
        var (low, high) = (box.Min - boxes[1].Min, box.Max - boxes[1].Min);
        int Cell(double offset) => Math.Clamp((int)(offset * cellsPerUnit), 0, side - 1);
        return (Cell(low.X), Cell(low.Y), Cell(high.X), Cell(high.Y));
    }

    private Bounds Build(int node, int start, int end)
    {
        var (box, middle) = (Bounds.Empty, (start + end) / 2);
        if (end - start > LeafSize)
        {
            var second = Build((2 * node) + 1, middle, end);
            return boxes[node] = Build(2 * node, start, middle).Including(second.Min).Including(second.Max);
        }

        foreach (var triangle in triangles.AsSpan(start..end))
        {
            box = box.Including(triangle.A).Including(triangle.B).Including(triangle.C);
        }

        return boxes[node] = box;
    }

    private int Search(in FlatTriangle query, in Bounds reach, int node, int start, int end)
    {
        if (end - start <= 16 * LeafSize && query.Excludes(boxes[node]))
        {
            return -1;
        }

        if (end - start > LeafSize)
        {
            var (middle, left, right) = ((start + end) / 2, 2 * node, (2 * node) + 1);
            var found = boxes[left].Meets(reach) ? Search(query, reach, left, start, middle) : -1;
            return found < 0 && boxes[right].Meets(reach) ? Search(query, reach, right, middle, end) : found;
        }

        foreach (ref var other in triangles.AsSpan(start..end))
        {
            if (other.Name != query.Name && !query.Excludes(other, depth) && !other.Excludes(query, depth))
            {
                return other.Name;
            }
        }

        return -1;
    }
}
