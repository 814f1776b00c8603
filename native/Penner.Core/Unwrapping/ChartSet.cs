using Penner.Core.Linear;
using Penner.Core.Mapping;
using Penner.Core.Packing;
using Penner.Core.Topology;

namespace Penner.Core.Unwrapping;

/// <summary>One connected piece of an island's map.</summary>
/// <param name="Mesh">Shares its UVs and triangles with the chart.</param>
/// <param name="Points">Per vertex of the chart: its point in the island's map.</param>
public sealed record IslandChart(SolvedIsland Owner, Chart Chart, UvMesh Mesh, int[] Points);

/// <summary>The charts of all islands, at one texel density, and their way into the UV square.</summary>
public sealed class ChartSet(IEnumerable<SolvedIsland> islands)
{
    public IslandChart[] Charts { get; } = [.. islands.Where(island => island.Map is not null).SelectMany(Split)];

    /// <summary>Gives every map its final UVs, rounded as they will be stored.</summary>
    public void Place(UnwrapOptions options, CancellationToken cancel)
    {
        Packer.Pack(Array.ConvertAll(Charts, chart => chart.Chart), options.Margin, 1, cancel);
        foreach (var (owner, chart, _, points) in Charts)
        {
            for (var i = 0; i < points.Length; i++)
            {
                owner.Map!.Uvs[points[i]] = chart.Uvs[i] = chart.Uvs[i].ToSingle();
            }
        }
    }

    private static IEnumerable<IslandChart> Split(SolvedIsland solved)
    {
        var (island, map) = (solved.Island, solved.Map!);
        var all = map.ToUvMesh();
        var range = Enumerable.Range(0, all.Count);
        var scale = island.Shape.Size * Math.Sqrt(range.Sum(all.RestArea) / range.Sum(t => Math.Abs(all.UvArea(t))));
        var positions = PointPositions(solved);
        var (labels, count) = DisjointSets.OfFaces(map.Opened.Twin);
        var groups = new Groups(Array.ConvertAll(all.Faces, face => labels[face]), count);
        var local = Vectors.Filled(map.PointCount, -1);
        for (var label = 0; label < count; label++)
        {
            var triangles = groups[label].ToArray();
            var (points, corners, rest) = (new List<int>(), new int[3 * triangles.Length], new Vec2[3 * triangles.Length]);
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

            Vec2[] uvs = [.. points.Select(point => scale * map.Uvs[point])];
            yield return new IslandChart(
                solved,
                new Chart(uvs, [.. points.Select(point => positions[point])], corners),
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
            foreach (var (share, point, twinPoint) in map.Splits(edge))
            {
                positions[point] = positions[twinPoint] = Vec3.Lerp(vertices[mesh.Origin[h]], vertices[mesh.Tip(h)], share);
            }
        }

        return positions;
    }
}
