using Penner.Core.Input;
using Penner.Core.Linear;
using Penner.Core.Mapping;
using Penner.Core.Polishing;

namespace Penner.Core.Seaming;

/// <summary>An island with a flip-free map, which its parts inherit when it is cut.</summary>
internal sealed class FlatPiece
{
    private const double Tolerance = 1e-2;

    private readonly ICutGuide? guide;
    private CutSurface? surface;
    private CrossCuts? crossings;
    private double? worstStretch;
    private List<(int Border, int Covered)>? overlapping;

    /// <param name="uvs">Per vertex, at any scale.</param>
    public FlatPiece(Island island, Vec2[] uvs, bool isRelaxed, ICutGuide? guide)
    {
        (Island, IsRelaxed, this.guide) = (island, isRelaxed, guide);
        Map = new UvMesh([.. uvs], island.Mesh.Origin, island.Shape.Corners, Vectors.Indices(island.Mesh.FaceCount));
        (Distortion, var scale) = Map.Distortion();
        var centre = default(Vec2);
        foreach (var uv in uvs)
        {
            centre += uv;
        }

        centre /= uvs.Length;
        foreach (ref var uv in Map.Uvs.AsSpan())
        {
            uv = scale * (uv - centre);
        }
    }

    public Island Island { get; }

    /// <summary>At the scale of the island's rest shape.</summary>
    public UvMesh Map { get; }

    public double Distortion { get; }

    /// <summary>The map has had the chance to open along every cut.</summary>
    public bool IsRelaxed { get; }

    /// <summary>In scene units.</summary>
    public double Area => Island.Shape.Size * Island.Shape.Size;

    public CutSurface Surface => surface ??= new CutSurface(Island, guide);

    public CrossCuts Crossings => crossings ??= new CrossCuts(this, Island.Mesh.BorderLoops());

    /// <summary>Pairs of triangles; none if the map does not lie over itself.</summary>
    public List<(int Border, int Covered)> Overlapping => overlapping ??= Overlaps.AlongBorder(Map.Uvs, Island.Mesh);

    /// <summary>Null unless the map is flip-free, and of the island's own triangles.</summary>
    public static FlatPiece? Of(Island island, SurfaceMap? map, ICutGuide? guide) =>
        map is { SplitCount: 0 } && map.Opened.VertexCount == island.Mesh.VertexCount
            && map.ToUvMesh().CountInverted() == 0
            ? new FlatPiece(island, map.Uvs[..island.Mesh.VertexCount], isRelaxed: true, guide)
            : null;

    /// <summary>The border that runs around the map, as halfedges.</summary>
    public int[] Outline() => Island.Mesh.BorderLoops().MaxBy(loop => loop.Sum(h => Uv(h).Cross(Side(h))))!;

    /// <summary>At the halfedge's origin.</summary>
    public Vec2 Uv(int h) => Map.Uvs[Island.Mesh.Origin[h]];

    public Vec2 Side(int h) => Map.Uvs[Island.Mesh.Tip(h)] - Uv(h);

    /// <summary>It has no area but what it was given to compute with.</summary>
    public bool IsSliver(int face) => Map.RestHeight(face) < 2.5 * RestShape.LeastHeight;

    /// <summary>The factor by which a face is lengthened or shortened most. A sliver has 1.</summary>
    public double Stretch(int face)
    {
        var (trace, determinant) = Map.Stretch(face);
        var squared = determinant * determinant;
        var largest = (trace + Math.Sqrt(Math.Max(0, (trace * trace) - (4 * squared)))) / 2;
        return IsSliver(face) ? 1 : Math.Sqrt(largest / Math.Min(1, squared));
    }

    public double WorstStretch() => worstStretch ??= Enumerable.Range(0, Map.Count).Max(Stretch);

    public FlatPiece[] Split(bool[] cuts) => Array.ConvertAll(Island.Split(cuts), Inherit);

    /// <summary>Also cuts along the mirror image, unless the two cuts would leave a scrap between them.</summary>
    public FlatPiece[] SplitEvenly(bool[] cuts)
    {
        var parts = Split(cuts);
        if (Surface.Planes.Length == 0)
        {
            return parts;
        }

        var even = Split(Surface.WithImages(cuts));
        return even.Min(part => part.Area) > parts.Min(part => part.Area) / 4 ? even : parts;
    }

    public FlatPiece Moved(Vec2[] uvs, bool isRelaxed) => new(Island, uvs, isRelaxed, guide) { surface = surface };

    public FlatPiece Relaxed(CancellationToken cancel)
    {
        if (IsRelaxed)
        {
            return this;
        }

        var map = Map with { Uvs = [.. Map.Uvs] };
        if (Distortion > 1e-10)
        {
            new Polisher(map, Polisher.AreaWeights(map), cancel) { Tolerance = Tolerance }.Run();
        }

        return Moved(map.Uvs, isRelaxed: true);
    }

    /// <summary>With its overlaps relaxed away. Null if that takes a cut.</summary>
    public FlatPiece? WithoutOverlap(CancellationToken cancel)
    {
        if (Overlapping.Count == 0)
        {
            return this;
        }

        var map = Map with { Uvs = [.. Map.Uvs] };
        OverlapRelaxer.Apply(Island.Mesh, map, Island.Importance, cancel);
        return Moved(map.Uvs, IsRelaxed) is { Overlapping.Count: 0 } apart ? apart : null;
    }

    /// <summary>With only these faces untangled and relaxed. Null if they stay tangled.</summary>
    public FlatPiece? RelaxedIn(int[] faces, CancellationToken cancel)
    {
        var (isChosen, locked) = (new bool[Map.Count], new bool[Map.Uvs.Length]);
        Array.ForEach(faces, face => isChosen[face] = true);
        for (var h = 0; h < Map.Triangles.Length; h++)
        {
            locked[Map.Triangles[h]] |= !isChosen[h / 3];
        }

        var local = Map.Part(faces) with { Uvs = [.. Map.Uvs] };
        if (!new Untangler(local, locked, cancel).Run())
        {
            return null;
        }

        new Polisher(local, Polisher.AreaWeights(local), cancel) { Tolerance = Tolerance, Locked = locked }.Run();
        return Moved(local.Uvs, isRelaxed: false) is var moved && moved.Map.CountInverted() == 0 ? moved : null;
    }

    /// <summary>Joins the cuts whose two sides lie on each other in the map.</summary>
    /// <param name="whole">The island before any cut.</param>
    /// <param name="faceInWhole">By input triangle.</param>
    public FlatPiece Healed(Island whole, Dictionary<int, int> faceInWhole)
    {
        var (mesh, uvs) = (Island.Mesh, Map.Uvs);
        var border = mesh.BorderHalfedges().ToDictionary(h => (3 * faceInWhole[Island.Sources[h].Triangle]) + (h % 3));
        int[]? twin = null;
        foreach (var (inWhole, h) in border)
        {
            var gap = Math.Min(1e-4, 1e-3 * Island.Shape.Lengths[mesh.Edge[h]]);
            if (border.TryGetValue(whole.Mesh.Twin[inWhole], out var other)
                && (uvs[mesh.Origin[h]] - uvs[mesh.Tip(other)]).Length < gap
                && (uvs[mesh.Tip(h)] - uvs[mesh.Origin[other]]).Length < gap)
            {
                (twin ??= [.. mesh.Twin])[h] = other;
            }
        }

        return twin is not null && Inherit(Island.Components(Island.Input, Island.Sources, twin)[0]) is var healed
            && healed.Map.CountInverted() == 0 && healed.Distortion < Distortion + 1e-6
                && healed.Island.Mesh.Genus() == 0
            ? healed
            : this;
    }

    /// <summary>Per vertex: the distortion of these faces around it, times their share of the area.</summary>
    public double[] Loads(int[] faces)
    {
        var loads = new double[Map.Uvs.Length];
        foreach (var face in faces)
        {
            var (trace, determinant) = Map.Stretch(face);
            var load = Math.Max(0, default(SymmetricDirichlet).Value(trace, determinant)) * Map.RestArea(face) / 3;
            foreach (var vertex in Map.Triangles.AsSpan(3 * face, 3))
            {
                loads[vertex] += double.IsFinite(load) ? load : 0;
            }
        }

        return loads;
    }

    public SurfaceMap ToSurfaceMap() => SurfaceMap.Of(Island.Mesh, Map.Rest, Map.Uvs);

    /// <summary>The faces of a part keep their order.</summary>
    private FlatPiece Inherit(Island part)
    {
        var uvs = new Vec2[part.Mesh.VertexCount];
        for (int h = 0, own = 0; h < part.Mesh.HalfedgeCount; h++, own++)
        {
            while (Island.Sources[own].Triangle != part.Sources[h].Triangle)
            {
                own += 3;
            }

            uvs[part.Mesh.Origin[h]] = Map.Uvs[Map.Triangles[own]];
        }

        return new FlatPiece(part, uvs, isRelaxed: false, guide);
    }
}
