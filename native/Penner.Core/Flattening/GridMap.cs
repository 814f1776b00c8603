using Penner.Core.Input;
using Penner.Core.Mapping;
using Penner.Core.Planning;

namespace Penner.Core.Flattening;

/// <summary>
/// The map of least stretch in which every quad of a grid is a rectangle. The symmetric Dirichlet energy is then a sum
/// of one term F w² + I / w² for each column and each row, which is least at a width w of ∜(I / F).
/// </summary>
public static class GridMap
{
    // A triangle with less of its quad cannot look right in any rectangle, and would only crush its row and column.
    private const double LeastShare = 0.01;

    // A thinner triangle was given its height only to compute with.
    private const double BodyHeight = 1.5 * RestShape.LeastHeight;

    /// <param name="grid">Of the island, and no ring.</param>
    public static SurfaceMap Of(Island island, QuadGrid grid)
    {
        var (mesh, places) = (island.Mesh, grid.Places);
        var shape = new UvMesh([], mesh.Origin, island.Shape.Corners, []);
        var columns = new Spacing(places.Min(place => place.X), places.Max(place => place.X));
        var rows = new Spacing(places.Min(place => place.Y), places.Max(place => place.Y));
        for (var t = 0; t < mesh.FaceCount; t++)
        {
            var partner = mesh.Twin[Enumerable.Range(3 * t, 3).First(h => island.Sources[h].Side < 0)] / 3;
            var area = shape.RestArea(t);
            if (shape.RestHeight(t) > BodyHeight && area > LeastShare * (area + shape.RestArea(partner)))
            {
                // The squared gradients of the column's and the row's number.
                var across = Steepness(shape, t, h => places[h].X);
                var up = Steepness(shape, t, h => places[h].Y);
                var (weight, squaredCell) = (area * island.Importance(t), 4 * area * area);
                columns.Add(grid.Cell(t).X, weight * across, weight * up * squaredCell);
                rows.Add(grid.Cell(t).Y, weight * up, weight * across * squaredCell);
            }
        }

        var (us, vs, uvs) = (columns.Lines(), rows.Lines(), new Vec2[mesh.VertexCount]);
        for (var h = 0; h < mesh.HalfedgeCount; h++)
        {
            uvs[mesh.Origin[h]] = new Vec2(us[places[h].X - columns.First], vs[places[h].Y - rows.First]);
        }

        return SurfaceMap.Of(mesh, island.Shape.Corners, uvs);
    }

    private static double Steepness(UvMesh shape, int triangle, Func<int, int> line)
    {
        var h = 3 * triangle;
        var (first, second) = (shape.Rest[h + 1] - shape.Rest[h], shape.Rest[h + 2] - shape.Rest[h]);
        var turned = ((line(h + 1) - line(h)) * second) - ((line(h + 2) - line(h)) * first);
        return (turned / first.Cross(second)).LengthSquared;
    }

    /// <summary>The columns, or the rows, between a first and a last line.</summary>
    private sealed class Spacing(int first, int last)
    {
        private readonly (double Forward, double Inverse)[] terms = new (double, double)[last - first];

        public int First => first;

        public void Add(int cell, double forward, double inverse)
        {
            terms[cell - first].Forward += forward;
            terms[cell - first].Inverse += inverse;
        }

        public double[] Lines()
        {
            var lines = new double[terms.Length + 1];
            foreach (var (cell, (forward, inverse)) in terms.Index())
            {
                lines[cell + 1] = lines[cell] + (forward > 0 ? Math.Pow(inverse / forward, 0.25) : BodyHeight);
            }

            return lines;
        }
    }
}
