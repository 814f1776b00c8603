namespace Penner.Core.Geometry;

/// <summary>The line in UV that a mirror plane of the surface becomes.</summary>
internal static class MirrorLine
{
    // The correlation between the map and its mirror image from which an eye takes it for symmetric.
    private const double LeastLikeness = 0.95;

    /// <summary>
    /// The direction of the line that best mirrors the UVs as the map says. There is none when the map swaps the ends
    /// of a tube that lies flat as a ring.
    /// </summary>
    public static Vec2? Of(Vec2[] uvs, int[] mirror)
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
}
