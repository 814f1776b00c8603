using Penner.Core.Input;
using Penner.Core.Mapping;
using Penner.Core.Planning;
using Penner.Core.Polishing;

namespace Penner.Core.Flattening;

/// <summary>An island with a map that meets its plan, in units of its own size.</summary>
/// <param name="IsPolished">The map is a minimum of the true distortion already.</param>
/// <param name="IsAxisAligned">Its cuts turn by quarter turns.</param>
/// <param name="Metric">Null unless it was asked for.</param>
public sealed record MappedIsland(
    FlatteningPlan Plan,
    IslandRules Rules,
    SurfaceMap Map,
    bool IsPolished = false,
    bool IsAxisAligned = false,
    IslandMetric? Metric = null)
{
    public Island Island => Plan.Island;

    /// <summary>Room for its polish, if that was made beside the map.</summary>
    public UvSystem? PolishSystem { get; init; }
}
