using Penner.Core.Flattening;
using Penner.Core.Input;
using Penner.Core.Reporting;

namespace Penner.Core.Unwrapping;

/// <summary>All that comes of flattening some of a model's islands.</summary>
/// <param name="Failed">They keep their old UVs, and a notice says why.</param>
public sealed record FlatPart(FlatIsland[] Islands, Island[] Failed, Notice[] Notices)
{
    public static FlatPart Join(FlatPart[] parts) => new(
        [.. parts.SelectMany(part => part.Islands)],
        [.. parts.SelectMany(part => part.Failed)],
        [.. parts.SelectMany(part => part.Notices)]);

    /// <summary>The same in a later input, which has these faces as they were.</summary>
    public FlatPart In(MeshInput input) => new(
        Array.ConvertAll(Islands, flat => flat with { Island = flat.Island.In(input) }),
        Array.ConvertAll(Failed, island => island.In(input)),
        Notices);
}
