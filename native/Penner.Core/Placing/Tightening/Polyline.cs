namespace Penner.Core.Placing.Tightening;

/// <summary>Drops the corners of an outline that hardly bend it, by Douglas and Peucker's method.</summary>
internal static class Polyline
{
    /// <param name="outline">Segments that follow each other are simplified together.</param>
    public static Segment[] Simplify(Segment[] outline, double tolerance)
    {
        var (simple, spans) = (new List<Segment>(), new Stack<(int First, int Last)>());
        for (var (first, last) = (0, 0); last < outline.Length; last++)
        {
            if (last + 1 == outline.Length || outline[last].To != outline[last + 1].From)
            {
                spans.Push((first, last));
                first = last + 1;
            }

            while (spans.TryPop(out var span))
            {
                var chord = new Segment(outline[span.First].From, outline[span.Last].To);
                var (farthest, most) = (-1, tolerance * tolerance);
                for (var index = span.First + 1; index <= span.Last; index++)
                {
                    var straying = (outline[index].From - chord.Nearest(outline[index].From)).LengthSquared;
                    (farthest, most) = straying > most ? (index, straying) : (farthest, most);
                }

                if (farthest < 0)
                {
                    simple.Add(chord);
                    continue;
                }

                spans.Push((farthest, span.Last));
                spans.Push((span.First, farthest - 1));
            }
        }

        return [.. simple];
    }
}
