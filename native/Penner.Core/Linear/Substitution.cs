using System.Numerics;
using System.Runtime.CompilerServices;
using static Penner.Core.Linear.DenseKernels;

namespace Penner.Core.Linear;

/// <summary>Solves with a factorization's two triangles and its pivots, a group of columns at a time.</summary>
internal static unsafe class Substitution
{
    public static int WorkLength(FactorPattern pattern) => pattern.Order.Length + pattern.Tallest + Overread;

    /// <param name="work">The right-hand side in the factor's order, and then room for a panel's rows.</param>
    public static void Solve(FactorPattern pattern, double[] factor, double[] pivots, double[] work)
    {
        var panels = pattern.Panels;
        fixed (double* values = factor, unknowns = work, pivotsStart = pivots)
        fixed (int* rows = pattern.Rows)
        {
            var local = unknowns + pattern.Order.Length;
            foreach (ref readonly var panel in panels.AsSpan())
            {
                var (width, height) = (panel.Width, panel.Height);
                var own = rows + panel.RowStart;
                Gather(unknowns, own, height, local);
                Forward(values + panel.ValueStart, width, height, local);
                for (var i = 0; i < width; i++)
                {
                    unknowns[own[i]] = local[i] / pivotsStart[own[i]];
                }

                for (var i = width; i < height; i++)
                {
                    unknowns[own[i]] = local[i];
                }
            }

            for (var index = panels.Length - 1; index >= 0; index--)
            {
                ref readonly var panel = ref panels[index];
                Gather(unknowns, rows + panel.RowStart, panel.Height, local);
                Backward(values + panel.ValueStart, panel.Width, panel.Height, local);
                for (var i = 0; i < panel.Width; i++)
                {
                    unknowns[panel.First + i] = local[i];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(double* unknowns, int* rows, nint count, double* local)
    {
        for (nint i = 0; i < count; i++)
        {
            local[i] = unknowns[rows[i]];
        }
    }

    // A short group repeats its first column in the missing ones' place, with a factor of zero.
    private static void Forward(double* corner, nint width, nint stride, double* x)
    {
        var diagonalStep = Group * (stride + 1);
        for (var height = stride; width > 0; width -= Group, height -= Group, x += Group, corner += diagonalStep)
        {
            var b = width > 1 ? corner + stride : corner;
            var c = width > 2 ? b + stride : corner;
            var d = width > 3 ? c + stride : corner;
            var x0 = x[0];
            var x1 = width > 1 ? x[1] -= corner[1] * x0 : 0;
            var x2 = width > 2 ? x[2] -= (corner[2] * x0) + (b[2] * x1) : 0;
            var x3 = width > 3 ? x[3] -= (corner[3] * x0) + (b[3] * x1) + (c[3] * x2) : 0;
            Vector<double> v0 = new(x0), v1 = new(x1), v2 = new(x2), v3 = new(x3);
            for (var i = Math.Min(Group, width); i < height; i += Lanes)
            {
                var sum = Vector.MultiplyAddEstimate(Vector.Load(b + i), v1, Vector.Load(corner + i) * v0);
                sum = Vector.MultiplyAddEstimate(Vector.Load(c + i), v2, sum);
                (Vector.Load(x + i) - Vector.MultiplyAddEstimate(Vector.Load(d + i), v3, sum)).Store(x + i);
            }
        }
    }

    private static void Backward(double* block, nint width, nint stride, double* local)
    {
        for (var first = (width - 1) & -Group; first >= 0; first -= Group)
        {
            var (count, height) = (Math.Min(Group, width - first), stride - first);
            var x = local + first;
            var a = block + (first * (stride + 1));
            var b = count > 1 ? a + stride : a;
            var c = count > 2 ? b + stride : a;
            var d = count > 3 ? c + stride : a;
            Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
            var i = count;
            for (; i + Lanes <= height; i += Lanes)
            {
                var known = Vector.Load(x + i);
                s0 = Vector.MultiplyAddEstimate(Vector.Load(a + i), known, s0);
                s1 = Vector.MultiplyAddEstimate(Vector.Load(b + i), known, s1);
                s2 = Vector.MultiplyAddEstimate(Vector.Load(c + i), known, s2);
                s3 = Vector.MultiplyAddEstimate(Vector.Load(d + i), known, s3);
            }

            // The lanes past the last row may hold anything, so they are masked rather than multiplied by zero.
            var inside = Vector.AsVectorDouble(Vector.LessThan(Vector<long>.Indices, new Vector<long>(height - i)));
            var last = Vector.Load(x + i) & inside;
            var x3 = count > 3 ? x[3] -= Total(s3, Vector.Load(d + i) & inside, last) : 0;
            var x2 = count > 2 ? x[2] -= Total(s2, Vector.Load(c + i) & inside, last) + Term(c, 3, count, x3) : 0;
            var x1 = count > 1
                ? x[1] -= Total(s1, Vector.Load(b + i) & inside, last) + Term(b, 3, count, x3) + Term(b, 2, count, x2)
                : 0;
            x[0] -= Total(s0, Vector.Load(a + i) & inside, last)
                + Term(a, 3, count, x3) + Term(a, 2, count, x2) + Term(a, 1, count, x1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(Vector<double> sums, Vector<double> column, Vector<double> known) =>
        Vector.Sum(Vector.MultiplyAddEstimate(column, known, sums));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Term(double* column, int row, nint count, double known) =>
        row < count ? column[row] * known : 0;
}
