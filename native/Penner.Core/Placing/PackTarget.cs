namespace Penner.Core.Placing;

public enum Placement
{
    Pack,
    World,
    Keep,
}

/// <summary>How the packer may turn an island.</summary>
public enum Rotation
{
    /// <summary>Straight sides lie on the axes, and the rest turns to fit.</summary>
    Auto,
    Free,
    None,

    /// <summary>The model's +Z runs along +V.</summary>
    Up,
}

/// <summary>Where flat islands are to go.</summary>
/// <param name="Margin">The gap between packed islands in UV units, if there is no <see cref="Padding"/>.</param>
/// <param name="Aspect">The image's width over its height.</param>
/// <param name="SharesScale">Seams have to match, so islands that keep their place keep one scale.</param>
public sealed record PackTarget(Placement Placement, double Margin, double Aspect, bool SharesScale)
{
    /// <summary>The pixels along the image's longer side.</summary>
    public int TextureSize { get; init; } = 2048;

    /// <summary>The gap between packed islands in pixels. Half of it is left at a tile's edge.</summary>
    public int Padding { get; init; }

    public Rotation Rotate { get; init; }

    /// <summary>How many UDIM tiles to use, from 1001 on.</summary>
    public int Tiles { get; init; } = 1;

    /// <summary>Pixels per scene unit. 0 fills the tiles.</summary>
    public double TexelDensity { get; init; }

    /// <summary>Islands of one shape share one place.</summary>
    public bool Stack { get; init; }

    /// <summary>From 1 to 10: how long to search.</summary>
    public int Effort { get; init; } = 1;

    /// <summary>The gap in UV units. Pixels are widest along the image's shorter side.</summary>
    public double Gap => Padding > 0 ? Padding * Math.Max(Aspect, 1 / Aspect) / TextureSize : Margin;
}
