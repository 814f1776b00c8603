using Penner.Core.Flattening;
using Penner.Core.Placing;
using Penner.Core.Reporting;

namespace Penner.Core.Gridding;

/// <summary>Packs islands whose maps are in cells, and moves them only by quarter turns and whole cells.</summary>
/// <param name="bystanders">Charts in UV space that take no part, and are packed around.</param>
internal sealed class GridPlacer(Chart[] bystanders, PackTarget target, CancellationToken cancel)
{
    // The search ends as soon as all fit, so this is spent only where it is needed.
    private const int ExtraEffort = 3;

    // In UV. A chart that has shrunk by less has only been rounded.
    private const double SameSize = 1e-7;

    /// <summary>The cells per unit of the islands' maps at which they fill the tiles.</summary>
    public double FillingScale(FlatIsland[] islands)
    {
        var charts = Pack(islands, target, new NoticeBoard()).SelectMany(own => own);
        return Motion(charts.MaxBy(chart => chart.Mesh.Extent())!).Factor.Length;
    }

    /// <summary>Null if they do not fit with the target's gap.</summary>
    public PlacedIsland[]? TryPlace(FlatIsland[] islands)
    {
        var (notices, effort) = (new NoticeBoard(), target.Effort + ExtraEffort);
        var goal = target with { TexelDensity = 0, MostScale = target.Cell, Effort = effort };
        var charts = Pack(islands, goal, notices);
        var fits = !notices.Posted.Any(notice => notice.Severity == Severity.Warning)
            && charts.SelectMany(own => own).Where(chart => chart.Owner.Pins.Count == 0).All(TrySnap);
        return fits ? [.. islands.Zip(charts, IslandPlacer.Store)] : null;
    }

    private static Vec2 InMap(IslandChart chart, int vertex) => chart.Owner.Map.Uvs[chart.Points[vertex]];

    private IslandChart[][] Pack(FlatIsland[] islands, PackTarget goal, NoticeBoard notices)
    {
        var charts = Array.ConvertAll(islands, flat => IslandPlacer.Split(flat).ToArray());
        new ChartPlacer(goal, notices, cancel).Place([.. charts.SelectMany(own => own)], bystanders);
        return charts;
    }

    /// <summary>What takes a packed chart from its island's map to its place, in cells.</summary>
    private Similarity Motion(IslandChart chart) => Similarity.Fit(
        [.. chart.Chart.Uvs.Select((uv, v) => (InMap(chart, v), target.ToCells(uv, chart.Owner.Pins.AreMirrored)))]);

    /// <summary>Moves it to the nearest whole cell, for which the gap leaves room. False if it has shrunk.</summary>
    private bool TrySnap(IslandChart chart)
    {
        var (uvs, isMirrored, factor) = (chart.Chart.Uvs, chart.Owner.Pins.AreMirrored, Motion(chart).Factor);
        var turn = factor == default ? new Vec2(1, 0) : Upright.NearestAxis(factor);
        var shift = target.ToCells(uvs[0], isMirrored) - InMap(chart, 0).Times(turn);
        var snapped = new Similarity(turn, new Vec2(Math.Round(shift.X), Math.Round(shift.Y)));
        var hasItsSize = (factor - turn).Length * chart.Mesh.Extent() < SameSize;
        for (var vertex = 0; vertex < uvs.Length; vertex++)
        {
            uvs[vertex] = target.FromCells(snapped.Apply(InMap(chart, vertex)), isMirrored);
        }

        return hasItsSize;
    }
}
