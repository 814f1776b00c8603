namespace Penner.Core.Metric;

/// <summary>A triangle's angles from its logarithmic lengths. Index i names a side and the angle opposite it.</summary>
public readonly struct TriangleShape
{
    /// <summary>Keeps a triangle that rounding has pushed past the triangle inequality finite.</summary>
    internal const double LeastSlack = 1e-30;

    /// <summary>Beside the longest side's. The product of two shorter ones would leave the range of doubles.</summary>
    internal const double LeastLambda = -600;

    private readonly double halfTan0;
    private readonly double halfTan1;
    private readonly double halfTan2;

    public TriangleShape(double lambda0, double lambda1, double lambda2)
    {
        var (a, b, c) = Lengths(lambda0, lambda1, lambda2);
        var (x, y, z) = (Slack(a, b, c), Slack(b, c, a), Slack(c, a, b));
        var inDiameter = Math.Sqrt(x * y * z / (x + y + z));
        (halfTan0, halfTan1, halfTan2) = (inDiameter / x, inDiameter / y, inDiameter / z);
    }

    /// <summary>The lengths, scaled so that the longest is 1: the true ones can leave the range of doubles.</summary>
    public static (double A, double B, double C) Lengths(double lambda0, double lambda1, double lambda2)
    {
        if (lambda0 >= lambda1 && lambda0 >= lambda2)
        {
            return (1, Ratio(lambda1 - lambda0), Ratio(lambda2 - lambda0));
        }

        return lambda1 >= lambda2
            ? (Ratio(lambda0 - lambda1), 1, Ratio(lambda2 - lambda1))
            : (Ratio(lambda0 - lambda2), Ratio(lambda1 - lambda2), 1);
    }

    public double Angle(int side) => 2 * Math.Atan(HalfTan(side));

    public double Cotangent(int side) => 0.5 * ((1 / HalfTan(side)) - HalfTan(side));

    private static double Ratio(double difference) => Math.Exp(0.5 * Math.Max(difference, LeastLambda));

    // Subtracting the longer side first is exact on needles.
    private static double Slack(double side, double b, double c) =>
        Math.Max(b > c ? b - side + c : c - side + b, LeastSlack);

    private double HalfTan(int side) => side == 0 ? halfTan0 : side == 1 ? halfTan1 : halfTan2;
}
