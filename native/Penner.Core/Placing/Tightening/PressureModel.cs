using System.Runtime.Intrinsics;

namespace Penner.Core.Placing.Tightening;

/// <summary>Eight probes, of which some press into a distance field. All is in that field's cells.</summary>
/// <param name="Depths">0 for a probe that is clear.</param>
internal readonly record struct Touch(Lanes Points, Lanes Slopes, Vector256<float> Depths);

/// <summary>The Gauss-Newton model of the weighted squares of depths, in a body's shift and angle.</summary>
internal struct PressureModel
{
    private Lanes force;
    private Vector256<float> torque;
    private Vector256<float> xx;
    private Vector256<float> xy;
    private Vector256<float> yy;
    private Lanes coupling;
    private Vector256<float> twist;

    /// <param name="pivot">The body's origin, in the field's cells.</param>
    /// <param name="turn">Takes the field's slopes to the directions in which the body should move.</param>
    /// <param name="cell">The cell's size. It is negative if the field is the body's own.</param>
    public void Add(ReadOnlySpan<Touch> touches, Vec2 pivot, Vec2 turn, double cell, double weight)
    {
        var root = Math.Sqrt(weight);
        var (pivots, turns, unit) = (Lanes.All(pivot), Lanes.All(Math.Sign(cell) * root * turn), (float)(root * cell));
        foreach (ref readonly var touch in touches)
        {
            var counts = Vector256.GreaterThan(touch.Depths, default);
            var slopes = new Lanes(touch.Slopes.X & counts, touch.Slopes.Y & counts);
            Add(Math.Abs(unit) * touch.Depths, slopes.Times(turns), unit * (touch.Points - pivots).Cross(slopes));
        }
    }

    /// <param name="normals">The directions in which the body should move.</param>
    /// <param name="levers">How fast turning the body lessens the depths.</param>
    public void Add(Vector256<float> depths, Lanes normals, Vector256<float> levers)
    {
        force += new Lanes(depths * normals.X, depths * normals.Y);
        torque += depths * levers;
        xx += normals.X * normals.X;
        xy += normals.X * normals.Y;
        yy += normals.Y * normals.Y;
        coupling += new Lanes(levers * normals.X, levers * normals.Y);
        twist += levers * levers;
    }

    /// <summary>The shift and the angle that the model asks for, damped as Levenberg does.</summary>
    /// <param name="radius">The body's, or 0 if it may not turn.</param>
    public readonly (Vec2 Shift, double Angle) Step(double damping, double radius)
    {
        var (alongX, alongY, coupled, moment) = (Sum(xx), Sum(yy), Sum(coupling), Sum(torque));
        var extra = (damping * (alongX + alongY)) + 1e-12;
        var compliance = radius > 0 ? 1 / (Sum(twist) + (extra * radius * radius / 2)) : 0;
        var (a, b, c) = (
            alongX + extra - (compliance * coupled.X * coupled.X),
            Sum(xy) - (compliance * coupled.X * coupled.Y),
            alongY + extra - (compliance * coupled.Y * coupled.Y));
        var rest = Sum(force) - (compliance * moment * coupled);
        var shift = new Vec2((c * rest.X) - (b * rest.Y), (a * rest.Y) - (b * rest.X)) / ((a * c) - (b * b));
        return (shift, compliance * (moment - coupled.Dot(shift)));
    }

    private static double Sum(Vector256<float> lanes) => Vector256.Sum(lanes);

    private static Vec2 Sum(Lanes lanes) => new(Sum(lanes.X), Sum(lanes.Y));
}
