namespace Penner.Core.Charting;

/// <summary>Closes the seams that do not pay, the tightest first, and always with their mirror images.</summary>
internal sealed class PieceJoiner(SeamGuide guide, OpenSeams open, SeamCloser closer)
{
    private const int Passes = 4;

    // In radians: the angle by which two sides may part at a vertex, if they are to fit at all, or as they are.
    private const double PliantParting = 0.7;
    private const double RigidParting = 1e-3;

    // A seam's price is set against this power of the smaller piece's perimeter, so of like seams the larger go first.
    private const double PerimeterPower = 0.7;

    // A seam that has lost more than this of its urgency since it was queued waits again.
    private const double StillUrgent = 0.8;

    // What a join that bends nothing may seem to spend.
    private const double Rounding = 1e-8;

    private readonly HashSet<(PricedPiece, PricedPiece, int, int)> tried = [];

    // The distortion, times its area, that joins may still add.
    private double allowance;

    /// <param name="bound">For the mean distortion.</param>
    public PricedPiece[] Join(PricedPiece[] pieces, double bound)
    {
        allowance = Math.Max(0, pieces.Sum(piece => piece.Area * (bound - piece.Flat.Distortion)));
        Array.ForEach(pieces, open.Add);
        var pass = 0;
        while (pass < Passes && JoinOnce())
        {
            pass++;
        }

        return open.Pieces;
    }

    private bool JoinOnce()
    {
        var (queue, hasJoined) = (QueueSeams(), false);
        while (queue.TryDequeue(out var entry, out var rank))
        {
            if (open.Around(entry.Seed, entry.Parting) is not { } seam)
            {
                continue;
            }

            if (Urgency(seam) < StillUrgent * -rank.Calm)
            {
                queue.Enqueue(entry, (-Urgency(seam), rank.Number));
            }
            else if (tried.Add((seam.One, seam.Other, seam.Edges.Min(), seam.Edges.Length)))
            {
                hasJoined |= TryClose(seam);
            }
        }

        return hasJoined;
    }

    private PriorityQueue<(int Seed, double Parting), (double Calm, int Number)> QueueSeams()
    {
        var queue = new PriorityQueue<(int, double), (double, int)>();
        foreach (var parting in new[] { PliantParting, RigidParting })
        {
            var seen = new HashSet<int>();
            foreach (var seed in open.Halfedges.Where(seed => !seen.Contains(seed)))
            {
                if (open.Around(seed, parting) is { } seam)
                {
                    seen.UnionWith(seam.Edges.Concat(seam.Edges.Select(h => guide.Surface.Twin[h])));
                    queue.Enqueue((seed, parting), (-Urgency(seam), queue.Count));
                }
            }
        }

        return queue;
    }

    private double Urgency(Seam seam) =>
        seam.Edges.Sum(guide.Price) / Math.Pow(Math.Min(seam.One.Perimeter, seam.Other.Perimeter), PerimeterPower);

    private bool TryClose(Seam seam)
    {
        if (closer.CloseIfItPays(seam) is not { } joined)
        {
            return false;
        }

        List<PricedPiece> before = [], after = [];
        void Replace(Seam closed, PricedPiece piece)
        {
            Array.ForEach(closed.Pieces, open.Remove);
            before.AddRange(closed.Pieces.Where(old => !after.Remove(old)));
            open.Add(piece);
            after.Add(piece);
        }

        HashSet<int> ImagesLeftOpen() =>
        [
            .. before.SelectMany(OpenSeams.HalfedgesOf)
                .Where(h => !open.Contains(h)).Select(guide.Mirror.Image).Where(open.Contains),
        ];

        Replace(seam, joined);
        if (ImagesLeftOpen() is { Count: > 0 } images && open.Of(images) is { } mirrored
            && closer.Close(mirrored) is { } partner)
        {
            Replace(mirrored, partner);
        }

        double Added(Func<PricedPiece, double> value) => after.Sum(value) - before.Sum(value);
        var spent = Added(piece => piece.Area * piece.Flat.Distortion);
        if (ImagesLeftOpen().Count == 0 && Added(piece => piece.Cost) < 0 && spent < allowance + Rounding)
        {
            allowance -= spent;
            return true;
        }

        after.ForEach(open.Remove);
        before.ForEach(open.Add);
        return false;
    }
}
