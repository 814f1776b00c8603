namespace Penner.Core.Placing;

/// <summary>The line in UV that a chart's mirror plane becomes.</summary>
internal static class SymmetryAxis
{
    /// <summary>Its unit direction. A small slit on one side only does not cost a symmetric surface its axis.</summary>
    public static Vec2? Of(Chart chart, (int From, int To)[] outline) =>
        Find(chart) ?? (WithSlitsClosed(chart, outline) is { } closed ? Find(closed) : null);

    private static Vec2? Find(Chart chart)
    {
        Vec2? axis = null;
        bool HasLine(int[] map) => (axis = MirrorLine.Of(chart.Uvs, map)) is not null;
        MirrorSymmetry.Find(chart.Positions, chart.Triangles, HasLine);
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
