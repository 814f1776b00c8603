namespace Penner.Core.Mapping;

/// <summary>
/// Adds a few more vertices to a refined map that no polish follows. Straight sides can leave a face upright but nearly
/// flat, though the metric gives it room, and one such face can hold half of the map's distortion.
/// </summary>
/// <param name="offers">The splits that an edge could have, as shares of its length and places beside it.</param>
internal sealed class StretchRelief(
    SurfaceMap map, Func<int, IEnumerable<(double Share, Vec2 Position)>> offers, double leastHeight)
{
    // Of the map's distortion: what a vertex must save. That also keeps their number under a hundred.
    private const double LeastGain = 0.01;

    // The search for a face's pieces is cubic in its nodes, and runs once for each offer.
    private const int MostNodes = 12;

    private readonly double scale = map.ToUvMesh().Distortion().Scale;

    public void Apply(CancellationToken cancel)
    {
        int[] faces = [.. Enumerable.Range(0, map.Mesh.FaceCount)];
        var loads = Array.ConvertAll(faces, face => Load(map.Pieces(face)));
        var worth = LeastGain * loads.Sum();
        foreach (var face in faces.Where(face => loads[face] > worth).OrderByDescending(face => loads[face]))
        {
            while (BestSplit(face) is { } best && best.Gain > worth)
            {
                cancel.ThrowIfCancellationRequested();
                map.Insert(best.Edge, best.Split);
                Array.ForEach(best.Faces, own => map.SetPieces(own.Face, own.Pieces));
            }
        }
    }

    private Trial? BestSplit(int face) => (
        from edge in map.Mesh.Edge[(3 * face)..((3 * face) + 3)]
        from offer in offers(edge)
        where map.Splits(edge).All(split => split.Share != offer.Share)
        select Try(edge, offer.Share, offer.Position)).MaxBy(trial => trial?.Gain);

    /// <summary>Leaves the faces as they are. Null if the split allows them no pieces.</summary>
    private Trial? Try(int edge, double share, Vec2 position)
    {
        var h = map.Mesh.HalfedgeOf[edge];
        int[] faces = map.Mesh.IsBorder(edge) ? [h / 3] : [h / 3, map.Mesh.Twin[h] / 3];
        var polygons = Array.ConvertAll(faces, face => new FacePolygon(map, face, leastHeight));
        if (polygons.Any(polygon => polygon.NodeCount >= MostNodes))
        {
            return null;
        }

        var angles = Array.ConvertAll(polygons, polygon => polygon.ChordAngles());
        var (before, split) = (faces.Sum(face => Load(map.Pieces(face))), map.NewSplit(edge, share, position));
        map.Insert(edge, split);
        Node[]? Pieces(int face, int i) => new FacePolygon(map, face, leastHeight).Triangulate(angles[i]);
        Node[][] pieces = [.. faces.Select(Pieces).OfType<Node[]>()];
        map.Remove(edge, split);
        return pieces.Length == faces.Length
            ? new Trial(edge, split, [.. faces.Zip(pieces)], before - pieces.Sum(Load))
            : null;
    }

    /// <summary>Twice the area times the distortion, at the whole map's best scale.</summary>
    private double Load(Node[] pieces) => pieces.Chunk(3).Sum(nodes =>
    {
        var rest = Array.ConvertAll(nodes, map.RestOf);
        Vec2 Uv(int corner) => scale * map.Uvs[nodes[corner].Point];
        var (trace, determinant) = UvMesh.Stretch(rest, Uv(0), Uv(1), Uv(2));
        return Vec2.DoubleArea(rest[0], rest[1], rest[2]) * (trace + (trace / determinant / determinant) - 4);
    });

    private sealed record Trial(int Edge, Split Split, (int Face, Node[] Pieces)[] Faces, double Gain);
}
