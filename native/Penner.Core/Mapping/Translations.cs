using Penner.Core.Linear;
using Penner.Core.Metric;
using Penner.Core.Topology;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Mapping;

/// <summary>
/// The continuous piecewise projective map between two hyperbolic metrics on one triangulation that translates
/// least along the edges. It adds a constant to the logarithmic ratio of barycentric weights along each edge.
/// </summary>
public sealed class Translations
{
    private readonly Triangulation mesh;
    private readonly double[] change;
    private readonly double[] shifts;

    public Translations(Triangulation mesh, double[] from, double[] to, CancellationToken cancel = default)
    {
        this.mesh = mesh;
        change = new double[mesh.EdgeCount];
        Vectors.Step(to, -1, from, change);
        shifts = new double[mesh.EdgeCount];
        for (var edge = 0; edge < shifts.Length; edge++)
        {
            var h = mesh.HalfedgeOf[edge];
            var twin = mesh.Twin[h];
            shifts[edge] = twin < 0 ? IsometricShift(h) : (IsometricShift(h) - IsometricShift(twin)) / 2;
        }

        CloseAroundFaces(cancel);
    }

    /// <summary>The paper's τ: it sums to zero around a face, and to the change of shear across an edge.</summary>
    public double Tau(int h) => (IsometricShift(h) - Shift(h)) / 2;

    /// <summary>Takes a point of the edge in the second metric back to its share of the way in the first.</summary>
    public double Share(int edge, double logRatio) => 1 / (1 + Math.Exp(-logRatio - shifts[edge]));

    private double Shift(int h) => mesh.HalfedgeOf[mesh.Edge[h]] == h ? shifts[mesh.Edge[h]] : -shifts[mesh.Edge[h]];

    /// <summary>The shift of the face's circumcircle-preserving map, which its neighbour need not agree with.</summary>
    private double IsometricShift(int h) => change[mesh.Edge[Next(h)]] - change[mesh.Edge[Previous(h)]];

    /// <summary>A face's projective map needs shifts that sum to zero. The least change is a dual gradient.</summary>
    private void CloseAroundFaces(CancellationToken cancel)
    {
        var builder = new MatrixBuilder(mesh.FaceCount);
        var potential = new double[mesh.FaceCount];
        builder.Add(0, 0, mesh.IsClosed ? 1 : 0);
        for (var h = 0; h < mesh.HalfedgeCount; h++)
        {
            var (face, twin) = (h / 3, mesh.Twin[h]);
            potential[face] -= Shift(h);
            if (twin < 0 || twin / 3 != face)
            {
                builder.Add(face, face, twin < 0 ? 1 : 0.5);
            }

            if (twin / 3 > face)
            {
                builder.Add(face, twin / 3, -0.5);
            }
        }

        var solver = new SparseSolver(cancel);
        if (!solver.Factorize(builder.Build()))
        {
            throw new SolverException("its faces could not be laid out. Cut it up with seams");
        }

        solver.Solve(potential);
        for (var edge = 0; edge < shifts.Length; edge++)
        {
            var h = mesh.HalfedgeOf[edge];
            shifts[edge] += mesh.Twin[h] < 0 ? potential[h / 3] : (potential[h / 3] - potential[mesh.Twin[h] / 3]) / 2;
        }
    }
}
