using Penner.Core.Metric;

namespace Penner.Core.Flattening;

/// <summary>An optimized metric in the input's vertex numbers and the scene's units.</summary>
public static class MetricExport
{
    private const int HoleCentre = -1;

    /// <summary>
    /// The triangles are those of the whole closed surface, so with a border they include the mirror half.
    /// </summary>
    public static IslandMetric Of(MetricSolver solver, double[] lambda)
    {
        var (island, space) = (solver.Plan.Island, solver.Space);
        var own = island.Mesh;
        int Name(int vertex)
        {
            var original = space.Doubling.OriginalVertex[vertex];
            return original >= own.VertexCount ? HoleCentre
                : original == vertex ? island.InputVertices[original] : -2 - island.InputVertices[original];
        }

        double[] OnInput(double[] coordinates) => space.OnInput(coordinates).Lambda[..own.EdgeCount];
        var measures = MetricMeasures.Between(own, OnInput(space.Reference), OnInput(lambda));
        var delaunay = space.Decorate(lambda);
        delaunay.MakeDelaunay();
        return new IslandMetric(
            island.Face,
            Array.ConvertAll(delaunay.Mesh.Origin, Name),
            Array.ConvertAll(delaunay.Mesh.Edge, edge => island.Shape.Size * Math.Exp(delaunay.Lambda[edge] / 2)),
            island.InputVertices,
            measures.ScaleFactors,
            [.. own.HalfedgeOf.SelectMany(h => new[] { Name(own.Origin[h]), Name(own.Tip(h)) })],
            measures.ScaleResiduals,
            measures.EdgeStretches);
    }
}
