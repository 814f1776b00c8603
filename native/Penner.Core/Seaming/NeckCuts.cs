using Penner.Core.Input;
using Penner.Core.Threading;

namespace Penner.Core.Seaming;

/// <summary>Parts a sprawling map at its necks, where a short cut frees much room in the UV square.</summary>
/// <param name="isNet">Its layout is the one that its shape asks for, so only the narrowest necks are cut.</param>
internal sealed class NeckCuts(Island whole, bool isNet, CancellationToken cancel)
{
    private const int MostPieces = 16;
    private const int WeighedNecks = 24;

    // A neck's length over the square root of the smaller part's area. The cross of a cube has 0.7.
    private const double Thread = 0.25;
    private const double WidestOfNet = 0.65;
    private const double Widest = 1.3;

    // In units of the whole island: the least area of a part, and what one more part costs as a length.
    private const double LeastArea = 0.01;
    private const double Toll = 0.05;

    // The room that a cut must free per length, in units of all that is unwrapped.
    private const double LeastWorth = 0.25;

    // Threads and the creases of a net go first, or a cut beside them would take the credit.
    private const double Precedence = 100;

    private const double UsualCoverage = 0.6;

    // A net may be so long that it needs a square this many times the usual one, like the strip of a torus.
    private const double NetSquare = 4.5;

    // Stands for the island's share of the UV square, which one island cannot know.
    private readonly double share = (double)whole.Mesh.FaceCount / whole.Input.TriangleCount;

    public FlatPiece[] Cut(FlatPiece[] given)
    {
        var pieces = Workers.Map(given, piece => piece.Map.Count, Weigh).ToList();
        while (pieces.Count < MostPieces && pieces.MaxBy(entry => entry.Worth) is var best && best.Worth > LeastWorth)
        {
            pieces.Remove(best);
            var parts = best.FlatPiece.SplitEvenly(best.FlatPiece.Crossings.Edges(best.Neck));
            pieces.AddRange(
                parts.Length > 1 ? Workers.Map(parts, piece => piece.Map.Count, Weigh) : [best with { Worth = 0 }]);
        }

        return [.. pieces.Select(entry => entry.FlatPiece)];
    }

    /// <summary>A part that hangs by so little, like the cap of a cylinder, is an island to any eye.</summary>
    private static bool IsThread(CrossCut crossing) => crossing.Length < Thread * Math.Sqrt(crossing.Area);

    private static bool AreAlike(CrossCut first, CrossCut second, int borderLength)
    {
        var (span, otherSpan) = (first.To - first.From, second.To - second.From);
        var shared = Math.Max(0, Math.Min(first.To, second.To) - Math.Max(first.From, second.From));
        var different = span + otherSpan - (2 * shared);
        return first.Loop == second.Loop
            && Math.Min(different, borderLength - different) < Math.Min(span, borderLength - span) / 4.0;
    }

    private (FlatPiece FlatPiece, CrossCut Neck, double Worth) Weigh(FlatPiece piece)
    {
        cancel.ThrowIfCancellationRequested();
        var (size, necks) = (piece.Island.Shape.Size / whole.Shape.Size, new List<CrossCut>());
        bool IsNeck(CrossCut crossing) => IsThread(crossing)
            ? size * size * crossing.Area > LeastArea / 10
            : size * size * crossing.Area > LeastArea
                && crossing.Length < (isNet ? WidestOfNet : Widest) * Math.Sqrt(crossing.Area);
        var candidates = piece.Crossings.All.Where(IsNeck);
        foreach (var crossing in candidates.OrderBy(crossing => crossing.Cost / Math.Sqrt(crossing.Area)))
        {
            if (necks.Count < WeighedNecks
                && !necks.Exists(neck => AreAlike(neck, crossing, piece.Crossings.Loops[neck.Loop].Length)))
            {
                necks.Add(crossing);
            }
        }

        var rooms = piece.Crossings.Loops.ConvertAll(loop => new Lazy<double>(() => Room(piece, loop)));
        return necks.Select(neck => (piece, neck, Worth: Worth(neck))).DefaultIfEmpty((piece, default, Worth: 0))
            .MaxBy(entry => entry.Worth);

        double Worth(CrossCut neck)
        {
            var sides = piece.Crossings.Loops[neck.Loop];
            var freed = rooms[neck.Loop].Value - Room(piece, sides[neck.From..(neck.To + 1)])
                - Room(piece, [.. sides[neck.To..], .. sides[..(neck.From + 1)]]);
            var worth = freed / ((size * neck.Length) + Toll) * Math.Sqrt(share);
            var area = size * size * neck.Area;
            var dangles = IsThread(neck) && freed > area / 10;
            var goesFirst = isNet
                ? neck.Cost < neck.Length / 2 && (dangles || worth > LeastWorth)
                : dangles && area > LeastArea;
            return goesFirst ? worth + Precedence : worth;
        }
    }

    /// <summary>The area of the convex hull, and what the UV square must grow by to hold something so long.</summary>
    private double Room(FlatPiece piece, int[] sides)
    {
        var (mesh, size) = (piece.Island.Mesh, piece.Island.Shape.Size / whole.Shape.Size);
        var hull = Array.ConvertAll(
            ConvexHull.Of(piece.Map.Uvs, Array.ConvertAll(sides, h => (mesh.Origin[h], mesh.Tip(h)))), uv => size * uv);
        var area = ConvexHull.Area(hull);
        var end = hull.MaxBy(point => (point - hull[0]).LengthSquared);
        var squaredLength = hull.Select(point => (point - end).LengthSquared).DefaultIfEmpty().Max();
        return area + Math.Max(0, (UsualCoverage * squaredLength) - ((isNet ? NetSquare : 1) / share));
    }
}
