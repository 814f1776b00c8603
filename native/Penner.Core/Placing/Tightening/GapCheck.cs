namespace Penner.Core.Placing.Tightening;

/// <summary>Measures the gaps in a crowd on its exact outlines, which the distance fields only come near.</summary>
internal static class GapCheck
{
    /// <summary>Per body: what it lacks of the gap to another, or of half the gap to its tile's edge.</summary>
    public static double[] Shortfalls(Crowd crowd, double gap)
    {
        var shortfalls = new double[crowd.Bodies.Length];
        var cell = Math.Max(2 * gap, Math.Sqrt((double)crowd.Tiles / crowd.Bodies.Sum(body => body.Outline.Length)));
        var cells = new Dictionary<(int Tile, int X, int Y), List<(int Body, Segment Segment)>>();
        for (var body = 0; body < shortfalls.Length; body++)
        {
            var (placing, tile) = (crowd.Frames[body].ToTile, crowd.Stances[body].Tile);
            foreach (var (from, to) in crowd.Bodies[body].Outline)
            {
                var segment = new Segment(placing.Apply(from), placing.Apply(to));
                var (low, high) = (segment.From, crowd.TileSize - segment.From);
                var toEdge = Math.Min(Math.Min(low.X, low.Y), Math.Min(high.X, high.Y));
                shortfalls[body] = Math.Max(shortfalls[body], body < crowd.Movers ? (gap / 2) - toEdge : 0);
                foreach (var (x, y) in CellsNear(segment, gap / 2, cell))
                {
                    if (!cells.TryGetValue((tile, x, y), out var members))
                    {
                        cells[(tile, x, y)] = members = [];
                    }

                    // The body's own segments come last.
                    for (var i = 0; i < members.Count && members[i].Body != body; i++)
                    {
                        var (other, shortfall) = (members[i].Body, gap - segment.DistanceTo(members[i].Segment));
                        shortfalls[body] = Math.Max(shortfalls[body], shortfall);
                        shortfalls[other] = Math.Max(shortfalls[other], shortfall);
                    }

                    members.Add((body, segment));
                }
            }
        }

        return shortfalls;
    }

    private static IEnumerable<(int X, int Y)> CellsNear(Segment segment, double reach, double cell)
    {
        var rim = new Vec2(reach, reach);
        foreach (var box in segment.Boxes(cell))
        {
            var (low, high) = ((box.Min - rim) / cell, (box.Max + rim) / cell);
            for (var y = (int)Math.Floor(low.Y); y <= high.Y; y++)
            {
                for (var x = (int)Math.Floor(low.X); x <= high.X; x++)
                {
                    yield return (x, y);
                }
            }
        }
    }
}
