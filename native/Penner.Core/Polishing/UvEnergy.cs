using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Penner.Core.Mapping;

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
        elements = new Element[(mesh.Count + Batch.Size - 1) / Batch.Size];
        for (var t = 0; t < elements.Length * Batch.Size; t++)
        {
            var first = Batch.Corner(0, t, triangles.Length);
            var (a, b, c) = (mesh.Rest[first], mesh.Rest[first + 1], mesh.Rest[first + 2]);
            var (inverse, weight) = (1 / Vec2.DoubleArea(a, b, c), t < mesh.Count ? weights[t] : 0);
            var (second, third) = (inverse / 2 * (a - c).Perpendicular, inverse / 2 * (b - a).Perpendicular);
            var lanes = MemoryMarshal.Cast<Element, double>(elements.AsSpan(t / Batch.Size, 1))[(t % Batch.Size)..];
            (lanes[0], lanes[Batch.Size]) = second;
            (lanes[2 * Batch.Size], lanes[3 * Batch.Size]) = third;
            (lanes[4 * Batch.Size], lanes[5 * Batch.Size]) = (inverse, weight);
            TotalWeight += weight;
        }
    }

    public int[] Triangles => triangles;

    public double TotalWeight { get; }

    public double Value<TDensity>(TDensity density, Vec2[] uvs)
        where TDensity : struct, IDensity
    {
        var sum = Vector<double>.Zero;
        for (var batch = 0; batch < elements.Length; batch++)
        {
            Stretch(batch, uvs, out var map);
            sum += Weighted(batch, density.Value(map.Trace, map.Determinant));
        }

        return Vector.Sum(sum);
    }

    public double LeastDeterminant(Vec2[] uvs)
    {
        var least = Vector.Create(double.PositiveInfinity);
        for (var batch = 0; batch < elements.Length; batch++)
        {
            Stretch(batch, uvs, out var map);
            least = Vector.Min(least, map.Determinant);
        }

        return Enumerable.Range(0, Batch.Size).Min(lane => least[lane]);
    }

    /// <summary>Adds the gradient, and with a system also the Hessian. Returns the value.</summary>
    /// <param name="offsets">Per corner: the system's offset of its point and the next corner's.</param>
    [SkipLocalsInit]
    public double Differentiate<TDensity>(
        TDensity density, Vec2[] uvs, Vec2[] gradient, BlockSystem? system, int[] offsets)
        where TDensity : struct, IDensity
    {
        Span<CornerTerms> corners = stackalloc CornerTerms[3];
        var sum = Vector<double>.Zero;
        for (var batch = 0; batch < elements.Length; batch++)
        {
            Stretch(batch, uvs, out var map);
            sum += Weighted(batch, density.Value(map.Trace, map.Determinant));
            density.Terms(map.Trace, map.Determinant, elements[batch].Weight, out var terms);
            ref readonly var element = ref elements[batch];
            corners[0].SetGradient(default(Vec2Batch) - element.Second - element.Third, map.P, map.Q, terms);
            corners[1].SetGradient(element.Second, map.P, map.Q, terms);
            corners[2].SetGradient(element.Third, map.P, map.Q, terms);
            var start = 3 * batch * Batch.Size;
            var points = triangles.AsSpan(start, Math.Min(3 * Batch.Size, triangles.Length - start));
            AddGradient(corners, points, gradient);
            if (system is not null)
            {
                corners[0].SetHessian(corners[1], terms);
                corners[1].SetHessian(corners[2], terms);
                corners[2].SetHessian(corners[0], terms);
                AddHessian(corners, points, offsets.AsSpan(start), system);
            }
        }

        return Vector.Sum(sum);
    }

    /// <summary>The step along the direction at which the first triangle collapses, or infinity.</summary>
    public static double FirstCollapse(int[] triangles, Vec2[] uvs, Vec2[] direction)
    {
        // The largest reciprocal of a root needs no special case for an area that changes linearly.
        var (quickest, zero) = (Vector<double>.Zero, Vector<double>.Zero);
        for (var first = 0; first < triangles.Length; first += 3 * Batch.Size)
        {
            Vec2Batch.Sides(uvs, triangles, first, out var side, out var other);
            Vec2Batch.Sides(direction, triangles, first, out var sideRate, out var otherRate);
            var area = side.Cross(other);
            var linear = side.Cross(otherRate) + sideRate.Cross(other);
            var discriminant = (linear * linear) - (4 * area * sideRate.Cross(otherRate));
            var collapses = Vector.GreaterThanOrEqual(discriminant, zero) & Vector.GreaterThan(area, zero);
            var rate = (Vector.SquareRoot(discriminant) - linear) / (2 * area);
            quickest = Vector.Max(quickest, Vector.ConditionalSelect(collapses, rate, zero));
        }

        var largest = 0.0;
        for (var lane = 0; lane < Batch.Size; lane++)
        {
            largest = Math.Max(largest, quickest[lane]);
        }

        return 1 / largest;
    }

    private static void AddGradient(ReadOnlySpan<CornerTerms> corners, ReadOnlySpan<int> points, Vec2[] gradient)
    {
        for (var i = 0; i < corners.Length; i++)
        {
            for (int lane = 0, corner = i; corner < points.Length; lane++, corner += 3)
            {
                gradient[points[corner]] += corners[i].Gradient(lane);
            }
        }
    }

    private static void AddHessian(
        ReadOnlySpan<CornerTerms> corners, ReadOnlySpan<int> points, ReadOnlySpan<int> offsets, BlockSystem system)
    {
        for (var i = 0; i < corners.Length; i++)
        {
            var toNext = i == 2 ? -2 : 1;
            for (int lane = 0, corner = i; corner < points.Length; lane++, corner += 3)
            {
                system.AddDiagonal(points[corner], corners[i].Own(lane));
                system.Add(points[corner], points[corner + toNext], offsets[corner], corners[i].Shared(lane));
            }
        }
    }

    /// <summary>The lanes that fill up the last batch have no weight, and count for nothing even if infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Weighted(int batch, Vector<double> values) =>
        elements[batch].Weight * Vector.ConditionalSelect(
            Vector.Equals(elements[batch].Weight, Vector<double>.Zero), Vector<double>.Zero, values);

    private void Stretch(int batch, Vec2[] uvs, out LinearMap map)
    {
        ref readonly var element = ref elements[batch];
        Vec2Batch.Sides(uvs, triangles, 3 * batch * Batch.Size, out var second, out var third);
        var p = second.TimesConjugate(element.Second) + third.TimesConjugate(element.Third);
        var q = second.Times(element.Second) + third.Times(element.Third);
        map = new LinearMap(p, q, 2 * (p.Dot(p) + q.Dot(q)), second.Cross(third) * element.InverseDoubleArea);
    }

    /// <summary>Half the gradients of two of the hat functions, on the triangle at rest.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Element(
        Vec2Batch Second, Vec2Batch Third, Vector<double> InverseDoubleArea, Vector<double> Weight);

    /// <summary>In the terms of <see cref="IDensity"/>.</summary>
    private readonly record struct LinearMap(
        Vec2Batch P, Vec2Batch Q, Vector<double> Trace, Vector<double> Determinant);
}
