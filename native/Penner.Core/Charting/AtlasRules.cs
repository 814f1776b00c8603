namespace Penner.Core.Charting;

/// <summary>What Auto Unwrap's islands must keep.</summary>
/// <param name="MaxDistortion">For the mean over the model.</param>
/// <param name="TileSide">In scene units: the length that an island may have without shrinking the others.</param>
/// <param name="StandsWallsUpright">No island is to hold walls whose ups point different ways.</param>
public sealed record AtlasRules(double MaxDistortion, int Tiles, double TileSide, bool StandsWallsUpright)
{
    /// <summary>The stretch at which one face stands out: a third, or more if much is allowed to all.</summary>
    public double NoticedStretch => 1 + Math.Max(1.0 / 3, Math.Sqrt(3 * MaxDistortion));
}
