namespace Penner.Core.Mapping;

/// <summary>
/// Adds vertices of the overlay to the faces that are inverted or crushed, and to the neighbours that this upsets.
/// With all of them a face is a union of convex cells, so only rounding or the node limit can make this fail.
/// </summary>
public sealed class Refiner(SurfaceMap map, Overlay overlay, CancellationToken cancel = default)
{
    /// <summary>A few units in the last place of a single-precision UV, as a share of the map's extent.</summary>
    public const double StorableHeight = 3e-7;

    // Beyond this many nodes a face gains one in every gap at once, which bounds the searches.
    private const int CarefulNodes = 12;

    private readonly double leastHeight = StorableHeight * map.ToUvMesh().Extent();
    private readonly Dictionary<int, SortedSet<int>> used = [];
    private readonly SortedSet<int> pending = [];
    private Translations? translations;

    /// <summary>The faces that would be inverted, or crushed beyond storing, without a new vertex.</summary>
    public IEnumerable<int> InvertedFaces() => Enumerable.Range(0, map.Mesh.FaceCount).Where(IsInverted);

    /// <summary>The faces that the map's present UVs invert or crush.</summary>
    public IEnumerable<int> CrushedFaces() => Enumerable.Range(0, map.Mesh.FaceCount).Where(IsCrushed);

    /// <summary>
    /// False if a face needs more nodes than the limit, or rounding leaves it no valid pieces.
    /// The map is then of no use.
    /// </summary>
    public bool Refine(int nodeLimit = FacePolygon.NodeLimit)
    {
        pending.UnionWith(InvertedFaces());
        while (pending.Count > 0)
        {
            var face = pending.Min;
            pending.Remove(face);
            if (!Mend(face, nodeLimit))
            {
                return false;
            }
        }

        Coarsening.RemoveNeedlessSplits(map, cancel);
        return true;
    }

    /// <summary>After <see cref="Refine"/>. A map that needed no new vertex gains none here.</summary>
    public void RelieveStretch()
    {
        IEnumerable<(double, Vec2)> Offers(int edge) =>
            Enumerable.Range(0, overlay.Crossings(edge).Length is var count and <= CarefulNodes ? count : 0)
                .Select(index => (ShareOf(edge, index), overlay.Crossings(edge)[index].Position));
        if (map.SplitCount > 0)
        {
            new StretchRelief(map, Offers, leastHeight).Apply(cancel);
        }
    }

    private bool IsInverted(int face) =>
        ChordAngles(face) is not [> 0 and < Math.PI, > 0 and < Math.PI, > 0 and < Math.PI] || IsCrushed(face);

    private bool IsCrushed(int face)
    {
        Vec2 Uv(int corner) => map.Uvs[map.Opened.Origin[(3 * face) + corner]];
        return double.IsInfinity(FacePolygon.Cost(map.Rest.AsSpan(3 * face, 3), Uv(0), Uv(1), Uv(2), leastHeight));
    }

    private ReadOnlySpan<double> ChordAngles(int face) => overlay.Chords.Angles.AsSpan(3 * face, 3);

    private bool Mend(int face, int nodeLimit)
    {
        while (new FacePolygon(map, face, leastHeight) is var polygon && polygon.NodeCount <= nodeLimit)
        {
            cancel.ThrowIfCancellationRequested();
            var isCareful = polygon.NodeCount <= CarefulNodes;
            var pieces = polygon.Triangulate(ChordAngles(face));
            if (pieces is null && isCareful && AddCrossings(face, 1))
            {
                continue;
            }

            // Where a few nodes leave a piece crushed, the metric itself crushes it, and upright has to do.
            pieces ??= new FacePolygon(map, face, 0).Triangulate(ChordAngles(face));
            if (pieces is not null)
            {
                map.SetPieces(face, pieces);
                return true;
            }

            if (!AddCrossings(face, int.MaxValue))
            {
                break;
            }
        }

        return false;
    }

    private bool AddCrossings(int face, int limit)
    {
        var chosen = Enumerable.Range(3 * face, 3).SelectMany(FarthestPerGap)
            .OrderByDescending(candidate => candidate.Distance).Take(limit).ToList();
        foreach (var (h, index, _) in chosen)
        {
            var edge = map.Mesh.Edge[h];
            if (!used[edge].Add(index))
            {
                continue;
            }

            var space = overlay.Space;
            translations ??= new Translations(space.Input, space.InputLambda, overlay.LambdaOnInput, cancel);
            var crossing = overlay.Crossings(edge)[index];
            map.Insert(edge, map.NewSplit(edge, ShareOf(edge, index), crossing.Position));
            if (map.Mesh.Twin[h] >= 0)
            {
                pending.Add(map.Mesh.Twin[h] / 3);
            }
        }

        return chosen.Count > 0;
    }

    /// <summary>Keeps crossings apart and off the ends, where single-precision vertices would coincide.</summary>
    private double ShareOf(int edge, int index)
    {
        const double EvenPart = 0.02;
        var crossings = overlay.Crossings(edge);
        return ((1 - EvenPart) * translations!.Share(edge, crossings[index].LogRatio))
            + (EvenPart * (index + 1) / (crossings.Length + 1));
    }

    /// <summary>Between each two used crossings of a side, the one that its broken line misses most.</summary>
    private IEnumerable<(int Halfedge, int Index, double Distance)> FarthestPerGap(int h)
    {
        var edge = map.Mesh.Edge[h];
        var count = overlay.Crossings(edge).Length;
        var bounds = (used[edge] = used.GetValueOrDefault(edge) ?? [-1, count]).ToArray();
        Vec2 At(int index) =>
            index < 0 ? default : index == count ? new(1, 0) : overlay.Crossings(edge)[index].Position;
        for (var gap = 1; gap < bounds.Length; gap++)
        {
            var (from, to) = (At(bounds[gap - 1]), At(bounds[gap]));
            double Miss(int index)
            {
                var (back, ahead) = ((At(index) - from).Length, (to - At(index)).Length);

                // On a straight stretch the middle is the best place.
                return Math.Sqrt(Math.Max(0, back + ahead - (to - from).Length) * (back + ahead))
                    + (1e-3 * Math.Min(back, ahead));
            }

            if (bounds[gap] - bounds[gap - 1] > 1)
            {
                var index = Enumerable.Range(bounds[gap - 1] + 1, bounds[gap] - bounds[gap - 1] - 1).MaxBy(Miss);
                yield return (h, index, Miss(index) * map.Chord(h).Length);
            }
        }
    }
}
