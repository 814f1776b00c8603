using Penner.Core.Input;
using Penner.Core.Seaming;

namespace Penner.Core.Charting;

/// <summary>The two pieces of a seam, laid side by side as well as they fit without stretching.</summary>
internal sealed class SeamFit
{
    // Of the smaller piece's size: sides that are this near lie on each other.
    private const double Touching = 2e-4;

    private readonly Seam seam;
    private readonly int[] twin;

    // In the order of their faces in the glued piece.
    private readonly PricedPiece[] pieces;
    private readonly Similarity motion;
    private readonly HashSet<int> closed;

    public SeamFit(Seam seam, OpenSeams open, int[] twin)
    {
        (this.seam, this.twin, pieces) = (seam, twin, [.. seam.Pieces.OrderBy(piece => piece.Size)]);
        motion = seam.IsDart ? new Similarity(new Vec2(1, 0), default) : Fit(seam, open);
        var size = Math.Min(seam.One.Size, seam.Other.Size);
        double Miss(int h) => Math.Max(
            (open[h].Stroke.From - motion.Apply(open.Facing(h).Stroke.To)).Length,
            (open[h].Stroke.To - motion.Apply(open.Facing(h).Stroke.From)).Length) / size;
        Gap = seam.Edges.Max(Miss);

        // Any other edge between the two that has come to touch would be a slit with no width.
        var touching = OpenSeams.HalfedgesOf(seam.Other).Where(h => IsRigid && !seam.IsDart && open.IsSeam(h))
            .Select(h => twin[h]).Where(h => open[h].Piece == seam.One && Miss(h) < Touching);
        closed = [.. seam.Edges.Concat(touching).SelectMany(h => new[] { h, twin[h] })];
    }

    /// <summary>The widest between the seam's sides, over the smaller piece's size.</summary>
    public double Gap { get; }

    public bool IsRigid => Gap < Touching;

    /// <summary>What is left of both borders.</summary>
    public Stroke[] Border()
    {
        IEnumerable<Stroke> Left(PricedPiece piece) =>
            piece.Border.Where((_, i) => !closed.Contains(piece.Flat.Island.InModel(piece.Halfedges[i])));
        return [.. Left(seam.One), .. seam.IsDart ? [] : Left(seam.Other).Select(stroke => stroke.Moved(motion))];
    }

    /// <summary>One piece, in which the smaller has been pulled shut. Its map may have flips.</summary>
    public FlatPiece Glued(ICutGuide guide)
    {
        var count = pieces.Sum(piece => piece.Flat.Island.Mesh.HalfedgeCount);
        var (sources, twins, first) = (new HalfedgeSource[count], new int[count], 0);
        var places = new Dictionary<int, int>();
        foreach (var piece in pieces)
        {
            var part = piece.Flat.Island;
            part.Sources.CopyTo(sources, first);
            for (var h = 0; h < part.Mesh.HalfedgeCount; h++)
            {
                twins[first + h] = part.Mesh.Twin[h] < 0 ? -1 : first + part.Mesh.Twin[h];
            }

            foreach (var h in piece.Halfedges.Where(h => closed.Contains(part.InModel(h))))
            {
                places[part.InModel(h)] = first + h;
            }

            first += part.Mesh.HalfedgeCount;
        }

        foreach (var (inModel, h) in places)
        {
            twins[h] = places[twin[inModel]];
        }

        var island = Island.Components(seam.One.Flat.Island.Input, sources, twins)[0];
        var (points, corner) = (new Vec2[island.Mesh.VertexCount], 0);
        foreach (var piece in pieces)
        {
            var uvs = Array.ConvertAll(
                piece.Flat.Map.Uvs, uv => piece == seam.One ? piece.Size * uv : motion.Apply(piece.Size * uv));
            foreach (var vertex in piece.Flat.Island.Mesh.Origin)
            {
                points[island.Mesh.Origin[corner++]] = uvs[vertex];
            }
        }

        return new FlatPiece(island, points, isRelaxed: IsRigid, guide);
    }

    /// <summary>The faces of the glued piece that feel the seam: those no farther from it than it is long.</summary>
    public int[] FacesNear(FlatPiece glued)
    {
        var (mesh, box, first) = (glued.Island.Mesh, Bounds.Empty, 0);
        foreach (var piece in pieces)
        {
            foreach (var h in piece.Halfedges.Where(h => closed.Contains(piece.Flat.Island.InModel(h))))
            {
                box = box.Including(glued.Uv(first + h));
            }

            first += piece.Flat.Island.Mesh.HalfedgeCount;
        }

        var (middle, reach) = ((box.Min + box.Max) / 2, 1.5 * box.Size.Length);
        var isNear = Array.ConvertAll(glued.Map.Uvs, uv => (uv - middle).Length < reach);
        return Array.FindAll(glued.Map.Faces, t =>
            isNear[mesh.Origin[3 * t]] || isNear[mesh.Origin[(3 * t) + 1]] || isNear[mesh.Origin[(3 * t) + 2]]);
    }

    /// <summary>The turn and shift that lay the other piece's side of the seam nearest to the first's.</summary>
    private static Similarity Fit(Seam seam, OpenSeams open)
    {
        (Vec2 From, Vec2 To)[] pairs =
        [
            .. seam.Edges.Select(h => (open.Facing(h).Stroke.To, open[h].Stroke.From)),
            .. seam.Edges.Select(h => (open.Facing(h).Stroke.From, open[h].Stroke.To)),
        ];
        var fit = Similarity.Fit(pairs);
        var centre = pairs.Aggregate(default(Vec2), (sum, pair) => sum + pair.From) / pairs.Length;
        var turn = Vec2.FromAngle(fit.Factor.Angle);
        return new Similarity(turn, fit.Apply(centre) - centre.Times(turn));
    }
}
