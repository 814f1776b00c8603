using Penner.Core.Linear;
using Penner.Core.Preparation;
using Penner.Core.Seaming;
using Penner.Core.Threading;

namespace Penner.Core.Unwrapping;

/// <summary>Takes the placed maps back to the input's corners, and measures what will be stored.</summary>
public static class ResultWriter
{
    public static UnwrapResult Write(
        MeshInput input, SolvedIsland[] islands, ChartSet charts, UnwrapOptions options, NoticeBoard notices)
    {
        var uvs = input.CornerUvs.Length > 0 ? [.. input.CornerUvs] : new Vec2[input.CornerVertices.Length];
        var cuts = new bool[uvs.Length];
        foreach (var (island, map) in islands.Select(solved => (solved.Island, solved.Map)))
        {
            for (var h = 0; h < island.Sources.Length && map is not null; h++)
            {
                var source = island.Sources[h];
                var isPinned = input.CornerUvs.Length > 0 && input.Has(source.Corner, CornerMarks.Pinned);
                uvs[source.Corner] = isPinned ? uvs[source.Corner] : map.Uvs[map.Opened.Origin[h]];
                if (source.Opposite >= 0 && map.Opened.Twin[h] < 0)
                {
                    cuts[source.Side] = !island.Has(island.Mesh.Edge[h], CornerMarks.Seam);
                }
            }
        }

        var faceIslands = Vectors.Filled(input.FaceCount, -1);
        var refinement = new RefinementWriter(input, islands);
        var reports = Report(islands, charts, refinement, options, faceIslands);
        WarnOfOverlaps(charts, options, notices);
        if (refinement.Vertices.Count > 0)
        {
            notices.Inform($"added {refinement.Vertices.Count} vertices, so that no face is flipped.");
        }

        if (reports.Sum(report => report.FlippedFaces) is var flipped and > 0)
        {
            notices.Warn($"{flipped} faces stay flipped.", Array.Find(reports, report => report.FlippedFaces > 0).Face);
        }

        return new UnwrapResult
        {
            CornerUvs = uvs,
            FaceIslands = faceIslands,
            CornerCuts = cuts,
            Islands = reports,
            AddedVertices = [.. refinement.Vertices],
            RefinedTriangles = [.. refinement.Triangles],
            Notices = notices.ToArray(),
            Metrics = [.. islands.Select(solved => solved.Metric).OfType<IslandMetric>()],
        };
    }

    private static void WarnOfOverlaps(ChartSet charts, UnwrapOptions options, NoticeBoard notices)
    {
        var overlaps = Workers.Map(
            charts.Charts, chart => chart.Mesh.Count, chart => Overlaps.Find(chart.Mesh.Uvs, chart.Mesh.Triangles));
        foreach (var (chart, triangles) in charts.Charts.Zip(overlaps).Where(pair => pair.Second.Length > 0))
        {
            var face = chart.Owner.Island.Sources[3 * chart.Mesh.Faces[triangles[0]]].Face;
            var mayCut = options.AutoSeams != AutoSeamMode.Always && options.Boundary != Boundary.Fixed
                && !chart.Owner.Island.HasMarks;
            var cure = mayCut ? "Mark a seam there, or set Auto Seams to Always" : "Mark a seam there";
            notices.Warn($"an island overlaps itself. {cure}.", face);
        }
    }

    private static IslandReport[] Report(
        SolvedIsland[] islands, ChartSet charts, RefinementWriter refinement, UnwrapOptions options, int[] faceIslands)
    {
        var reports = new List<IslandReport>();
        var modelSize = Math.Sqrt(islands.Sum(solved => solved.Island.Shape.Area));

        // Single precision cannot hold the sign of a thinner triangle, and it covers no texel.
        bool Counts(Vec3 a, Vec3 b, Vec3 c) => Vec3.Height(a, b, c) > RestShape.LeastHeight * modelSize;
        var flippedByRefinement = refinement.Inverted
            .Where(t => Counts(refinement.Position(t.A), refinement.Position(t.B), refinement.Position(t.C)))
            .Select(t => t.Face).ToHashSet();
        foreach (var (owner, chart, stored, _) in charts.Charts)
        {
            var texels = new TexelSpace(options.Aspect, owner.IsMirrored);
            var mesh = stored with { Uvs = Array.ConvertAll(stored.Uvs, texels.FromUv) };
            var (area, flipped, hasBody) = (0.0, new HashSet<int>(), false);
            for (var triangle = 0; triangle < mesh.Count; triangle++)
            {
                var face = owner.Island.Sources[3 * mesh.Faces[triangle]].Face;
                var corners = chart.Triangles.AsSpan(3 * triangle, 3);
                var (a, b, c) = (chart.Positions[corners[0]], chart.Positions[corners[1]], chart.Positions[corners[2]]);
                faceIslands[face] = reports.Count;
                area += Vec3.Area(a, b, c);
                hasBody |= Counts(a, b, c);
                if ((!(mesh.UvArea(triangle) > 0) && Counts(a, b, c)) || flippedByRefinement.Contains(face))
                {
                    flipped.Add(face);
                }
            }

            reports.Add(new IslandReport(
                IslandStatus.Unwrapped,
                owner.Island.Sources[3 * mesh.Faces[0]].Face,
                mesh.Count,
                flipped.Count,
                area,
                hasBody ? mesh.Distortion().Distortion : 0,
                owner.AngleError));
        }

        foreach (var island in islands.Where(solved => solved.Map is null).Select(solved => solved.Island))
        {
            Array.ForEach(island.Sources, source => faceIslands[source.Face] = reports.Count);
            reports.Add(
                new IslandReport(IslandStatus.Failed, island.Face, island.Mesh.FaceCount, 0, island.Shape.Area, 0, 0));
        }

        return [.. reports];
    }
}
