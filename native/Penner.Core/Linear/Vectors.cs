using System.Numerics;

namespace Penner.Core.Linear;

/// <summary>Dense vector sums, in one fixed order so that results repeat bit for bit.</summary>
public static class Vectors
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>The largest magnitude, or NaN if there is one.</summary>
    public static double Largest(ReadOnlySpan<double> values)
    {
        var largest = 0.0;
        foreach (var value in values)
        {
            if (!(Math.Abs(value) <= largest))
            {
                largest = Math.Max(largest, Math.Abs(value));
            }
        }

        return largest;
    }

    /// <summary>Sets result = start + step · direction. The result may be either input.</summary>
    public static void Step(
        ReadOnlySpan<double> start, double step, ReadOnlySpan<double> direction, Span<double> result)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= result.Length; i += Vector<double>.Count)
        {
            (Vector.Create(start[i..]) + (step * Vector.Create(direction[i..]))).CopyTo(result[i..]);
        }

        for (; i < result.Length; i++)
        {
            result[i] = start[i] + (step * direction[i]);
        }
    }

    /// <summary>Turns lists' lengths, stored from index 1, into their starts. Returns a copy to fill them by.</summary>
    internal static int[] Accumulate(int[] starts)
    {
        for (var i = 1; i < starts.Length; i++)
        {
            starts[i] += starts[i - 1];
        }

        return [.. starts];
    }

    /// <summary>From 0 up.</summary>
    public static int[] Indices(int count) => Enumerable.Range(0, count).ToArray();

    public static T[] Filled<T>(int count, T value)
    {
        var values = new T[count];
        Array.Fill(values, value);
        return values;
    }
}
