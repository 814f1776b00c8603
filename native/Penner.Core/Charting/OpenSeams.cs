namespace Penner.Core.Charting;

/// <summary>A run of cut edges between two pieces, or between two sides of one.</summary>
/// <param name="Edges">The model's halfedges on the side of the first piece.</param>
internal sealed record Seam(PricedPiece One, PricedPiece Other, int[] Edges)
{
    public bool IsDart => One == Other;

    public PricedPiece[] Pieces => IsDart ? [One] : [One, Other];
}

/// <summary>What a model's halfedge is while it lies on the border of a piece.</summary>
/// <param name="Turn">The angle by which the border turns left at its end.</param>
internal readonly record struct BorderSide(PricedPiece Piece, Stroke Stroke, int Previous, int Next, double Turn);

/// <summary>The borders of a changing set of pieces, by the model's halfedges, and the seams that they form.</summary>
internal sealed class OpenSeams(int[] twin, AtlasCost cost)
{
    private readonly Dictionary<int, BorderSide> sides = [];

    public IEnumerable<int> Halfedges => sides.Keys;

    public PricedPiece[] Pieces => [.. sides.Values.Select(side => side.Piece).Distinct()];

    public BorderSide this[int h] => sides[h];

    public static IEnumerable<int> HalfedgesOf(PricedPiece piece) => piece.Halfedges.Select(piece.Flat.Island.InModel);

    public bool Contains(int h) => sides.ContainsKey(h);

    /// <summary>Both sides are open. A piece closes a border of two edges, and its neighbour may not.</summary>
    public bool IsSeam(int h) => Contains(h) && Contains(twin[h]);

    /// <summary>The side across the halfedge.</summary>
    public BorderSide Facing(int h) => sides[twin[h]];

    /// <summary>The angle by which its two sides would part at the halfedge's end, or else overlap.</summary>
    public double Parting(int h) => sides[h].Next == twin[h]
        ? Math.IEEERemainder(sides[h].Turn + Math.PI, Math.Tau)
        : sides[h].Turn + sides[Facing(h).Previous].Turn;

    public void Add(PricedPiece piece)
    {
        var (flat, island) = (piece.Flat, piece.Flat.Island);
        foreach (var loop in island.Mesh.BorderLoops())
        {
            foreach (var (i, h) in loop.Index())
            {
                var (previous, next) = (loop[(i + loop.Length - 1) % loop.Length], loop[(i + 1) % loop.Length]);
                var turn = flat.Side(h).AngleTo(flat.Side(next));
                sides[island.InModel(h)] =
                    new BorderSide(piece, cost.StrokeOf(flat, h), island.InModel(previous), island.InModel(next), turn);
            }
        }
    }

    public void Remove(PricedPiece piece)
    {
        foreach (var h in HalfedgesOf(piece))
        {
            sides.Remove(h);
        }
    }

    /// <summary>The edges around the seed at whose ends the sides part by less than the angle. Null if none.</summary>
    public Seam? Around(int seed, double angle)
    {
        if (!IsSeam(seed))
        {
            return null;
        }

        // Going on along one side is going back along the other.
        IEnumerable<int> Onward(int from)
        {
            for (var h = from; GoesOn(h) && sides[h].Next != from && Math.Abs(Parting(h)) < angle;)
            {
                yield return h = sides[h].Next;
            }
        }

        int[] edges = [.. Onward(seed).Prepend(seed).Union(Onward(twin[seed]).Select(h => twin[h]))];
        var seam = new Seam(sides[seed].Piece, Facing(seed).Piece, edges);

        // A piece is joined to itself only from the tip of a cut, or it would become a tube.
        return seam.IsDart && !edges.Any(h => sides[h].Next == twin[h] || Facing(h).Next == h) ? null : seam;
    }

    /// <summary>The seam of these edges, if they all lie between the same pieces.</summary>
    public Seam? Of(HashSet<int> edges)
    {
        if (!edges.All(IsSeam))
        {
            return null;
        }

        var (one, other) = (sides[edges.Min()].Piece, Facing(edges.Min()).Piece);
        int[] own = [.. edges.Select(h => sides[h].Piece == one ? h : twin[h])];
        return own.All(h => sides[h].Piece == one && Facing(h).Piece == other) ? new Seam(one, other, own) : null;
    }

    private bool GoesOn(int h) => sides[h].Next != twin[h] && twin[sides[h].Next] == Facing(h).Previous;
}
