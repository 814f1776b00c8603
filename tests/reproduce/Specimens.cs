using Penner.Core.Flattening;
using Penner.Core.Planning;

namespace Penner.Reproduce;

/// <summary>A surface with its target angles.</summary>
/// <param name="Kind">"free border", "straight border" or "closed".</param>
internal sealed record Specimen(string Name, string Kind, FlatteningPlan Plan)
{
    public static Specimen Of(string name, FlatteningPlan plan) => new(
        name,
        plan.Island.Mesh.IsClosed ? "closed" : plan.Border.HasStraightOutline ? "straight border" : "free border",
        plan);

    public MetricSolver Solver() => new(Plan, default);
}

/// <summary>The experiments' meshes, made in code. They are irregular, so that no symmetry helps a solver.</summary>
internal static class Specimens
{
    public static Specimen Hills(int cells, double height = 0.25) =>
        Specimen.Of("hills", HillMesh(cells, height).Plan());

    public static Specimen SquareHills(int cells, double height = 0.25)
    {
        int[] corners = [0, cells, cells * (cells + 1), cells * (cells + 2)];
        var mesh = HillMesh(cells, height) with { Cones = corners.ToDictionary(v => v, _ => Math.PI / 2) };
        return Specimen.Of("hills in a rectangle", mesh.Plan(straightBorder: true));
    }

    /// <summary>A lumpy ball with eight cones of 270°.</summary>
    public static Specimen Pebble(int cells, double lumps = 0.15)
    {
        var mesh = Meshes.Ball(cells).Jittered(0.15 / cells, 1).Triangulated(2)
            .Moved(p => (1 + (lumps * Math.Sin(4 * p.X) * Math.Cos((3 * p.Y) + p.Z))) * (p with { Z = 1.4 * p.Z }));
        return Specimen.Of("pebble", (mesh with { Cones = Meshes.CubeCorners(cells) }).Plan());
    }

    /// <summary>Five shapes in six sizes, some mild and some steep.</summary>
    public static IEnumerable<Specimen> Collection()
    {
        foreach (var (cells, steepness) in new[] { (12, 1.0), (18, 2.0), (28, 0.5), (42, 1.5), (60, 0.75), (88, 1.25) })
        {
            var ring = Meshes.Torus(3 * cells / 2, 2 * cells / 3).Moved(p => p with { Z = steepness * p.Z });
            var cup = Meshes.CappedTube(cells, cells, steepness);
            yield return Hills(cells, 0.25 * steepness);
            yield return SquareHills(cells, 0.25 * steepness);
            yield return Pebble(cells / 2, 0.15 * steepness);
            yield return Specimen.Of("ring", ring.Jittered(0.3 / cells, 3).Triangulated(4).Plan());
            yield return Specimen.Of("cup", cup.Jittered(0.1 / cells, 5).Triangulated(6).Plan());
        }
    }

    private static TestMesh HillMesh(int cells, double height)
    {
        static double Hill(Vec3 p, double x, double y, double width) =>
            Math.Exp(-(p - new Vec3(x, y, 0)).LengthSquared / (width * width));
        return Meshes.Grid(cells, cells).Jittered(0.2 / cells, 1, inPlane: true).Triangulated(2)
            .Moved(p => p with { Z = height * ((1.5 * Hill(p, 0.35, 0.4, 0.22)) - Hill(p, 0.72, 0.7, 0.16)) });
    }
}
