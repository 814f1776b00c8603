using Penner.Core.Packing;
using Penner.Core.Preparation;

namespace Penner.Core.Unwrapping;

/// <summary>Takes charts from scene units into UV space: on their pins, on their old UVs, or packed.</summary>
public sealed class ChartPlacer(UnwrapOptions options, CancellationToken cancel)
{
    public void Place(IslandChart[] charts)
    {
        var mayKeep = options.Placement == Placement.Keep;
        var loose = Array.FindAll(charts, chart => !TryPin(chart) && !(mayKeep && TryKeep(chart)));
        if (loose.Length == 0)
        {
            return;
        }

        double Area() =>
            loose.Sum(chart => Enumerable.Range(0, chart.Mesh.Count).Sum(t => Math.Abs(chart.Mesh.UvArea(t))));
        var sceneArea = options.Placement == Placement.World ? Area() : 0;
        Packer.Pack(Array.ConvertAll(loose, chart => chart.Chart), options.Margin, options.Aspect, cancel);
        if (sceneArea > 0)
        {
            var scale = Math.Sqrt(sceneArea / (Area() * Math.Max(options.Aspect, 1 / options.Aspect)));
            Array.ForEach(loose, chart => Move(chart, new Similarity(new Vec2(scale, 0), default), new TexelSpace(1)));
        }
    }

    private static void Move(IslandChart chart, Similarity move, TexelSpace texels)
    {
        foreach (ref var uv in chart.Chart.Uvs.AsSpan())
        {
            uv = texels.ToUv(move.Apply(uv));
        }
    }

    private bool TryPin(IslandChart chart)
    {
        var (uvs, pins) = (chart.Chart.Uvs, chart.Owner.Pins);
        int[] pinned = pins.Count == 0
            ? []
            : [.. Enumerable.Range(0, uvs.Length).Where(v => pins.ContainsKey(chart.Points[v]))];
        if (pinned.Length == 0)
        {
            return false;
        }

        var texels = new TexelSpace(options.Aspect, chart.Owner.IsMirrored);
        var pairs = Array.ConvertAll(pinned, v => (From: uvs[v], To: texels.FromUv(pins[chart.Points[v]])));
        var fit = Similarity.Fit(pairs);
        if (fit.Factor == default)
        {
            // One pin leaves the size and the direction open.
            var factor = OntoOldUvs(chart, texels)?.Factor
                ?? new Vec2(options.Placement == Placement.World ? 1 : 0.5 / chart.Mesh.Extent(), 0);
            fit = new Similarity(factor, pairs[0].To - pairs[0].From.Times(factor));
        }

        Move(chart, fit, texels);
        Array.ForEach(pinned, v => uvs[v] = pins[chart.Points[v]]);
        return true;
    }

    private bool TryKeep(IslandChart chart)
    {
        var texels = new TexelSpace(options.Aspect);
        var fit = OntoOldUvs(chart, texels);
        if (fit is not null)
        {
            Move(chart, fit.Value, texels);
        }

        return fit is not null;
    }

    /// <summary>Turns the chart like its old UVs and fits it into their box. Null if they have no area.</summary>
    private static Similarity? OntoOldUvs(IslandChart chart, TexelSpace texels)
    {
        var (island, map) = (chart.Owner.Island, chart.Owner.Map!);
        if (island.Input.CornerUvs.Length == 0)
        {
            return null;
        }

        Vec2 OldUv(int h) => texels.FromUv(island.Input.CornerUvs[island.Sources[h].Corner]);
        var corners = chart.Mesh.Faces.SelectMany(face => Enumerable.Range(3 * face, 3));
        (Vec2 From, Vec2 To)[] pairs = [.. corners.Select(h => (map.Uvs[map.Opened.Origin[h]], OldUv(h)))];
        var angle = Similarity.Fit(pairs).Factor.Angle;
        var turn = Vec2.FromAngle(chart.Chart.IsAxisAligned ? Math.Round(angle / (Math.PI / 2)) * Math.PI / 2 : angle);
        var old = Bounds.Of([.. pairs.Select(pair => pair.To)], new Vec2(1, 0));
        var turned = Bounds.Of(chart.Chart.Uvs, turn);
        var scale = Math.Min(old.Size.X / turned.Size.X, old.Size.Y / turned.Size.Y);
        var fit = new Similarity(scale * turn, (old.Min + old.Max - (scale * (turned.Min + turned.Max))) / 2);
        return Math.Min(old.Size.X, old.Size.Y) > RestShape.LeastHeight && fit.Shift.IsFinite ? fit : null;
    }
}
