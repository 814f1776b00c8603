using Penner.Core.Mapping;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Polishing;

/// <summary>A density summed over the triangles of a map, as a function of its UVs.</summary>
public sealed class UvEnergy
{
    private readonly int[] triangles;
    private readonly Element[] elements;

    /// <param name="weights">Per triangle: what its density counts for, usually its area.</param>
    public UvEnergy(UvMesh mesh, double[] weights)
    {
        triangles = mesh.Triangles;
        elements = new Element[mesh.Count];
        for (var t = 0; t < elements.Length; t++)
        {
            var (a, b, c) = (mesh.Rest[3 * t], mesh.Rest[(3 * t) + 1], mesh.Rest[(3 * t) + 2]);
            var inverse = 1 / Vec2.DoubleArea(a, b, c);
            var (second, third) = (inverse / 2 * (a - c).Perpendicular, inverse / 2 * (b - a).Perpendicular);
            elements[t] = new Element(second, third, inverse, weights[t]);
            TotalWeight += weights[t];
        }
    }

    public int[] Triangles => triangles;

    public double TotalWeight { get; }

    public double Value<TDensity>(TDensity density, Vec2[] uvs)
        where TDensity : struct, IDensity
    {
        var sum = 0.0;
        for (var t = 0; t < elements.Length; t++)
        {
            var (p, q, determinant) = Parts(t, uvs);
            sum += elements[t].Weight * density.Value(2 * (p.LengthSquared + q.LengthSquared), determinant);
        }

        return sum;
    }

    public double LeastDeterminant(Vec2[] uvs) =>
        Enumerable.Range(0, elements.Length).Min(t => Parts(t, uvs).Determinant);

    /// <summary>Adds the gradient, and with a system also the Hessian.</summary>
    /// <param name="offsets">Per corner: the system's offset of its point and the next corner's.</param>
    public void Differentiate<TDensity>(
        TDensity density, Vec2[] uvs, Vec2[] gradient, BlockSystem? system, int[] offsets)
        where TDensity : struct, IDensity
    {
        Span<Vec2> shape = stackalloc Vec2[3];
        Span<Vec2> alongP = stackalloc Vec2[3];
        Span<Vec2> alongQ = stackalloc Vec2[3];
        for (var t = 0; t < elements.Length; t++)
        {
            var (p, q, determinant) = Parts(t, uvs);
            var terms = density.Terms(2 * (p.LengthSquared + q.LengthSquared), determinant);
            var weight = elements[t].Weight;
            (shape[1], shape[2]) = (elements[t].Second, elements[t].Third);
            shape[0] = -(shape[1] + shape[2]);
            for (var i = 0; i < 3; i++)
            {
                (alongP[i], alongQ[i]) = (shape[i].Times(p), shape[i].Conjugate.Times(q));
                gradient[triangles[(3 * t) + i]] += 2 * weight * ((terms.ByP * alongP[i]) + (terms.ByQ * alongQ[i]));
            }

            for (var i = 0; i < 3 && system is not null; i++)
            {
                var (corner, j) = ((3 * t) + i, Next(i));
                var forP = weight * ((terms.PP * alongP[i]) + (terms.PQ * alongQ[i]));
                var forQ = weight * ((terms.PQ * alongP[i]) + (terms.QQ * alongQ[i]));
                var (even, odd) = (weight * (terms.Twist + terms.Flip), weight * (terms.Twist - terms.Flip));
                var own = new Vec2(even * shape[i].LengthSquared, 0);
                var shared = new Vec2(even * shape[i].Dot(shape[j]), odd * shape[j].Cross(shape[i]));
                system.AddDiagonal(
                    triangles[corner],
                    Block.Complex(own) + Block.Outer(forP, alongP[i]) + Block.Outer(forQ, alongQ[i]));
                system.Add(
                    triangles[corner],
                    triangles[Next(corner)],
                    offsets[corner],
                    Block.Complex(shared) + Block.Outer(forP, alongP[j]) + Block.Outer(forQ, alongQ[j]));
            }
        }
    }

    /// <summary>The step along the direction at which the first triangle collapses, or infinity.</summary>
    public static double FirstCollapse(int[] triangles, Vec2[] uvs, Vec2[] direction)
    {
        // The largest reciprocal of a root needs no special case for an area that changes linearly.
        var quickest = 0.0;
        for (var first = 0; first < triangles.Length; first += 3)
        {
            var (a, b, c) = (triangles[first], triangles[first + 1], triangles[first + 2]);
            var (side, other) = (uvs[b] - uvs[a], uvs[c] - uvs[a]);
            var (sideRate, otherRate) = (direction[b] - direction[a], direction[c] - direction[a]);
            var area = side.Cross(other);
            var linear = side.Cross(otherRate) + sideRate.Cross(other);
            var square = sideRate.Cross(otherRate);
            var discriminant = (linear * linear) - (4 * area * square);
            if (discriminant >= 0 && area > 0)
            {
                quickest = Math.Max(quickest, (Math.Sqrt(discriminant) - linear) / (2 * area));
            }
        }

        return 1 / quickest;
    }

    private (Vec2 P, Vec2 Q, double Determinant) Parts(int t, Vec2[] uvs)
    {
        ref readonly var element = ref elements[t];
        var origin = uvs[triangles[3 * t]];
        var (second, third) = (uvs[triangles[(3 * t) + 1]] - origin, uvs[triangles[(3 * t) + 2]] - origin);
        return (
            second.Times(element.Second.Conjugate) + third.Times(element.Third.Conjugate),
            second.Times(element.Second) + third.Times(element.Third),
            second.Cross(third) * element.InverseDoubleArea);
    }

    /// <summary>Half the gradients of two of the hat functions, on the triangle at rest.</summary>
    private readonly record struct Element(Vec2 Second, Vec2 Third, double InverseDoubleArea, double Weight);
}
