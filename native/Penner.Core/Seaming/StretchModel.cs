using Penner.Core.Linear;
using Penner.Core.Topology;

namespace Penner.Core.Seaming;

/// <summary>
/// Predicts the least distortion of a cut surface from Laplace solves alone. In linear elasticity it is 4 ∫ u² for the
/// smallest log scale factor u whose Laplacian is the curvature, with any values on each side of the cuts.
/// </summary>
internal sealed class StretchModel(HeldLaplacian laplacian)
{
    private const int Iterations = 4;

    private readonly List<(int Inner, int Rim, double Weight)> links = [];
    private readonly double[] cornerScales = new double[laplacian.Mesh.HalfedgeCount];
    private double[] rimMasses = [];

    /// <summary>Per vertex: the distortion there, times its area.</summary>
    public double[] Loads { get; } = new double[laplacian.Mesh.VertexCount];

    /// <param name="cuts">Per edge of the laplacian, which must be factorized with their vertices held.</param>
    public double Predict(bool[] cuts)
    {
        var mesh = laplacian.Mesh;
        var (rimOf, rim) = NumberRim(mesh.CutAlong(cuts));
        var inner = Extend(rim, [.. laplacian.Curvatures]);
        Heap.ReleaseAfter(mesh.FaceCount);
        Relax(inner, rim);
        Array.Clear(Loads);
        for (var h = 0; h < mesh.HalfedgeCount; h++)
        {
            var scale = cornerScales[h] = rimOf[h] < 0 ? inner[mesh.Origin[h]] : rim[rimOf[h]];
            Loads[mesh.Origin[h]] += 4 * scale * scale * laplacian.FaceAreas[h / 3] / 3;
        }

        return Loads.Sum();
    }

    /// <summary>Gives each side of a held vertex a number, and the value that the last prediction had there.</summary>
    private (int[] RimOf, double[] Values) NumberRim(Triangulation opened)
    {
        var mesh = laplacian.Mesh;
        var (names, rimOf) = (Vectors.Filled(opened.VertexCount, -1), Vectors.Filled(mesh.HalfedgeCount, -1));
        var (values, masses) = (new List<double>(), new List<double>());
        links.Clear();
        for (var h = 0; h < mesh.HalfedgeCount; h++)
        {
            if (!laplacian.IsHeld[mesh.Origin[h]])
            {
                continue;
            }

            if (names[opened.Origin[h]] < 0)
            {
                names[opened.Origin[h]] = values.Count;
                values.Add(cornerScales[h]);
                masses.Add(0);
            }

            var (name, before) = (rimOf[h] = names[opened.Origin[h]], Triangulation.Previous(h));
            masses[name] += laplacian.FaceAreas[h / 3] / 3;
            links.Add((mesh.Tip(h), name, laplacian.Weights[h]));
            links.Add((mesh.Origin[before], name, laplacian.Weights[before]));
        }

        rimMasses = [.. masses];
        return (rimOf, [.. values]);
    }

    /// <summary>Conjugate gradients on the rim's values, scaled by the area that each of them governs.</summary>
    private void Relax(double[] inner, double[] rim)
    {
        var governed = Gradient(Vectors.Filled(inner.Length, 1.0), Vectors.Filled(rim.Length, 1.0));
        var (direction, last) = (new double[rim.Length], double.PositiveInfinity);
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            Heap.ReleaseAfter(laplacian.Mesh.FaceCount);
            var gradient = Gradient(inner, rim);
            double[] scaled =
                [.. gradient.Select((slope, i) => rimMasses[i] > 0 ? slope / Math.Max(governed[i], rimMasses[i]) : 0)];
            var size = Vectors.Dot(gradient, scaled);
            if (!(size > 1e-12))
            {
                return;
            }

            Vectors.Step(scaled, size / last, direction, direction);
            var change = Extend(direction, new double[inner.Length]);
            var step = -Vectors.Dot(gradient, direction)
                / (SquaredNorm(change, laplacian.Masses) + SquaredNorm(direction, rimMasses));
            Vectors.Step(inner, step, change, inner);
            Vectors.Step(rim, step, direction, rim);
            last = size;
        }
    }

    private static double SquaredNorm(double[] values, double[] masses) =>
        Vectors.Dot(values, HeldLaplacian.Weighted(values, masses));

    private double[] Extend(double[] rim, double[] loads)
    {
        foreach (var link in links)
        {
            loads[link.Inner] += link.Weight * rim[link.Rim];
        }

        return laplacian.Solve(loads);
    }

    private double[] Gradient(double[] inner, double[] rim)
    {
        var (adjoint, gradient) =
            (laplacian.Solve(HeldLaplacian.Weighted(inner, laplacian.Masses)), HeldLaplacian.Weighted(rim, rimMasses));
        foreach (var link in links)
        {
            gradient[link.Rim] += link.Weight * adjoint[link.Inner];
        }

        return gradient;
    }
}
