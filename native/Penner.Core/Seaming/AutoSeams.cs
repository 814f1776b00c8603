using Penner.Core.Linear;
using Penner.Core.Mapping;
using Penner.Core.Metric;
using Penner.Core.Preparation;
using Penner.Core.Topology;

namespace Penner.Core.Seaming;

/// <summary>Cuts an island that cannot lie flat as it is. The cuts open freely.</summary>
public static class AutoSeams
{
    private const int MostCones = 24;
    private const double AcceptedScale = 0.7;

    public static bool AreNeeded(Island island) => island.Mesh.IsClosed || island.Mesh.Genus() > 0;

    public static (Island Island, SurfaceMap? Map)[] Cut(
        Island island, double maxDistortion, Func<Island, SurfaceMap?> flatten, CancellationToken cancel)
    {
        var costs = island.Shape.Lengths.Select((length, edge) => island.IsDiagonal(edge) ? double.PositiveInfinity : length);
        var cones = island.Mesh.IsClosed ? PlaceCones(island, cancel) : new bool[island.Mesh.VertexCount];
        return [.. island.Split(CutGraph.Find(island.Mesh, [.. costs], cones)).Select(piece => (piece, (SurfaceMap?)null))];
    }

    /// <summary>Frees, one by one, the vertex where the conformal scale factor is most extreme.</summary>
    private static bool[] PlaceCones(Island island, CancellationToken cancel)
    {
        var space = new PennerSpace(island.Mesh, island.Shape.Lengths);
        var delaunay = space.Decorate(space.Reference);
        var targets = Vectors.Filled(island.Mesh.VertexCount, Math.Tau);
        targets[0] = AngleConstraints.Free;
        for (var count = 1; count < Math.Min(MostCones, targets.Length); count++)
        {
            var constraints = new AngleConstraints(space, targets);
            var factors = new double[constraints.Count];
            constraints.Measure(delaunay, factors);
            var solver = new SparseSolver(cancel);
            if (solver.Factorize(constraints.Laplacian(delaunay.Mesh, new MatrixBuilder(factors.Length))))
            {
                solver.Solve(factors);
            }

            var worst = Enumerable.Range(0, factors.Length).MaxBy(row => Math.Abs(factors[row]));
            if (count >= 3 && Math.Abs(factors[worst]) < AcceptedScale)
            {
                break;
            }

            targets[Array.IndexOf(constraints.RowOf, worst)] = AngleConstraints.Free;
        }

        return Array.ConvertAll(targets, target => target == AngleConstraints.Free);
    }
}
