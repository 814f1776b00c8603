using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Penner.Core.Metric;

/// <summary><see cref="TriangleShape"/> for a batch of faces at once.</summary>
internal static class FaceShapes
{
    /// <summary>Per side, twice the cosine of the angle opposite it. It needs no triangle inequality.</summary>
    /// <param name="first">The first face's first halfedge.</param>
    public static void TwiceCosines(int[] edges, double[] lambda, int first, out Sides cosines)
    {
        Lengths(edges, lambda, first, out var a, out var b, out var c);
        var inverse = Vector<double>.One / (a * b * c);
        Unsafe.SkipInit(out cosines);
        cosines[0] = ((b * b) + (c * c) - (a * a)) * a * inverse;
        cosines[1] = ((c * c) + (a * a) - (b * b)) * b * inverse;
        cosines[2] = ((a * a) + (b * b) - (c * c)) * c * inverse;
    }

    /// <summary>Per side, the angle opposite it and its cotangent.</summary>
    public static void Angles(int[] edges, double[] lambda, int first, out Sides angles, out Sides cotangents)
    {
        Lengths(edges, lambda, first, out var a, out var b, out var c);
        Unsafe.SkipInit(out angles);
        Unsafe.SkipInit(out cotangents);
        var slacks = default(Sides);
        (slacks[0], slacks[1], slacks[2]) = (Slack(a, b, c), Slack(b, c, a), Slack(c, a, b));
        var inDiameter = Vector.SquareRoot(slacks[0] * slacks[1] * slacks[2] / (slacks[0] + slacks[1] + slacks[2]));
        for (var side = 0; side < 3; side++)
        {
            var halfTan = inDiameter / slacks[side];
            cotangents[side] = 0.5 * ((Vector<double>.One / halfTan) - halfTan);
            angles[side] = 2 * Batch.Atan(halfTan);
        }
    }

    private static void Lengths(
        int[] edges, double[] lambda, int first, out Vector<double> a, out Vector<double> b, out Vector<double> c)
    {
        var (x, y) = (Batch.Gather(lambda, edges, first, 0), Batch.Gather(lambda, edges, first, 1));
        var z = Batch.Gather(lambda, edges, first, 2);

        // The longest side is 1, which leaves two to compute.
        var longest = Vector.Max(x, Vector.Max(y, z));
        var (isFirst, isLast) = (Vector.Equals(x, longest), Vector.Equals(z, longest));
        isLast = Vector.AndNot(isLast, isFirst);
        var early = Ratio(Vector.ConditionalSelect(isFirst, y, x) - longest);
        var late = Ratio(Vector.ConditionalSelect(isLast, y, z) - longest);
        var one = Vector<double>.One;
        a = Vector.ConditionalSelect(isFirst, one, early);
        b = Vector.ConditionalSelect(isFirst, early, Vector.ConditionalSelect(isLast, late, one));
        c = Vector.ConditionalSelect(isLast, one, late);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Ratio(Vector<double> difference) =>
        Vector.Exp(0.5 * Vector.Max(difference, Vector.Create(TriangleShape.LeastLambda)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Slack(Vector<double> side, Vector<double> b, Vector<double> c) => Vector.Max(
        Vector.MaxNative(b, c) - side + Vector.MinNative(b, c), Vector.Create(TriangleShape.LeastSlack));

    /// <summary>A number for each of the three sides of each face of a batch.</summary>
    [InlineArray(3)]
    public struct Sides
    {
        private Vector<double> side;

        /// <summary>Face by face, for as many as there is room.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void CopyTo(Span<double> perHalfedge)
        {
            var lanes = MemoryMarshal.Cast<Vector<double>, double>((ReadOnlySpan<Vector<double>>)this);
            for (int lane = 0, h = 0; h + 2 < perHalfedge.Length; lane++, h += 3)
            {
                perHalfedge[h] = lanes[lane];
                perHalfedge[h + 1] = lanes[Batch.Size + lane];
                perHalfedge[h + 2] = lanes[(2 * Batch.Size) + lane];
            }
        }
    }
}
