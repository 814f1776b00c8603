using Penner.Core.Linear;
using Penner.Core.Mapping;
using Penner.Core.Packing;
using Penner.Core.Topology;

namespace Penner.Core.Unwrapping;

/// <summary>One connected piece of an island's map.</summary>
/// <param name="Mesh">Shares its UVs and triangles with the chart.</param>
/// <param name="Points">Per vertex of the chart: its point in the island's map.</param>
public sealed record IslandChart(SolvedIsland Owner, Chart Chart, UvMesh Mesh, int[] Points);

/// <summary>All charts in their final place. Their UVs, and the maps', are rounded as they will be stored.</summary>
public sealed class ChartSet
{
    public ChartSet(SolvedIsland[] islands, UnwrapOptions options, NoticeBoard notices, CancellationToken cancel)
    {
        Charts = [.. islands.Where(island => island.Map is not null).SelectMany(Split)];
        new ChartPlacer(options, notices, cancel).Place(Charts);
        foreach (var chart in Charts)
        {
            var pins = chart.Owner.Pins;
            Rounding.ToSingle(chart.Mesh, chart.Owner.IsMirrored, vertex => pins.ContainsKey(chart.Points[vertex]));
            for (var vertex = 0; vertex < chart.Points.Length; vertex++)
            {
                chart.Owner.Map!.Uvs[chart.Points[vertex]] = chart.Chart.Uvs[vertex];
            }
        }
    }

    public IslandChart[] Charts { get; }

    private static IEnumerable<IslandChart> Split(SolvedIsland solved)
    {
        var map = solved.Map!;
        var all = map.ToUvMesh();
        var positions = PointPositions(solved);
        var (labels, count) = DisjointSets.OfFaces(map.Opened.Twin);
        var groups = new Groups(Array.ConvertAll(all.Faces, face => labels[face]), count);
        var local = Vectors.Filled(map.PointCount, -1);
        for (var label = 0; label < count; label++)
        {
            var triangles = groups[label].ToArray();
            var points = new List<int>();
            var (corners, rest) = (new int[3 * triangles.Length], new Vec2[3 * triangles.Length]);
            for (var i = 0; i < corners.Length; i++)
            {
                var corner = (3 * triangles[i / 3]) + (i % 3);
                if (local[all.Triangles[corner]] < 0)
                {
                    local[all.Triangles[corner]] = points.Count;
                    points.Add(all.Triangles[corner]);
                }

                (corners[i], rest[i]) = (local[all.Triangles[corner]], all.Rest[corner]);
            }

            Vec2[] uvs = [.. points.Select(point => map.Uvs[point])];
            Vec3[] ownPositions = [.. points.Select(point => positions[point])];
            yield return new IslandChart(
                solved,
                new Chart(uvs, ownPositions, corners) { IsAxisAligned = solved.IsAxisAligned },
                new UvMesh(uvs, corners, rest, Array.ConvertAll(triangles, triangle => all.Faces[triangle])),
                [.. points]);
        }
    }

    private static Vec3[] PointPositions(SolvedIsland solved)
    {
        var (mesh, map, vertices) = (solved.Island.Mesh, solved.Map!, solved.Island.Positions);
        var positions = new Vec3[map.PointCount];
        for (var h = 0; h < mesh.HalfedgeCount; h++)
        {
            positions[map.Opened.Origin[h]] = vertices[mesh.Origin[h]];
        }

        foreach (var edge in map.SplitEdges)
        {
            var h = mesh.HalfedgeOf[edge];
            var (origin, tip) = (vertices[mesh.Origin[h]], vertices[mesh.Tip(h)]);
            foreach (var (share, point, twinPoint) in map.Splits(edge))
            {
                positions[point] = positions[twinPoint] = Vec3.Lerp(origin, tip, share);
            }
        }

        return positions;
    }
}
