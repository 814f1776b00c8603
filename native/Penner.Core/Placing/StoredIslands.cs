using Penner.Core.Flattening;
using Penner.Core.Input;
using Penner.Core.Mapping;
using Penner.Core.Reporting;

namespace Penner.Core.Placing;

/// <summary>Takes the UVs from before the run as flat islands.</summary>
public static class StoredIslands
{
    /// <exception cref="UnwrapException">The mesh is unsound or has no UVs.</exception>
    public static Model Read(MeshInput input, bool weld)
    {
        input = input with { ConeAngles = [] };
        InputCheck.Validate(input);
        if (input.CornerUvs.Length == 0)
        {
            throw new UnwrapException("it has no UVs to pack. Unwrap it first.");
        }

        var welded = weld ? Welding.Representatives(input) : null;
        return new Model(input, UvBorders.Islands(input, welded), welded);
    }

    /// <summary>One pin holds the whole island.</summary>
    public static FlatIsland ToFlat(Island island, double aspect)
    {
        var (mesh, stored) = (island.Mesh, new Vec2[island.Mesh.VertexCount]);
        for (var h = 0; h < mesh.HalfedgeCount; h++)
        {
            stored[mesh.Origin[h]] = island.Input.CornerUvs[island.Sources[h].Corner];
        }

        if (!Array.TrueForAll(stored, uv => uv.IsFinite))
        {
            throw new UnwrapException("an island has a NaN or infinite UV. Unwrap it again.", island.Face);
        }

        var map = SurfaceMap.Of(mesh, island.Shape.Corners, Array.ConvertAll(stored, new TexelSpace(aspect).FromUv));
        var area = Math.Abs(Enumerable.Range(0, mesh.FaceCount).Sum(map.ToUvMesh().UvArea));
        map.Transform(new Vec2(area > 0 ? Math.Sqrt(island.Shape.Area / area) : 1, 0));
        var isPinned = island.Sources.Any(source => island.Input.Has(source.Corner, CornerMarks.Pinned));
        return new FlatIsland(island, map, isPinned ? new Pins(stored.Index().ToDictionary()) : Pins.None);
    }
}
