using Penner.Core.Linear;
using Penner.Core.Metric;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Optimization;

/// <summary>
/// The paper's unconstrained coordinates x, for which λ = Sx + Bu(Sx). S has a shear vector for every inner edge,
/// and the scalings that the projection leaves alone. The paper drops one shear per vertex to get a basis;
/// gradients never move along the surplus, and keeping it spares them a spanning tree's bad conditioning.
/// </summary>
public sealed class ShearChart : IChart
{
    private readonly AngleConstraints constraints;
    private readonly LinearizedAngles angles;
    private readonly MatrixBuilder builder;
    private readonly SparseSolver laplacian;
    private readonly List<JacobianEntry> spanning = [];
    private readonly double[] rows;
    private readonly double[] factors;
    private readonly double[] pull;

    public ShearChart(AngleConstraints constraints, CancellationToken cancel = default)
    {
        this.constraints = constraints;
        (angles, builder, laplacian) = (new(constraints), new(constraints.Count), new(cancel));
        var mesh = constraints.Space.Base.Mesh;
        rows = new double[constraints.Count];
        (factors, pull) = (new double[mesh.VertexCount], new double[mesh.EdgeCount]);
        for (var h = 0; h < mesh.HalfedgeCount; h++)
        {
            if (mesh.Twin[h] >= 0)
            {
                spanning.Add(new(mesh.Edge[h], mesh.Edge[Next(h)], 0.5));
                spanning.Add(new(mesh.Edge[h], mesh.Edge[Previous(h)], -0.5));
            }
        }

        Size = mesh.EdgeCount + AddScalings();
    }

    public int Size { get; }

    /// <summary>∇E (S − B (JB)⁻¹ J S), where −JB is the cotangent Laplacian.</summary>
    public bool Reduce(ReadOnlySpan<double> lambda, ReadOnlySpan<double> gradient, Span<double> reduced)
    {
        angles.At(lambda);
        if (rows.Length > 0 && !laplacian.Factorize(constraints.Laplacian(angles.Delaunay.Mesh, builder)))
        {
            return false;
        }

        var mesh = constraints.Space.Base.Mesh;
        Array.Clear(factors);
        foreach (var h in mesh.HalfedgeOf)
        {
            factors[mesh.Origin[h]] += gradient[mesh.Edge[h]];
            factors[mesh.Tip(h)] += gradient[mesh.Edge[h]];
        }

        CentreFactors();
        for (var v = 0; v < factors.Length; v++)
        {
            if (constraints.RowOf[v] >= 0)
            {
                rows[constraints.RowOf[v]] = factors[v];
            }
        }

        SolveRows();
        gradient.CopyTo(pull);
        AddTransposed(angles.Jacobian, rows, pull);
        Multiply(spanning, pull, reduced);
        return double.IsFinite(Vectors.Largest(reduced));
    }

    public void Lift(ReadOnlySpan<double> move, Span<double> change)
    {
        change.Clear();
        AddTransposed(spanning, move, change);
        Multiply(angles.Jacobian, change, rows);
        SolveRows();
        for (var v = 0; v < factors.Length; v++)
        {
            factors[v] = constraints.RowOf[v] < 0 ? 0 : rows[constraints.RowOf[v]];
        }

        CentreFactors();
        constraints.Space.Scale(change, factors);
    }

    private static void Multiply(List<JacobianEntry> matrix, ReadOnlySpan<double> vector, Span<double> product)
    {
        product.Clear();
        foreach (var (row, coordinate, value) in matrix)
        {
            product[row] += value * vector[coordinate];
        }
    }

    private static void AddTransposed(List<JacobianEntry> matrix, ReadOnlySpan<double> vector, Span<double> sum)
    {
        foreach (var (row, coordinate, value) in matrix)
        {
            sum[coordinate] += value * vector[row];
        }
    }

    /// <summary>One per vertex with a free angle, or else the overall scale. Returns the rows that they span.</summary>
    private int AddScalings()
    {
        var mesh = constraints.Space.Base.Mesh;
        foreach (var h in mesh.HalfedgeOf)
        {
            if (constraints.HasFreeScale)
            {
                spanning.Add(new(mesh.EdgeCount, mesh.Edge[h], 1 / Math.Sqrt(mesh.EdgeCount)));
            }

            foreach (var v in (ReadOnlySpan<int>)[mesh.Origin[h], mesh.Tip(h)])
            {
                if (constraints.Targets[v] == AngleConstraints.Free)
                {
                    spanning.Add(new(mesh.EdgeCount + v, mesh.Edge[h], 0.5));
                }
            }
        }

        return constraints.HasFreeScale ? 1 : mesh.VertexCount;
    }

    private void SolveRows()
    {
        if (rows.Length > 0)
        {
            laplacian.Solve(rows);
        }
    }

    /// <summary>The projection keeps the mean scale where no vertex holds it.</summary>
    private void CentreFactors()
    {
        var mean = constraints.HasFreeScale ? factors.Average() : 0;
        foreach (ref var factor in factors.AsSpan())
        {
            factor -= mean;
        }
    }
}
