namespace Penner.Core.Placing;

public enum Placement
{
    Pack,
    World,
    Keep,
}

/// <summary>Where flat islands are to go.</summary>
/// <param name="Margin">The gap between packed islands, in UV units.</param>
/// <param name="Aspect">The image's width over its height.</param>
/// <param name="SharesScale">Seams have to match, so islands that keep their place keep one scale.</param>
public sealed record PackTarget(Placement Placement, double Margin, double Aspect, bool SharesScale);
