using Penner.Core.Preparation;

namespace Penner.Core.Unwrapping;

public enum Boundary
{
    Free,
    Angles,
}

public sealed record UnwrapOptions
{
    public Boundary Boundary { get; init; }

    public bool BalanceCones { get; init; } = true;

    /// <summary>The gap between packed islands, in UV units.</summary>
    public double Margin { get; init; } = 0.001;

    public void Validate()
    {
        if (!(Margin is >= 0 and <= 1))
        {
            throw new UnwrapException($"the margin is {Margin}, and must be from 0 to 1.");
        }
    }
}
