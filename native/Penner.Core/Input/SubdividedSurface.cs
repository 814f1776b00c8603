using Penner.Core.Topology;

namespace Penner.Core.Input;

/// <summary>The surface that is rendered where the input's faces are subdivided.</summary>
public sealed class SubdividedSurface
{
    // Each level brings the points four times nearer to their limit, and costs four times as much.
    private const int MostCornersForTwoLevels = 200_000;

    // A full crease lasts this many levels, as in Blender.
    private const double FullSharpness = 10;

    private readonly MeshInput input;
    private readonly int levels;

    // Four per quad, and the quads of each input corner together.
    private readonly int[] quads;
    private readonly Vec3[] points;

    private SubdividedSurface(MeshInput input)
    {
        (this.input, levels) = (input, input.CornerVertices.Length > MostCornersForTwoLevels ? 1 : 2);
        var stencils = new Stencils(input.Positions.Length);
        var cage = new Cage(
            [.. Enumerable.Range(0, input.Positions.Length)],
            new bool[input.Positions.Length],
            input.FaceStarts,
            input.CornerVertices,
            [.. Enumerable.Range(0, input.CornerVertices.Length).Select(Sharpness)]);
        var (faceOf, faceCounts) = (input.FaceOfCorners(), input.CornerVertices.CountBy(v => v).ToDictionary());
        foreach (var (corner, vertex) in input.CornerVertices.Index())
        {
            cage.Stays[vertex] = faceCounts[vertex] == 1 && Has(faceOf[corner], Subdivision.KeepsCorners);
        }

        (quads, points) = (Quads(cage, stencils), stencils.Apply(input.Positions));
    }

    private int PointsPerCorner => levels == 1 ? 4 : 16;

    /// <summary>Null if no face is subdivided.</summary>
    public static SubdividedSurface? Of(MeshInput input) =>
        input.FaceSubdivision.Any(rules => rules.HasFlag(Subdivision.Smooth)) ? new(input) : null;

    public bool Covers(Island island) => Has(island.Face, Subdivision.Smooth);

    /// <summary>The points of the quads of these input corners, four by four.</summary>
    public IEnumerable<Vec3> Points(IEnumerable<int> corners) =>
        corners.SelectMany(corner => Enumerable.Range(PointsPerCorner * corner, PointsPerCorner))
            .Select(i => points[quads[i]]);

    /// <summary>Each point that an island covers, once. Faces outside it have a say in them.</summary>
    public IEnumerable<Vec3> Shape(Island island) => Covers(island)
        ? island.Sources.Select(source => source.Corner).Distinct()
            .SelectMany(corner => new ArraySegment<int>(quads, PointsPerCorner * corner, PointsPerCorner))
            .Distinct().Select(point => points[point])
        : [];

    /// <summary>Where an input corner's vertex ends up.</summary>
    public Vec3 Limit(int corner) => points[quads[PointsPerCorner * corner]];

    /// <summary>Subdivides the UVs of an island, and gives the points of the quads of its corners.</summary>
    /// <param name="corners">Its input corners, in order.</param>
    /// <param name="pointOf">Per corner of those: its point among the stencils' given ones.</param>
    public int[] UvQuads(Island island, int[] corners, int[] pointOf, Stencils stencils)
    {
        // Subdividing knows nothing of welding.
        var numbers = new Dictionary<(int Point, int Vertex), int>();
        int Number((int, int) key) => numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];
        int[] vertices = [.. corners.Select((corner, i) => Number((pointOf[i], input.CornerVertices[corner])))];
        var starts = island.Sources.Select(source => input.FaceStarts[source.Face]).Distinct().Order()
            .Select(start => Array.BinarySearch(corners, start));
        var isLinear = Has(island.Face, Subdivision.LinearUvs);
        var cage = new Cage(
            [.. numbers.Keys.Select(key => key.Point)],
            new bool[numbers.Count],
            [.. starts, corners.Length],
            vertices,
            Array.ConvertAll(corners, corner => isLinear ? FullSharpness : Sharpness(corner)));
        var (onBorder, faceCounts) = (cage.BorderVertices(), vertices.CountBy(v => v).ToDictionary());
        for (var v = 0; v < numbers.Count; v++)
        {
            cage.Stays[v] = isLinear
                || (Has(island.Face, Subdivision.SmoothUvBorders) ? faceCounts[v] == 1 : onBorder[v]);
        }

        return Quads(cage, stencils);
    }

    private bool Has(int face, Subdivision rule) => input.FaceSubdivision[face].HasFlag(rule);

    private double Sharpness(int corner) => FullSharpness * input.Crease(corner) * input.Crease(corner);

    private int[] Quads(Cage cage, Stencils stencils)
    {
        var fine = Enumerable.Range(0, levels).Aggregate(cage, (coarse, _) => coarse.Subdivide(stencils));
        return Array.ConvertAll(fine.CornerVertices, vertex => fine.Points[vertex]);
    }
}
