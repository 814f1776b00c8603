using Penner.Core.Linear;
using Penner.Core.Topology;

namespace Penner.Core.Metric;

/// <summary>The scale factors u for which Bu is nearest to a change of λ, by least squares.</summary>
public sealed class ScaleFit
{
    // Triangles alone make BᵀB definite. This is for vertices whose edges are left out.
    private const double Ridge = 1e-12;

    private readonly Triangulation mesh;
    private readonly double[] weights;
    private readonly SparseSolver solver;

    /// <param name="weights">Per edge. An edge that weighs nothing is left out, whatever its change.</param>
    public ScaleFit(Triangulation mesh, double[] weights, CancellationToken cancel = default)
    {
        (this.mesh, this.weights, solver) = (mesh, weights, new SparseSolver(cancel));
        var builder = new MatrixBuilder(mesh.VertexCount);
        for (var edge = 0; edge < mesh.EdgeCount; edge++)
        {
            var (a, b) = Ends(edge);
            builder.Add(a, a, weights[edge]);
            builder.Add(b, b, weights[edge]);
            builder.Add(a, b, (a == b ? 2 : 1) * weights[edge]);
        }

        var normal = builder.Build();
        for (var v = 0; v < mesh.VertexCount; v++)
        {
            normal.Diagonal(v) = normal.Diagonal(v) > 0 ? normal.Diagonal(v) * (1 + Ridge) : 1;
        }

        if (!solver.Factorize(normal))
        {
            throw new SolverException("its scale cannot be measured");
        }
    }

    /// <summary>Fills the factors, and replaces the change with what they leave unexplained.</summary>
    public void Split(Span<double> change, Span<double> factors)
    {
        factors.Clear();
        for (var edge = 0; edge < change.Length; edge++)
        {
            var ((a, b), pull) = (Ends(edge), weights[edge] > 0 ? weights[edge] * change[edge] : 0);
            factors[a] += pull;
            factors[b] += pull;
        }

        solver.Solve(factors);
        for (var edge = 0; edge < change.Length; edge++)
        {
            var (a, b) = Ends(edge);
            change[edge] -= factors[a] + factors[b];
        }
    }

    /// <summary>The chain rule: turns a gradient by the factors, which it overwrites, into one by the change.</summary>
    public void Chain(Span<double> byFactors, Span<double> byChange)
    {
        solver.Solve(byFactors);
        for (var edge = 0; edge < byChange.Length; edge++)
        {
            var (a, b) = Ends(edge);
            byChange[edge] = weights[edge] * (byFactors[a] + byFactors[b]);
        }
    }

    private (int A, int B) Ends(int edge) => (mesh.Origin[mesh.HalfedgeOf[edge]], mesh.Tip(mesh.HalfedgeOf[edge]));
}
