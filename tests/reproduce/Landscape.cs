using Penner.Core.Metric;
using Penner.Core.Optimization;

namespace Penner.Reproduce;

/// <summary>The log-length energy over the plane of a tetrahedron's shears.</summary>
internal static class Landscape
{
    private const int Samples = 101;
    private const double Reach = 8;

    public static object[] OfTetrahedron() =>
    [
        Sample("all angles 180°", [Math.PI, Math.PI, Math.PI, Math.PI]),
        Sample("one angle 360°, three 120°", [Math.Tau, Math.Tau / 3, Math.Tau / 3, Math.Tau / 3]),
    ];

    private static object Sample(string name, double[] targets)
    {
        var space = Meshes.Tetrahedron().Space();
        var (mesh, energy) = (space.Base.Mesh, new LogLength(space));
        var projection = new ConformalProjection(new AngleConstraints(space, targets));

        // Opposite edges have the same exclusive or of their ends. A shear moves both alike, and sums to zero.
        Vec2 Axis(int h) => Vec2.FromAngle(Math.Tau / 3 * (mesh.Origin[h] ^ mesh.Tip(h))) / Math.Sqrt(3);
        double At(Vec2 shear)
        {
            double[] lambda = [.. mesh.HalfedgeOf.Select((h, edge) => space.Reference[edge] + Axis(h).Dot(shear))];
            projection.Apply(lambda);
            return energy.Value(lambda);
        }

        double[] axis = [.. Enumerable.Range(0, Samples).Select(i => Reach * ((2.0 * i / (Samples - 1)) - 1))];
        var energies = axis.Select(y => axis.Select(x => At(new Vec2(x, y))).ToArray()).ToArray();
        return new { name, axis, energies };
    }
}
