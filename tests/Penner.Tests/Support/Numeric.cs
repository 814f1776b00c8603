namespace Penner.Tests.Support;

public static class Numeric
{
    public static double[] Noisy(double[] values, double reach, int seed)
    {
        var random = new Random(seed);
        return Array.ConvertAll(values, value => value + (reach * ((2 * random.NextDouble()) - 1)));
    }

    /// <summary>The central difference of a vector function along a direction.</summary>
    public static double[] Derivative(
        Func<double[], double[]> function, double[] at, double[] direction, double step = 1e-6)
    {
        double[] Moved(double by) => [.. function([.. at.Zip(direction, (x, d) => x + (by * d))])];
        return [.. Moved(step).Zip(Moved(-step), (ahead, behind) => (ahead - behind) / (2 * step))];
    }

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
