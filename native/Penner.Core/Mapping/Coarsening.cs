namespace Penner.Core.Mapping;

/// <summary>Takes refinement back wherever the map stays flip-free without it.</summary>
public static class Coarsening
{
    /// <summary>Returns how many splits went.</summary>
    public static int RemoveNeedlessSplits(SurfaceMap map, CancellationToken cancel = default)
    {
        var before = map.SplitCount;
        if (before == 0)
        {
            return 0;
        }

        var leastHeight = Refiner.StorableHeight * map.ToUvMesh().Extent();
        for (var progress = true; progress;)
        {
            progress = false;
            foreach (var edge in map.SplitEdges.ToArray())
            {
                foreach (var split in map.Splits(edge).ToArray())
                {
                    cancel.ThrowIfCancellationRequested();
                    progress |= TryRemove(map, edge, split, leastHeight);
                }
            }
        }

        return before - map.SplitCount;
    }

    private static bool TryRemove(SurfaceMap map, int edge, Split split, double leastHeight)
    {
        var h = map.Mesh.HalfedgeOf[edge];
        int[] faces = map.Mesh.IsBorder(edge) ? [h / 3] : [h / 3, map.Mesh.Twin[h] / 3];
        var angles = Array.ConvertAll(faces, face => new FacePolygon(map, face, leastHeight).ChordAngles());
        map.Remove(edge, split);
        var pieces = faces.Select((face, i) => new FacePolygon(map, face, leastHeight).Triangulate(angles[i]))
            .ToArray();
        if (pieces.Contains(null))
        {
            map.Insert(edge, split);
            return false;
        }

        for (var i = 0; i < faces.Length; i++)
        {
            map.SetPieces(faces[i], pieces[i]!);
        }

        return true;
    }
}
