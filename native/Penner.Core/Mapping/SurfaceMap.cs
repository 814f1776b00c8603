using Penner.Core.Linear;
using Penner.Core.Topology;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Mapping;

/// <summary>A vertex added to an edge, with its point on each side. The two differ only on a cut.</summary>
/// <param name="Share">Of the way along the edge's own halfedge.</param>
public readonly record struct Split(double Share, int Point, int TwinPoint);

/// <summary>A point on a face's outline: a corner if <paramref name="Share"/> is 0, else a side's split.</summary>
public readonly record struct Node(int Halfedge, double Share, int Point);

/// <summary>A UV map of one connected surface: a point per vertex of the cut surface, and its refinement.</summary>
public sealed class SurfaceMap
{
    private readonly SortedDictionary<int, List<Split>> splits = [];
    private readonly Dictionary<int, Node[]> pieces = [];
    private Vec2[] uvs;

    /// <param name="rest">Per corner: its face's shape on the surface.</param>
    public SurfaceMap(Triangulation mesh, Vec2[] rest, bool[] cuts, Layout layout)
        : this(mesh, rest, cuts, layout.Corners, layout.Directions)
    {
    }

    private SurfaceMap(Triangulation mesh, Vec2[] rest, bool[] cuts, Vec2[] corners, double[] directions)
    {
        (Mesh, Rest, Cuts, Directions) = (mesh, rest, cuts, directions);
        Opened = cuts.Contains(true) ? mesh.CutAlong(cuts) : mesh;
        uvs = new Vec2[PointCount = Opened.VertexCount];
        for (var h = 0; h < mesh.HalfedgeCount; h++)
        {
            uvs[Opened.Origin[h]] = corners[h];
        }
    }

    private SurfaceMap(SurfaceMap other)
    {
        (Mesh, Rest, Cuts, Opened, PointCount) = (other.Mesh, other.Rest, other.Cuts, other.Opened, other.PointCount);
        (Directions, uvs, pieces) = ([.. other.Directions], [.. other.uvs], new(other.pieces));
        foreach (var (edge, onEdge) in other.splits)
        {
            splits[edge] = [.. onEdge];
        }
    }

    public Triangulation Mesh { get; }

    public Vec2[] Rest { get; }

    /// <summary>Per edge of <see cref="Mesh"/>.</summary>
    public bool[] Cuts { get; }

    /// <summary>The mesh after cutting. Its vertices are the first points.</summary>
    public Triangulation Opened { get; }

    /// <summary>Per halfedge, as first laid out.</summary>
    public double[] Directions { get; }

    public Vec2[] Uvs => uvs;

    public int PointCount { get; private set; }

    public IEnumerable<int> SplitEdges => splits.Keys;

    public int SplitCount => splits.Values.Sum(list => list.Count);

    /// <summary>The map of an uncut mesh, from a UV per vertex.</summary>
    public static SurfaceMap Of(Triangulation mesh, Vec2[] rest, Vec2[] uvs)
    {
        var corners = Array.ConvertAll(mesh.Origin, vertex => uvs[vertex]);
        double[] directions = [.. corners.Select((corner, h) => (corners[Next(h)] - corner).Angle)];
        return new SurfaceMap(mesh, rest, new bool[mesh.EdgeCount], corners, directions);
    }

    /// <summary>A stage works on a copy, so that the map that it was given stays as it is.</summary>
    public SurfaceMap Copy() => new(this);

    /// <summary>In order along the edge's own halfedge.</summary>
    public IReadOnlyList<Split> Splits(int edge) => splits.TryGetValue(edge, out var list) ? list : [];

    public Vec2 Chord(int h) => uvs[Opened.Tip(h)] - uvs[Opened.Origin[h]];

    /// <summary>The same map, cut along these edges. They must include its present cuts.</summary>
    public SurfaceMap WithCuts(bool[] cuts)
    {
        var map = new SurfaceMap(Mesh, Rest, cuts, Array.ConvertAll(Opened.Origin, point => uvs[point]), Directions);
        foreach (var (edge, onEdge) in splits)
        {
            map.splits[edge] = onEdge.ConvertAll(split => map.NewPoint(uvs[split.Point]) is var point && cuts[edge]
                ? new Split(split.Share, point, map.NewPoint(uvs[split.TwinPoint]))
                : new Split(split.Share, point, point));
        }

        foreach (var (face, nodes) in pieces)
        {
            var (before, after) = (Outline(face), map.Outline(face));
            map.pieces[face] = Array.ConvertAll(nodes, node => after[Array.IndexOf(before, node)]);
        }

        return map;
    }

    /// <summary>Makes the points of a split at a place relative to its edge, which runs from 0 to 1.</summary>
    public Split NewSplit(int edge, double share, Vec2 position)
    {
        var h = Mesh.HalfedgeOf[edge];
        var point = NewPoint(uvs[Opened.Origin[h]] + position.Times(Chord(h)));
        var t = Mesh.Twin[h];
        return new Split(share, point, Cuts[edge] ? NewPoint(uvs[Opened.Tip(t)] - position.Times(Chord(t))) : point);
    }

    /// <summary>The faces on both sides need new pieces afterwards, as they do after a removal.</summary>
    public void Insert(int edge, Split split)
    {
        var list = splits[edge] = splits.GetValueOrDefault(edge) ?? [];
        list.Insert(list.Count(other => other.Share < split.Share), split);
    }

    public void Remove(int edge, Split split)
    {
        if (splits[edge].Remove(split) && splits[edge].Count == 0)
        {
            splits.Remove(edge);
        }
    }

    public void RemoveAllSplits()
    {
        splits.Clear();
        pieces.Clear();
    }

    /// <summary>The nodes along a halfedge from its origin, without its tip.</summary>
    public IEnumerable<Node> Nodes(int h)
    {
        var edge = Mesh.Edge[h];
        return (Mesh.HalfedgeOf[edge] == h
                ? Splits(edge).Select(split => new Node(h, split.Share, split.Point))
                : Splits(edge).Reverse().Select(split => new Node(h, 1 - split.Share, split.TwinPoint)))
            .Prepend(Corner(h));
    }

    /// <summary>The points along a halfedge, from its origin to its tip.</summary>
    public int[] Points(int h) => [.. Nodes(h).Select(node => node.Point), Opened.Tip(h)];

    public Node[] Outline(int face) => [.. Nodes(3 * face), .. Nodes((3 * face) + 1), .. Nodes((3 * face) + 2)];

    /// <summary>The face's triangles, three nodes each.</summary>
    public Node[] Pieces(int face) =>
        pieces.GetValueOrDefault(face) ?? [Corner(3 * face), Corner((3 * face) + 1), Corner((3 * face) + 2)];

    public void SetPieces(int face, Node[] triangles)
    {
        pieces[face] = triangles;
        if (triangles.Length == 3)
        {
            pieces.Remove(face);
        }
    }

    public Vec2 RestOf(Node node) => Vec2.Lerp(Rest[node.Halfedge], Rest[Next(node.Halfedge)], node.Share);

    /// <summary>All pieces. The result shares its UVs with this map until the next split is made.</summary>
    public UvMesh ToUvMesh()
    {
        if (pieces.Count == 0)
        {
            return new UvMesh(uvs, Opened.Origin, Rest, Vectors.Indices(Mesh.FaceCount));
        }

        var count = Mesh.HalfedgeCount + pieces.Values.Sum(nodes => nodes.Length - 3);
        var (points, rest, faces) = (new int[count], new Vec2[count], new int[count / 3]);
        for (int face = 0, corner = 0; face < Mesh.FaceCount; face++)
        {
            ReadOnlySpan<Node> whole = [Corner(3 * face), Corner((3 * face) + 1), Corner((3 * face) + 2)];
            foreach (var node in pieces.TryGetValue(face, out var nodes) ? nodes : whole)
            {
                (points[corner], rest[corner], faces[corner++ / 3]) = (node.Point, RestOf(node), face);
            }
        }

        return new UvMesh(uvs, points, rest, faces);
    }

    /// <summary>The total UV angle around each vertex of the uncut mesh.</summary>
    public double[] AngleSums()
    {
        var sums = new double[Mesh.VertexCount];
        for (var face = 0; face < Mesh.FaceCount; face++)
        {
            var nodes = Pieces(face);
            for (var i = 0; i < nodes.Length; i++)
            {
                sums[Mesh.Origin[nodes[i].Halfedge]] += nodes[i].Share == 0 ? Angle(nodes, i) : 0;
            }
        }

        return sums;
    }

    /// <summary>The UV angle at one node of a list of pieces.</summary>
    public double Angle(Node[] triangles, int index)
    {
        var apex = uvs[triangles[index].Point];
        return (uvs[triangles[Next(index)].Point] - apex).AngleTo(uvs[triangles[Previous(index)].Point] - apex);
    }

    /// <summary>Turns and scales the map about the origin, then shifts it.</summary>
    public void Transform(Vec2 factor, Vec2 shift = default)
    {
        foreach (ref var uv in uvs.AsSpan(0, PointCount))
        {
            uv = uv.Times(factor) + shift;
        }

        var turn = factor.Angle;
        foreach (ref var direction in Directions.AsSpan())
        {
            direction += turn;
        }
    }

    private Node Corner(int h) => new(h, 0, Opened.Origin[h]);

    private int NewPoint(Vec2 uv)
    {
        if (PointCount == uvs.Length)
        {
            Array.Resize(ref uvs, PointCount + (PointCount / 8) + 16);
        }

        uvs[PointCount] = uv;
        return PointCount++;
    }
}
