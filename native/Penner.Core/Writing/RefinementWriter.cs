using Penner.Core.Input;
using Penner.Core.Mapping;
using Penner.Core.Placing;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Writing;

/// <summary>
/// Joins the islands' splits into one refinement of the input.
/// A vertex added on a seam also divides the face across it, whose map stays as it is.
/// </summary>
public sealed class RefinementWriter
{
    private readonly MeshInput input;

    /// <summary>Per edge of the input, or diagonal of a face: its added vertices by their share of the way.</summary>
    private readonly Dictionary<(int Low, int High, int Face), SortedList<double, int>> added = [];

    public RefinementWriter(MeshInput input, PlacedIsland[] islands)
    {
        this.input = input;
        foreach (var (island, map) in islands.Select(placed => (placed.Flat.Island, placed.Flat.Map)))
        {
            foreach (var h in map.SplitEdges.Select(edge => map.Mesh.HalfedgeOf[edge]))
            {
                foreach (var node in map.Nodes(h).Concat(map.Mesh.Twin[h] < 0 ? [] : map.Nodes(map.Mesh.Twin[h])))
                {
                    VertexOf(island, node);
                }
            }
        }

        if (added.Count > 0)
        {
            Array.ForEach(islands, WriteFaces);
        }
    }

    public List<AddedVertex> Vertices { get; } = [];

    public List<RefinedTriangle> Triangles { get; } = [];

    /// <summary>Those of the triangles that are not upright in the stored UVs.</summary>
    public List<RefinedTriangle> Inverted { get; } = [];

    public Vec3 Position(RefinedCorner corner) => corner.Vertex < input.Positions.Length
        ? input.Positions[corner.Vertex]
        : Position(Vertices[corner.Vertex - input.Positions.Length]);

    private Vec3 Position(AddedVertex vertex) =>
        Vec3.Lerp(input.Positions[vertex.From], input.Positions[vertex.To], vertex.Share);

    private int InputVertex(Island island, int h) => input.CornerVertices[island.Sources[h].Corner];

    private (int Low, int High, int Face) EdgeOf(Island island, int h)
    {
        var (from, to) = (InputVertex(island, h), InputVertex(island, Next(h)));
        return (Math.Min(from, to), Math.Max(from, to), island.Sources[h].Side < 0 ? island.Sources[h].Face : -1);
    }

    /// <summary>Turns a share along a halfedge into one from the edge's lower vertex, and back.</summary>
    private double Reorient(Island island, int h, double share) =>
        InputVertex(island, h) <= InputVertex(island, Next(h)) ? share : 1 - share;

    private int VertexOf(Island island, Node node)
    {
        if (node.Share == 0)
        {
            return InputVertex(island, node.Halfedge);
        }

        var edge = EdgeOf(island, node.Halfedge);
        var onEdge = added[edge] = added.GetValueOrDefault(edge) ?? [];
        var share = Reorient(island, node.Halfedge, node.Share);
        foreach (var (other, vertex) in onEdge)
        {
            if (Math.Abs(other - share) < 1e-9)
            {
                return vertex;
            }
        }

        Vertices.Add(new AddedVertex(edge.Low, edge.High, share, island.Sources[node.Halfedge].Face));
        return onEdge[share] = input.Positions.Length + Vertices.Count - 1;
    }

    private void WriteFaces(PlacedIsland placed)
    {
        var island = placed.Flat.Island;
        var touched = Enumerable.Range(0, island.Mesh.HalfedgeCount)
            .Where(h => added.ContainsKey(EdgeOf(island, h))).Select(h => island.Sources[h].Face).ToHashSet();
        var triangles = Enumerable.Range(0, island.Mesh.FaceCount)
            .Where(t => touched.Contains(island.Sources[3 * t].Face));
        foreach (var triangle in triangles.OrderBy(t => island.Sources[3 * t].Face))
        {
            var pieces = placed.Flat.Map.Pieces(triangle)
                .Select(node => new RefinedCorner(VertexOf(island, node), placed.Uvs[node.Point])).ToList();
            for (var h = 3 * triangle; h < (3 * triangle) + 3; h++)
            {
                AddForeignVertices(placed, h, pieces);
            }

            var source = island.Sources[3 * triangle];
            var secondCorner = input.TriangleCorners[(3 * source.Triangle) + 1];
            var isReversed = island.Sources[(3 * triangle) + 1].Corner != secondCorner;
            for (var i = 0; i < pieces.Count; i += 3)
            {
                var (b, c) = isReversed ? (i + 2, i + 1) : (i + 1, i + 2);
                Triangles.Add(new RefinedTriangle(source.Face, source.Triangle, pieces[i], pieces[b], pieces[c]));
                if (!placed.IsUpright(pieces[i].Uv, pieces[i + 1].Uv, pieces[i + 2].Uv))
                {
                    Inverted.Add(Triangles[^1]);
                }
            }
        }
    }

    /// <summary>Divides the pieces along one side at the vertices that other islands added to it.</summary>
    private void AddForeignVertices(PlacedIsland placed, int h, List<RefinedCorner> pieces)
    {
        var island = placed.Flat.Island;
        if (!added.TryGetValue(EdgeOf(island, h), out var onEdge))
        {
            return;
        }

        var stops = placed.Flat.Map.Nodes(h).Select(node => (node.Share, Vertex: VertexOf(island, node))).ToList();
        stops.Add((1, InputVertex(island, Next(h))));
        foreach (var (key, vertex) in onEdge.Where(entry => !stops.Exists(stop => stop.Vertex == entry.Value)))
        {
            var share = Reorient(island, h, key);
            var after = stops.FindIndex(stop => stop.Share > share);
            var (from, to) = (stops[after - 1], stops[after]);
            var side = Enumerable.Range(0, pieces.Count)
                .First(i => pieces[i].Vertex == from.Vertex && pieces[Next(i)].Vertex == to.Vertex);
            var uv = Vec2.Lerp(pieces[side].Uv, pieces[Next(side)].Uv, (share - from.Share) / (to.Share - from.Share));
            var (start, end, apex) = (pieces[side].Uv, pieces[Next(side)].Uv, pieces[Previous(side)].Uv);
            var stored = Rounding.Neighbours(uv.ToSingle()).FirstOrDefault(
                near => placed.IsUpright(start, near, apex) && placed.IsUpright(near, end, apex), uv.ToSingle());
            var corner = new RefinedCorner(vertex, stored);
            pieces.AddRange([corner, pieces[Next(side)], pieces[Previous(side)]]);
            pieces[Next(side)] = corner;
            stops.Insert(after, (share, vertex));
        }
    }
}
