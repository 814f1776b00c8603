using Penner.Core.Linear;
using Penner.Core.Topology;

namespace Penner.Core.Polishing;

/// <summary>
/// Tutte's map of a disk onto a circle, which is flip-free on any simplicial disk: the last resort of a free island.
/// With equal weights a tube shrinks exponentially along its length and collapses in floating point. Stiff springs
/// along the shortest paths to the border make it shrink like a power instead.
/// </summary>
public static class Tutte
{
    /// <summary>A position per vertex, or null if the system cannot be solved.</summary>
    public static Vec2[]? Embed(Triangulation disk, double[] lengths, CancellationToken cancel = default)
    {
        var uvs = new Vec2[disk.VertexCount];
        var border = disk.BorderLoops()[0];
        var perimeter = border.Sum(h => lengths[disk.Edge[h]]);
        var angle = 0.0;
        foreach (var h in border)
        {
            uvs[disk.Origin[h]] = Vec2.FromAngle(angle);
            angle += Math.PI * ((lengths[disk.Edge[h]] / perimeter) + (1.0 / border.Length));
        }

        var (onBorder, weights) = (disk.BorderVertices(), Weights(disk, lengths));
        var builder = new MatrixBuilder(disk.VertexCount);
        double[][] axes = [Array.ConvertAll(uvs, uv => uv.X), Array.ConvertAll(uvs, uv => uv.Y)];
        for (var h = 0; h < disk.HalfedgeCount; h++)
        {
            var (from, to, weight) = (disk.Origin[h], disk.Tip(h), weights[disk.Edge[h]]);
            builder.Add(from, from, !onBorder[from] ? weight : disk.Twin[h] < 0 ? 1 : 0);
            if (!onBorder[from] && onBorder[to])
            {
                axes[0][from] += weight * uvs[to].X;
                axes[1][from] += weight * uvs[to].Y;
            }
            else if (!onBorder[from])
            {
                builder.Add(from, to, from == to ? -weight : -weight / 2);
            }
        }

        var solver = new SparseSolver(cancel);
        if (!solver.Factorize(builder.Build()))
        {
            return null;
        }

        Array.ForEach(axes, axis => solver.Solve(axis));
        return [.. axes[0].Zip(axes[1], (x, y) => new Vec2(x, y))];
    }

    private static double[] Weights(Triangulation disk, double[] lengths)
    {
        var order = CutGraph.ShortestPaths(disk, lengths, disk.BorderVertices()).Arrivals;
        var (height, weights) = (new double[disk.VertexCount], Vectors.Filled(disk.EdgeCount, 1.0));
        for (var i = order.Count - 1; i >= 0; i--)
        {
            var (vertex, h) = (disk.Tip(order[i]), order[i]);
            weights[disk.Edge[h]] += height[vertex] * height[vertex] / 4;
            height[disk.Origin[h]] = Math.Max(height[disk.Origin[h]], height[vertex] + 1);
        }

        return weights;
    }
}
