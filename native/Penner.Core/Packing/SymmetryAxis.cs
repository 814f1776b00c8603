namespace Penner.Core.Packing;

/// <summary>The line in UV that a chart's mirror plane becomes.</summary>
internal static class SymmetryAxis
{
    private const double LeastLikeness = 0.95;

    /// <summary>Its unit direction. A small slit on one side only does not cost a symmetric surface its axis.</summary>
    public static Vec2? Of(Chart chart, (int From, int To)[] outline) =>
        Find(chart) ?? (WithSlitsClosed(chart, outline) is { } closed ? Find(closed) : null);

    /// <summary>
    /// The direction of the line that best mirrors the UVs as the map says. There is none when the map swaps the ends
    /// of a tube that lies flat as a ring.
    /// </summary>
    public static Vec2? MirrorLine(Vec2[] uvs, int[] mirror)
    {
        var centre = uvs.Aggregate((sum, uv) => sum + uv) / uvs.Length;

        // The complex product of a point and its image has twice the axis's angle.
        var (doubled, spread) = (default(Vec2), 0.0);
        for (var vertex = 0; vertex < uvs.Length; vertex++)
        {
            doubled += (uvs[vertex] - centre).Times(uvs[mirror[vertex]] - centre);
            spread += (uvs[vertex] - centre).LengthSquared;
        }

        return doubled.Length > LeastLikeness * spread ? Vec2.FromAngle(doubled.Angle / 2) : null;
    }

    private static Vec2? Find(Chart chart)
    {
        Vec2? axis = null;
        MirrorSymmetry.Find(chart.Positions, chart.Triangles, map => (axis = MirrorLine(chart.Uvs, map)) is not null);
        return axis;
    }

    /// <summary>Merges coincident border vertices at their mean UV. Null when there are none.</summary>
    private static Chart? WithSlitsClosed(Chart chart, (int From, int To)[] outline)
    {
        if (outline.Length <= 4)
        {
            return null;
        }

        var firstAt = new Dictionary<Vec3, int>(outline.Length);
        var twins = new Dictionary<int, int>();
        foreach (var (vertex, _) in outline)
        {
            if (!firstAt.TryAdd(chart.Positions[vertex], vertex) && firstAt[chart.Positions[vertex]] != vertex)
            {
                twins[vertex] = firstAt[chart.Positions[vertex]];
            }
        }

        if (twins.Count == 0)
        {
            return null;
        }

        var kept = Enumerable.Range(0, chart.Uvs.Length).Where(vertex => !twins.ContainsKey(vertex)).ToArray();
        var merged = new int[chart.Uvs.Length];
        for (var index = 0; index < kept.Length; index++)
        {
            merged[kept[index]] = index;
        }

        var uvs = Array.ConvertAll(kept, vertex => chart.Uvs[vertex]);
        var copies = new int[kept.Length];
        foreach (var (twin, first) in twins)
        {
            var index = merged[twin] = merged[first];
            uvs[index] = Vec2.Lerp(uvs[index], chart.Uvs[twin], 1.0 / (++copies[index] + 1));
        }

        var positions = Array.ConvertAll(kept, vertex => chart.Positions[vertex]);
        return new Chart(uvs, positions, Array.ConvertAll(chart.Triangles, vertex => merged[vertex]));
    }
}
