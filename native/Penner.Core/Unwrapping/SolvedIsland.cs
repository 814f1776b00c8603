using Penner.Core.Mapping;
using Penner.Core.Preparation;

namespace Penner.Core.Unwrapping;

/// <summary>An island with its map, or with no map if it failed.</summary>
public sealed record SolvedIsland(Island Island, SurfaceMap? Map, double AngleError = 0);
