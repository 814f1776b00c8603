using Penner.Core.Flattening;
using Penner.Core.Input;
using Penner.Core.Mapping;
using Penner.Core.Polishing;

namespace Penner.Core.Gridding;

/// <summary>
/// An edge of no length was given some to compute with. To a program that merges its ends, that is a cut which misses
/// the grid by as much.
/// </summary>
internal static class Cracks
{
    // In cells: a width that nobody can tell from rounding.
    private const double Narrow = 0.002;

    /// <summary>What narrows those of a map in cells that have opened. Closing them could flatten a face.</summary>
    public static UvConstraint[] Narrowing(Island island, SurfaceMap map)
    {
        var mesh = island.Mesh;
        var width = Math.Max(Narrow, Refiner.StorableHeight * map.ToUvMesh().Extent());
        return
        [
            .. from h in mesh.HalfedgeOf
               where island.Positions[mesh.Origin[h]] == island.Positions[mesh.Tip(h)]
               where map.Chord(h).Length > 3 * width
               let along = map.Chord(h) / map.Chord(h).Length
               from goal in new[] { (Axis: along, Value: width), (Axis: along.Perpendicular, Value: 0) }
               select UvConstraint.Component(MapConstraints.Chord(map, h), goal.Axis, goal.Value, width),
        ];
    }
}
