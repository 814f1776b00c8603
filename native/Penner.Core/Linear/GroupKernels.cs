using System.Numerics;
using System.Runtime.CompilerServices;
using static Penner.Core.Linear.DenseKernels;

namespace Penner.Core.Linear;

/// <summary>
/// Elimination within one group of a panel's columns. No multiplication is fused, so that a row gets the same bits in a
/// vector as on its own.
/// </summary>
internal static unsafe class GroupKernels
{
    /// <summary>Factorizes a diagonal block of at most one group.</summary>
    public static void FactorizeGroup(double* corner, nint stride, int count, double* pivots)
    {
        for (var k = 0; k < count; k++)
        {
            var column = corner + (k * stride);
            var inverse = 1 / (pivots[k] = column[k]);
            for (var j = k + 1; j < count; j++)
            {
                var factor = column[j] * inverse;
                for (var i = j; i < count; i++)
                {
                    corner[(j * stride) + i] -= column[i] * factor;
                }

                column[j] = factor;
            }
        }
    }

    /// <summary>Finishes rows that lie below a factorized group's diagonal block.</summary>
    public static void DivideByGroup(double* corner, nint stride, int count, double* pivots, double* rows, int height)
    {
        for (var j = 1; j < count && count < Group; j++)
        {
            for (var earlier = 0; earlier < j; earlier++)
            {
                var offset = earlier * stride;
                SubtractMultiple(rows + (j * stride), rows + offset, corner[offset + j], height);
            }
        }

        if (count == Group)
        {
            EliminateGroup(corner, stride, rows, height);
        }

        for (var k = 0; k < count; k++, rows += stride)
        {
            var (inverse, i) = (1 / pivots[k], 0);
            for (; i + Lanes <= height; i += Lanes)
            {
                (Vector.Load(rows + i) * inverse).Store(rows + i);
            }

            for (; i < height; i++)
            {
                rows[i] *= inverse;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractMultiple(double* target, double* source, double factor, int count)
    {
        var i = 0;
        for (; i + Lanes <= count; i += Lanes)
        {
            (Vector.Load(target + i) - (Vector.Load(source + i) * factor)).Store(target + i);
        }

        for (; i < count; i++)
        {
            target[i] -= source[i] * factor;
        }
    }

    private static void EliminateGroup(double* corner, nint stride, double* rows, int height)
    {
        var (l10, l20, l30) = (corner[1], corner[2], corner[3]);
        var (l21, l31, l32) = (corner[stride + 2], corner[stride + 3], corner[(2 * stride) + 3]);
        var end = rows + height;
        for (; rows + Lanes <= end; rows += Lanes)
        {
            var x0 = Vector.Load(rows);
            var x1 = Vector.Load(rows + stride) - (x0 * l10);
            var x2 = Vector.Load(rows + (2 * stride)) - (x0 * l20) - (x1 * l21);
            (Vector.Load(rows + (3 * stride)) - (x0 * l30) - (x1 * l31) - (x2 * l32)).Store(rows + (3 * stride));
            x1.Store(rows + stride);
            x2.Store(rows + (2 * stride));
        }

        for (; rows < end; rows++)
        {
            var x1 = rows[stride] -= *rows * l10;
            var x2 = rows[2 * stride] = rows[2 * stride] - (*rows * l20) - (x1 * l21);
            rows[3 * stride] = rows[3 * stride] - (*rows * l30) - (x1 * l31) - (x2 * l32);
        }
    }
}
