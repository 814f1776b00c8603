using Penner.Core.Mapping;
using Penner.Core.Polishing;

namespace Penner.Core.Gridding;

/// <summary>Enlarges what is thinner than a cell: a small handle, or a needle between cones.</summary>
internal static class Swelling
{
    // In cells: how far around the given triangles the map grows.
    private const double Reach = 1;

    /// <summary>Moves the UVs of a map in cells, so that these triangles and their surroundings double.</summary>
    /// <param name="mesh">At rest. Its shapes at rest change too.</param>
    public static void Apply(UvMesh mesh, int[] triangles, UvConstraint[] held, CancellationToken cancel)
    {
        var weights = Polisher.AreaWeights(mesh);
        foreach (var triangle in Surroundings(mesh, triangles))
        {
            Enlarge(mesh.Rest.AsSpan(3 * triangle, 3));
            weights[triangle] = mesh.RestArea(triangle);
        }

        new Polisher(mesh, weights, cancel).Run(held);
    }

    /// <summary>Each of its two extents that is short grows, and a needle becomes a cell high at once.</summary>
    private static void Enlarge(Span<Vec2> corners)
    {
        Vec2[] sides = [corners[1] - corners[0], corners[2] - corners[1], corners[0] - corners[2]];
        var (longest, origin) = (sides.MaxBy(side => side.LengthSquared), corners[0]);
        var (length, height) = (longest.Length, UvMesh.Height(corners[0], corners[1], corners[2]));
        double Grown(double extent) => extent + Math.Min(extent, Reach);
        var (along, across) = (Grown(length) / length, Math.Max(Grown(height), Math.Min(length / 2, Reach)) / height);
        foreach (ref var corner in corners)
        {
            var local = (corner - origin).Times(longest.Conjugate / length);
            corner = new Vec2(along * local.X, across * local.Y);
        }
    }

    private static IEnumerable<int> Surroundings(UvMesh mesh, int[] triangles)
    {
        Vec3 Place(int point) => new(mesh.Uvs[point].X, mesh.Uvs[point].Y, 0);
        Vec3[] seeds = [.. triangles.SelectMany(t => mesh.Triangles[(3 * t)..((3 * t) + 3)]).Distinct().Select(Place)];
        var grid = new PointGrid(seeds, Reach);
        bool IsNear(int point)
        {
            foreach (var seed in grid.Near(Place(point)))
            {
                if ((seeds[seed] - Place(point)).Length <= Reach)
                {
                    return true;
                }
            }

            return false;
        }

        return Enumerable.Range(0, mesh.Count).Where(t => mesh.Triangles[(3 * t)..((3 * t) + 3)].All(IsNear));
    }
}
