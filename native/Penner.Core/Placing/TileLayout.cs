namespace Penner.Core.Placing;

/// <summary>Pieces laid out at one scale.</summary>
/// <param name="Scale">The length along V of one scene unit.</param>
/// <param name="Uvs">Per piece and vertex, in the coordinates of its tile.</param>
/// <param name="Tiles">Per piece.</param>
internal sealed record TileLayout(double Scale, Vec2[][] Uvs, int[] Tiles)
{
    /// <summary>On an empty sheet it grows to the tile's edge, or to the limit. Growing only widens the gaps.</summary>
    public static TileLayout Of(UprightChart[] pieces, Arrangement arrangement, Sheet sheet, double limit)
    {
        var scales = new Vec2(arrangement.Scale / sheet.Aspect, arrangement.Scale);
        var (uvs, bounds) = (Array.ConvertAll(pieces, piece => new Vec2[piece.Uvs.Length]), Bounds.Empty);
        foreach (var (index, (turns, corner, _)) in arrangement.Poses.Index())
        {
            for (var vertex = 0; vertex < uvs[index].Length; vertex++)
            {
                uvs[index][vertex] = corner + pieces[index].Point(vertex, turns, scales);
                bounds = bounds.Including(uvs[index][vertex]);
            }
        }

        var (room, size) = (new Vec2(1, 1) - (2 * sheet.Padding), bounds.Size);
        var (growth, origin) = !sheet.IsEmpty ? (1, default)
            : (Math.Max(size.X, size.Y) > 1e-150 ? Math.Min(room.X / size.X, room.Y / size.Y) : 1, bounds.Min);
        var scale = Math.Min(limit, growth * arrangement.Scale);
        growth = scale == limit ? limit / arrangement.Scale : growth;
        foreach (var own in uvs)
        {
            foreach (ref var uv in own.AsSpan())
            {
                uv = sheet.Padding + (growth * (uv - origin));
            }
        }

        return new TileLayout(scale, uvs, Array.ConvertAll(arrangement.Poses, pose => pose.Tile));
    }
}
