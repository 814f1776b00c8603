using Penner.Core.Flattening;
using Penner.Core.Linear;
using Penner.Core.Metric;
using Penner.Core.Topology;
using Penner.Tests.Support;

namespace Penner.Tests.Optimization;

public class MeasureTests
{
    [Fact]
    public void AConformalChangeIsAllScaleOnEveryPiece()
    {
        var whole = Meshes.Grid(4, 4).Space().Input;
        var mesh = whole.CutAlong([.. Enumerable.Range(0, whole.EdgeCount).Select(edge => edge % 3 != 0)]);
        var before = Numeric.Noisy(new double[mesh.EdgeCount], 1, 1);
        var factors = Numeric.Noisy(new double[mesh.VertexCount], 1, 2);
        double[] after =
            [.. mesh.HalfedgeOf.Select((h, edge) => before[edge] + factors[mesh.Origin[h]] + factors[mesh.Tip(h)])];
        var measures = MetricMeasures.Between(mesh, before, after);
        Assert.True(DisjointSets.OfFaces(mesh.Twin).Count > 1);
        Numeric.AssertClose(factors, measures.ScaleFactors, 1e-9);
        Assert.InRange(Vectors.Largest(measures.ScaleResiduals), 0, 1e-9);
    }

    [Fact]
    public void ACollapsedEdgeSpoilsOnlyItsOwnMeasures()
    {
        var mesh = Meshes.Grid(3, 3).Space().Input;
        var halved = Vectors.Filled(mesh.EdgeCount, 2 * Math.Log(0.5));
        halved[0] = double.NegativeInfinity;
        var measures = MetricMeasures.Between(mesh, new double[mesh.EdgeCount], halved);
        Assert.Equal(double.PositiveInfinity, measures.EdgeStretches[0]);
        Assert.All(measures.EdgeStretches[1..], stretch => Assert.Equal(2, stretch, 1e-12));
        Assert.All(measures.ScaleFactors, factor => Assert.Equal(Math.Log(0.5), factor, 1e-9));
    }

    [Fact]
    public void TheExportOfAFlatSheetIsTheSheetAndItsMirrorImage()
    {
        var sheet = Meshes.Grid(4, 4, (s, t) => new Vec3(30 * s, 20 * t, 0)).Jittered(0.5, 1, inPlane: true);
        var problem = new MetricSolver(sheet.Plan(), default);
        var metric = MetricExport.Of(problem, problem.Conformal());
        Vec3 At(int corner) => sheet.Points[metric.TriangleVertices[corner] is var v && v < 0 ? -2 - v : v];
        Assert.Equal(3 * 64, metric.TriangleVertices.Length);
        Assert.All(metric.TriangleLengths.Index(), side =>
            Assert.Equal((At(side.Index) - At(Triangulation.Next(side.Index))).Length, side.Item, 1e-9));
        Assert.Equal(2 * metric.EdgeStretches.Length, metric.EdgeVertices.Length);
        Assert.All(metric.EdgeStretches, stretch => Assert.Equal(1, stretch, 1e-9));
    }

    [Fact]
    public void TheExportOfAConformalMapHasNoResidualAndLeavesOutTheHoles()
    {
        var problem = new MetricSolver(Meshes.Bump(5).Without(p => p.Z > 0.35).Triangulated(1).Plan(), default);
        var metric = MetricExport.Of(problem, problem.Conformal());
        Assert.Contains(-1, metric.TriangleVertices);
        Assert.DoesNotContain(-1, metric.EdgeVertices);
        Assert.Equal(36, metric.ScaleFactors.Length);
        Assert.InRange(Vectors.Largest(metric.ScaleFactors), 0.05, 1);
        Assert.InRange(Vectors.Largest(metric.ScaleResiduals), 0, 1e-9);
    }
}
