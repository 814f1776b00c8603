using System.Buffers;
using Penner.Core.Seaming;

namespace Penner.Core.Charting;

/// <summary>The cross cuts of a piece that are worth weighing, each with the outlines of its two parts.</summary>
internal sealed class CutChoices
{
    // More cuts seldom hold a better one.
    private const int WeighedCuts = 60;

    // Of the outline. Cuts whose ends are nearer than this, and than their own lengths, are one.
    private const double Resolution = 0.025;

    private readonly Stroke[] strokes;
    private readonly GrainVote[] votes;

    // The strokes in the order in which a hull takes their points.
    private readonly int[] sorted;

    public CutChoices(FlatPiece flat, SeamGuide guide, AtlasCost cost)
    {
        var (outline, mesh) = (flat.Outline(), flat.Island.Mesh);
        var crossings = new CrossCuts(flat, [outline]);
        strokes = Array.ConvertAll(outline, h => cost.StrokeOf(flat, h));
        votes = Array.ConvertAll(strokes, stroke => GrainVote.Of(stroke.Side));
        sorted = ConvexHull.Order(Array.ConvertAll(strokes, stroke => stroke.From));
        Uncut = Arc(0, strokes.Length, chord: null);
        All = [.. Sample(crossings.All, flat, outline).Select(cut =>
        {
            var edges = flat.Surface.WithImages(crossings.Path(cut).Select(h => mesh.Edge[h]));
            var price = edges.Where(edge => !mesh.IsBorder(edge))
                .Sum(edge => guide.Price(flat.Island.InModel(mesh.HalfedgeOf[edge]))) / 2;
            var (from, to, count) = (strokes[cut.From].From, strokes[cut.To].From, cut.To - cut.From);
            return new Choice(
                edges,
                Arc(cut.From, count, new Stroke(to, from, price)),
                Arc(cut.To, strokes.Length - count, new Stroke(from, to, price)));
        })];
    }

    public BorderShape Uncut { get; }

    /// <summary>The narrowest for what they part first.</summary>
    public Choice[] All { get; }

    /// <summary>No two of them are alike.</summary>
    private static List<CrossCut> Sample(List<CrossCut> all, FlatPiece piece, int[] outline)
    {
        var (along, chosen) = (new double[outline.Length + 1], new List<CrossCut>());
        for (var i = 0; i < outline.Length; i++)
        {
            along[i + 1] = along[i] + piece.Side(outline[i]).Length;
        }

        bool IsNew(CrossCut cut)
        {
            foreach (var other in chosen)
            {
                if (Math.Abs(along[cut.From] - along[other.From]) + Math.Abs(along[cut.To] - along[other.To])
                    < Math.Min(Resolution * along[^1], cut.Length + other.Length))
                {
                    return false;
                }
            }

            return true;
        }

        foreach (var cut in all.OrderBy(cut => cut.Cost / Math.Sqrt(cut.Area)).Where(IsNew).Take(WeighedCuts))
        {
            chosen.Add(cut);
        }

        return chosen;
    }

    /// <summary>Some strokes in a row, and the chord that closes them.</summary>
    private BorderShape Arc(int first, int count, Stroke? chord)
    {
        var sums = default(BorderShape.Sums);
        for (var i = first; i < first + count; i++)
        {
            var index = i < strokes.Length ? i : i - strokes.Length;
            sums.Add(strokes[index], votes[index]);
        }

        if (chord is { } closing)
        {
            sums.Add(closing, GrainVote.Of(closing.Side));
        }

        var (points, taken) = (ArrayPool<Vec2>.Shared.Rent(strokes.Length), 0);
        foreach (var index in sorted)
        {
            points[taken] = strokes[index].From;
            taken += (index < first ? index + strokes.Length : index) - first <= count ? 1 : 0;
        }

        var hull = ConvexHull.OfSorted(points.AsSpan(0, taken));
        ArrayPool<Vec2>.Shared.Return(points);
        return sums.Shape(hull);
    }

    /// <param name="Edges">With their mirror images.</param>
    public sealed record Choice(int[] Edges, BorderShape One, BorderShape Other);
}
