using Penner.Core.Linear;
using Penner.Core.Mapping;
using Penner.Core.Polishing;
using Penner.Tests.Support;

namespace Penner.Tests.Linear;

public class TwoLevelSolverTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(40, 40)]
    [InlineData(300, 3)]
    public void ItReleasesNearlyAllTheEnergyThatTheExactSolutionDoes(int columns, int rows)
    {
        var (matrix, points) = Elasticity(columns, rows, cellHeight: 1);
        var load = Numeric.Noisy(new double[matrix.Size], 1, seed: columns);
        double[] exact = [.. load], rough = [.. load];
        var (direct, iterative) = (new SparseSolver(), new TwoLevelSolver(matrix));
        Assert.True(direct.Factorize(matrix) && iterative.Prepare(points) && iterative.TrySolve(rough));
        direct.Solve(exact);
        Assert.InRange(Vectors.Dot(load, rough) / Vectors.Dot(load, exact), 0.999, 1 + 1e-6);
    }

    [Fact]
    public void OnNeedlesItGivesUpAndLeavesTheLoadAsItWas()
    {
        var (matrix, points) = Elasticity(300, 3, cellHeight: 100);
        var load = Numeric.Noisy(new double[matrix.Size], 1, seed: 1);
        double[] kept = [.. load];
        var solver = new TwoLevelSolver(matrix);
        Assert.True(solver.Prepare(points));
        Assert.False(solver.TrySolve(kept));
        Assert.Equal(load, kept);
    }

    /// <summary>A sheet at rest that is held at one triangle.</summary>
    private static (SymmetricMatrix Matrix, Vec2[] Points) Elasticity(int columns, int rows, double cellHeight)
    {
        var sheet = Meshes.Grid(columns, rows, (s, t) => new Vec3(columns * s, cellHeight * rows * t, 0));
        var island = sheet.Jittered(0.1, 1, inPlane: true).Island();
        var uvs = Array.ConvertAll(island.Positions, p => new Vec2(p.X, p.Y) / island.Shape.Size);
        var mesh = new UvMesh(uvs, island.Mesh.Origin, island.Shape.Corners, new int[island.Mesh.FaceCount]);
        int[] pairs = [.. mesh.Triangles.SelectMany((point, h) => new[] { point, island.Mesh.Tip(h) })];
        var system = new BlockSystem([.. uvs.Select((_, point) => point > 2)], pairs);
        int[] offsets = [.. pairs.Chunk(2).Select(pair => system.Offset(pair[0], pair[1]))];
        new UvEnergy(mesh, Polisher.AreaWeights(mesh))
            .Differentiate(default(SymmetricDirichlet), uvs, new Vec2[uvs.Length], system, offsets);
        return (system.Matrix, uvs[3..]);
    }
}
