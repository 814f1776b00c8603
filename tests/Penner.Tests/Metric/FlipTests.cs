using Penner.Core.Metric;
using Penner.Core.Topology;
using Penner.Tests.Support;

namespace Penner.Tests.Metric;

public class FlipTests
{
    [Fact]
    public void FlippingTwiceRestoresTheCoordinates()
    {
        var space = Meshes.Torus(3, 3).Space();
        var mesh = space.Decorate(Numeric.Noisy(space.Reference, 2, seed: 1));
        var random = new Random(2);
        for (var round = 0; round < 200; round++)
        {
            var edge = random.Next(space.Dimension);
            if (mesh.Mesh.CanFlip(edge))
            {
                double[] before = [.. mesh.Lambda];
                mesh.PtolemyFlip(edge);
                mesh.PtolemyFlip(edge);
                Numeric.AssertClose(before, mesh.Lambda, 1e-9);
                mesh.PtolemyFlip(edge);
            }
        }

        var halfedges = Enumerable.Range(0, mesh.Mesh.HalfedgeCount);
        Assert.All(halfedges, h => Assert.Equal(mesh.Mesh.Tip(h), mesh.Mesh.Origin[mesh.Mesh.Twin[h]]));
    }

    [Fact]
    public void EveryFlipSequenceReachesTheSameDelaunayLengths()
    {
        var space = Meshes.Ball(3).Space();
        var lambda = Numeric.Noisy(space.Reference, 2, seed: 3);
        var (direct, detour) = (space.Decorate(lambda), space.Decorate(lambda));
        var random = new Random(4);
        var edges = Enumerable.Range(0, 150).Select(_ => random.Next(space.Dimension));
        foreach (var edge in edges.Where(detour.Mesh.CanFlip))
        {
            detour.PtolemyFlip(edge);
        }

        direct.MakeDelaunay();
        detour.MakeDelaunay();
        Numeric.AssertClose(direct.Lambda.Order(), detour.Lambda.Order(), 1e-9);
        var corners = Enumerable.Range(0, direct.Mesh.HalfedgeCount);
        Assert.All(corners, h => Assert.InRange(direct.CornerAngle(h), 1e-6, Math.PI - 1e-6));
    }

    [Fact]
    public void ThreeVerticesOnASphereHaveFourPennerCells()
    {
        var pillow = Triangulation.FromTwins([5, 4, 3, 2, 1, 0]);
        var cells = Enumerable.Range(0, 200).Select(seed =>
        {
            var mesh = new DecoratedMesh(pillow.Clone(), Numeric.Noisy(new double[3], 2, seed));
            mesh.MakeDelaunay();
            return string.Concat(Enumerable.Range(0, 3).Select(v => mesh.Mesh.Origin.Count(origin => origin == v)));
        });
        Assert.Equal(["114", "141", "222", "411"], cells.Distinct().Order());
    }

    [Fact]
    public void AGridOfRectanglesIsAllTiesAndNeverFlips()
    {
        var space = Meshes.Grid(7, 5).Space();
        var mesh = space.Decorate(space.Reference);
        mesh.MakeDelaunay();
        Assert.Equal(space.Doubling.Mesh.Origin, mesh.Mesh.Origin);
    }

    [Fact]
    public void ScalingChangesNoShear()
    {
        var space = Meshes.Bump(4).Space();
        double[] scaled = [.. space.Reference];
        space.Scale(scaled, Numeric.Noisy(new double[space.Input.VertexCount], 3, seed: 5));
        var edges = Enumerable.Range(0, space.Dimension);
        Numeric.AssertClose(
            edges.Select(space.Decorate(space.Reference).Shear), edges.Select(space.Decorate(scaled).Shear), 1e-12);
    }

    [Fact]
    public void AMetricHasTheSameCoordinatesWhicheverBaseItComesFrom()
    {
        var sheared = Meshes.Bump(6).Triangulated(1).Moved(p => p with { X = p.X + (3 * p.Y) });
        var island = sheared.Jittered(0.02, 2).Island();
        var space = new PennerSpace(island.Mesh, island.Shape.Lengths);
        var unflipped = new PennerSpace(island.Mesh, island.Shape.Lengths, isKept: _ => true);
        Numeric.AssertClose(space.Reference, space.Adopt(unflipped, unflipped.Reference), 1e-9);
    }
}
