using Penner.Core.Input;
using Penner.Core.Linear;
using Penner.Core.Mapping;
using Penner.Core.Placing;
using Penner.Core.Reporting;
using Penner.Core.Threading;

namespace Penner.Core.Writing;

/// <param name="Aspect">The image's width over its height.</param>
/// <param name="TextureSize">The pixels along its longer side.</param>
/// <param name="CanCutMore">Automatic seams are on offer as a cure.</param>
/// <param name="Grid">The cells on which the seams are invisible, or 0.</param>
public sealed record ReportRules(double Aspect, int TextureSize, bool CanCutMore, int Grid);

/// <summary>Measures the UVs as they will be stored, and says what is wrong with them.</summary>
public sealed class StoredMapReport
{
    private readonly Model model;
    private readonly ReportRules rules;
    private readonly IslandChart[] charts;
    private readonly HashSet<int> flippedByRefinement;
    private readonly int addedVertices;

    // Per chart: a triangle that overlaps another.
    private readonly int?[] overlaps;

    public StoredMapReport(
        Model model, PlacedIsland[] placed, Island[] failed, RefinementWriter refinement, ReportRules rules)
    {
        (this.model, this.rules, addedVertices) = (model, rules, refinement.Vertices.Count);
        charts = [.. placed.SelectMany(island => island.Charts)];
        flippedByRefinement = [.. refinement.Inverted
            .Where(t => HasBody(refinement.Position(t.A), refinement.Position(t.B), refinement.Position(t.C)))
            .Select(t => t.Face)];
        (IslandReport[] Reports, int?[] Overlaps) found = ([], []);
        Workers.Both(
            model.Input.TriangleCount,
            () => found.Reports = Workers.Map(charts, chart => chart.Mesh.Count, Measure),
            () => found.Overlaps = Workers.Map(
                charts, chart => chart.Mesh.Count, chart => Overlaps.Any(chart.Mesh.Uvs, chart.Mesh.Triangles)));
        (Islands, overlaps) = ([.. found.Reports, .. failed.Select(Failed)], found.Overlaps);
        var surface = Islands.Take(charts.Length).Sum(island => island.Area);
        var use = TextureUse.Of(charts.Select(chart => chart.Mesh), surface, rules.Aspect, rules.TextureSize);
        Use = use with { Grid = rules.Grid };

        FaceIslands = Vectors.Filled(model.Input.FaceCount, -1);
        for (var number = 0; number < charts.Length; number++)
        {
            foreach (var face in charts[number].Mesh.Faces)
            {
                FaceIslands[InputFace(charts[number], face)] = number;
            }
        }

        foreach (var (index, island) in failed.Index())
        {
            Array.ForEach(island.Sources, source => FaceIslands[source.Face] = charts.Length + index);
        }
    }

    /// <summary>The charts in their order, and then the failed islands.</summary>
    public IslandReport[] Islands { get; }

    public int[] FaceIslands { get; }

    public TextureUse Use { get; }

    public void Tell(NoticeBoard notices)
    {
        WarnOfOverlaps(notices);
        StretchWarning.Tell(model.Input, charts.Zip(Islands), rules, notices);
        if (addedVertices > 0)
        {
            var count = addedVertices == 1 ? "one vertex" : $"{addedVertices} vertices";
            notices.Inform($"added {count}, so that no face is flipped.");
        }

        if (Islands.Sum(report => report.FlippedFaces) is var flipped and > 0)
        {
            notices.Warn(
                $"{(flipped == 1 ? "1 face stays" : $"{flipped} faces stay")} flipped. "
                    + "Select Problem Faces shows where.",
                Array.Find(Islands, report => report.FlippedFaces > 0).Face);
        }
    }

    private static int InputFace(IslandChart chart, int face) => chart.Owner.Island.Sources[3 * face].Face;

    private static IslandReport Failed(Island island) =>
        new(IslandStatus.Failed, island.Face, island.Mesh.FaceCount, 0, island.Shape.Area, 0, 0);

    /// <summary>Single precision cannot hold the sign of a thinner triangle, and it covers no texel.</summary>
    private bool HasBody(Vec3 a, Vec3 b, Vec3 c) => Vec3.Height(a, b, c) > RestShape.LeastHeight * model.Size;

    private IslandReport Measure(IslandChart placed)
    {
        var (owner, chart, stored, _) = placed;
        var texels = new TexelSpace(rules.Aspect, owner.Pins.AreMirrored);
        var mesh = stored with { Uvs = Array.ConvertAll(stored.Uvs, texels.FromUv) };
        var (area, flipped, hasBody) = (0.0, new HashSet<int>(), false);
        for (var triangle = 0; triangle < mesh.Count; triangle++)
        {
            var face = InputFace(placed, mesh.Faces[triangle]);
            var corners = chart.Triangles.AsSpan(3 * triangle, 3);
            var (a, b, c) = (chart.Positions[corners[0]], chart.Positions[corners[1]], chart.Positions[corners[2]]);
            area += Vec3.Area(a, b, c);
            hasBody = hasBody || HasBody(a, b, c);
            if ((!(mesh.UvArea(triangle) > 0) && HasBody(a, b, c)) || flippedByRefinement.Contains(face))
            {
                flipped.Add(face);
            }
        }

        return new IslandReport(
            IslandStatus.Unwrapped,
            InputFace(placed, mesh.Faces[0]),
            mesh.Count,
            flipped.Count,
            area,
            hasBody ? owner.Subdivided?.Distortion ?? mesh.Distortion().Distortion : 0,
            owner.AngleError);
    }

    private void WarnOfOverlaps(NoticeBoard notices)
    {
        foreach (var (chart, triangle) in charts.Zip(overlaps).Where(pair => pair.Second is not null))
        {
            var cure = rules.CanCutMore && !chart.Owner.Island.HasMarks
                ? "Mark a seam there, or set Auto Seams to Always"
                : "Mark a seam there";
            notices.Warn($"an island overlaps itself. {cure}.", InputFace(chart, chart.Mesh.Faces[triangle!.Value]));
        }
    }
}
