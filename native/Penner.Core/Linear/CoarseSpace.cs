namespace Penner.Core.Linear;

/// <summary>
/// The motions of a planar mesh that are affine on each patch of some dozens of points, and the system among them.
/// A patch has six unknowns: its shift, and how that changes along x and along y.
/// </summary>
internal sealed class CoarseSpace
{
    private const int Terms = 3;
    private const int Unknowns = 2 * Terms;

    // In points. Larger patches leave more to the sweeps, and smaller ones make a larger factor.
    private const int LargestPatch = 64;
    private const int Clusterings = 3;

    // Of a patch's stiffness. One whose points lie on a line has a motion that moves none of them.
    private const double Damping = 1e-12;

    private readonly int[] patches;
    private readonly Vec2[] offsets;
    private readonly SymmetricMatrix coarse;
    private readonly SparseSolver solver;
    private readonly double[] motions;

    public CoarseSpace(SymmetricMatrix fine, CancellationToken cancel)
    {
        var graph = Graph.Of(fine);
        (patches, offsets) = (Vectors.Indices(graph.Count), new Vec2[graph.Count]);
        var weights = Vectors.Filled(graph.Count, 1);
        for (var round = 0; round < Clusterings; round++)
        {
            cancel.ThrowIfCancellationRequested();
            var clustering = new Clustering(graph, weights, LargestPatch);
            (graph, weights) = (clustering.Graph, clustering.Weights);
            patches = Array.ConvertAll(patches, patch => clustering.Clusters[patch]);
        }

        Heap.ReleaseAfter(fine.Size);
        (coarse, solver, motions) = (Pattern(graph), new SparseSolver(cancel), new double[Unknowns * graph.Count]);
    }

    /// <summary>False if the system among the patches is not definite.</summary>
    /// <param name="points">Per pair of unknowns of the fine system.</param>
    public bool Factorize(SymmetricMatrix fine, Vec2[] points)
    {
        FindOffsets(points);
        Array.Clear(coarse.Values);
        var (starts, rows, values) = (fine.ColumnStarts, fine.Rows, fine.Values);
        for (var point = 0; point < patches.Length; point++)
        {
            // Add takes a block with its transpose, so one on the diagonal goes in by halves.
            var (left, right) = (starts[2 * point], starts[(2 * point) + 1] - 1);
            Add(point, point, [values[left] / 2, values[left + 1] / 2, values[left + 1] / 2, values[right + 1] / 2]);
            for (var place = 2; left + place <= right; place += 2)
            {
                var (x, y) = (left + place, right + place);
                Add(rows[x] / 2, point, [values[x], values[y], values[x + 1], values[y + 1]]);
            }
        }

        for (var first = 0; first < coarse.Size; first += Unknowns)
        {
            var stiffness = Enumerable.Range(first, Unknowns).Sum(unknown => coarse.Diagonal(unknown));
            for (var unknown = first; unknown < first + Unknowns; unknown++)
            {
                coarse.Diagonal(unknown) += Damping * stiffness;
            }
        }

        return solver.Factorize(coarse) && solver.IsPositiveDefinite;
    }

    /// <summary>Adds the motion of this space that answers the load best.</summary>
    public void Correct(double[] load, double[] solution)
    {
        Array.Clear(motions);
        for (var point = 0; point < patches.Length; point++)
        {
            var own = motions.AsSpan(Unknowns * patches[point], Unknowns);
            var (x, y, at) = (load[2 * point], load[(2 * point) + 1], offsets[point]);
            (own[0], own[2], own[4]) = (own[0] + x, own[2] + (at.X * x), own[4] + (at.Y * x));
            (own[1], own[3], own[5]) = (own[1] + y, own[3] + (at.X * y), own[5] + (at.Y * y));
        }

        solver.Solve(motions);
        for (var point = 0; point < patches.Length; point++)
        {
            var own = motions.AsSpan(Unknowns * patches[point], Unknowns);
            solution[2 * point] += own[0] + (offsets[point].X * own[2]) + (offsets[point].Y * own[4]);
            solution[(2 * point) + 1] += own[1] + (offsets[point].X * own[3]) + (offsets[point].Y * own[5]);
        }
    }

    private static SymmetricMatrix Pattern(Graph graph)
    {
        var (starts, rows) = (new List<int> { 0 }, new List<int>());
        for (var patch = 0; patch < graph.Count; patch++)
        {
            int[] below = [.. graph[patch].ToArray().Where(other => other > patch).Order()];
            for (var column = Unknowns * patch; column < Unknowns * (patch + 1); column++)
            {
                rows.AddRange(Enumerable.Range(column, (Unknowns * (patch + 1)) - column));
                Array.ForEach(below, other => rows.AddRange(Enumerable.Range(Unknowns * other, Unknowns)));
                starts.Add(rows.Count);
            }
        }

        return new SymmetricMatrix([.. starts], [.. rows]) { BlockSize = Unknowns };
    }

    /// <summary>From the centre of each point's patch, in units of the patch's radius.</summary>
    private void FindOffsets(Vec2[] points)
    {
        var count = coarse.Size / Unknowns;
        var (sums, members, radii) = (new Vec2[count], new int[count], Vectors.Filled(count, double.Epsilon));
        foreach (var (point, patch) in patches.Index())
        {
            (sums[patch], members[patch]) = (sums[patch] + points[point], members[patch] + 1);
        }

        foreach (var (point, patch) in patches.Index())
        {
            offsets[point] = points[point] - (sums[patch] / members[patch]);
            radii[patch] = Math.Max(radii[patch], offsets[point].Length);
        }

        foreach (var (point, patch) in patches.Index())
        {
            offsets[point] /= radii[patch];
        }
    }

    /// <summary>Adds a block between two points, and its transpose.</summary>
    /// <param name="block">By rows.</param>
    private void Add(int rowPoint, int columnPoint, ReadOnlySpan<double> block)
    {
        if (patches[rowPoint] <= patches[columnPoint])
        {
            AddBelowDiagonal(columnPoint, rowPoint, [block[0], block[2], block[1], block[3]]);
        }

        if (patches[rowPoint] >= patches[columnPoint])
        {
            AddBelowDiagonal(rowPoint, columnPoint, block);
        }
    }

    private void AddBelowDiagonal(int rowPoint, int columnPoint, ReadOnlySpan<double> block)
    {
        var (row, column) = (Unknowns * patches[rowPoint], Unknowns * patches[columnPoint]);
        var (at, place) = (offsets[rowPoint], coarse.Find(row, column) - coarse.ColumnStarts[column]);
        ReadOnlySpan<double> factors = [1, offsets[columnPoint].X, offsets[columnPoint].Y];
        for (var j = 0; j < Unknowns; j++)
        {
            var (x, y) = (factors[j / 2] * block[j % 2], factors[j / 2] * block[2 + (j % 2)]);
            ReadOnlySpan<double> terms = [x, y, at.X * x, at.X * y, at.Y * x, at.Y * y];
            var first = coarse.ColumnStarts[column + j] + place - j;
            for (var i = row == column ? j : 0; i < Unknowns; i++)
            {
                coarse.Values[first + i] += terms[i];
            }
        }
    }
}
