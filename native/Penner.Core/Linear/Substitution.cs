using System.Numerics;

namespace Penner.Core.Linear;

/// <summary>Solves with a factorization's two triangles and its pivots.</summary>
internal static unsafe class Substitution
{
    private static int Lanes => Vector<double>.Count;

    /// <param name="work">The right-hand side in the factor's order, and then room for a panel's rows.</param>
    public static void Solve(FactorPattern pattern, double[] factor, double[] pivots, double[] work)
    {
        var (panels, size) = (pattern.Panels, pattern.Order.Length);
        fixed (double* values = factor, unknowns = work)
        fixed (int* rows = pattern.Rows)
        {
            foreach (ref readonly var panel in panels.AsSpan())
            {
                Forward(panel, values + panel.ValueStart, rows + panel.RowStart, unknowns);
            }

            for (var i = 0; i < size; i++)
            {
                unknowns[i] /= pivots[i];
            }

            for (var index = panels.Length - 1; index >= 0; index--)
            {
                ref readonly var panel = ref panels[index];
                Backward(panel, values + panel.ValueStart, rows + panel.RowStart, unknowns, unknowns + size);
            }
        }
    }

    private static void Forward(in Panel panel, double* block, int* rows, double* unknowns)
    {
        var (width, height) = (panel.Width, panel.Height);
        var own = unknowns + panel.First;
        for (var k = 0; k < width - 1; k++)
        {
            var column = block + (k * height);
            var known = own[k];
            for (var i = k + 1; i < width; i++)
            {
                own[i] -= column[i] * known;
            }
        }

        var sums = stackalloc Vector<double>[2];
        for (var row = width; row < height; row += 2 * Lanes)
        {
            Vector<double> first = default, second = default;
            var from = block + row;
            for (var k = 0; k < width; k++, from += height)
            {
                var known = new Vector<double>(own[k]);
                first = Vector.MultiplyAddEstimate(Vector.Load(from), known, first);
                second = Vector.MultiplyAddEstimate(Vector.Load(from + Lanes), known, second);
            }

            (sums[0], sums[1]) = (first, second);
            for (int i = 0, count = Math.Min(2 * Lanes, height - row); i < count; i++)
            {
                unknowns[rows[row + i]] -= ((double*)sums)[i];
            }
        }
    }

    private static void Backward(in Panel panel, double* block, int* rows, double* unknowns, double* gathered)
    {
        var (width, height) = (panel.Width, panel.Height);
        var own = unknowns + panel.First;
        var below = height - width;
        for (var i = 0; i < below; i++)
        {
            gathered[i] = unknowns[rows[width + i]];
        }

        // First to last, which is how memory is read fastest.
        var whole = below - (below % Lanes);
        for (var k = 0; k < width && below > 0; k++)
        {
            var column = block + (k * height) + width;
            var sums = Vector<double>.Zero;
            for (var i = 0; i < whole; i += Lanes)
            {
                sums = Vector.MultiplyAddEstimate(Vector.Load(column + i), Vector.Load(gathered + i), sums);
            }

            var sum = Vector.Sum(sums);
            for (var i = whole; i < below; i++)
            {
                sum += column[i] * gathered[i];
            }

            own[k] -= sum;
        }

        for (var k = width - 1; k > 0; k--)
        {
            var known = own[k];
            for (var j = 0; j < k; j++)
            {
                own[j] -= block[(j * height) + k] * known;
            }
        }
    }
}
