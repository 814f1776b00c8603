namespace Penner.Core.Linear;

/// <summary>
/// A light set of nodes that parts a graph into two sides of like weight. It is found on a coarsened graph and improved
/// on each finer one (Karypis and Kumar, 1998) by one-sided moves (Ashcraft and Liu, 1994).
/// </summary>
internal sealed class Separator
{
    /// <summary>The side of the separator's own nodes. The others are on side 0 or 1.</summary>
    public const byte Between = 2;

    private const int CoarsestCount = 1000;
    private const int Trials = 5;
    private const int PassLimit = 8;
    private const double LargestShare = 0.7;

    private readonly Graph graph;
    private readonly int[] weights;
    private readonly int[] losses;
    private readonly int[] totals = new int[3];
    private readonly List<int> members = [];
    private readonly List<int> moves = [];
    private readonly PriorityQueue<int, long> queue = new();
    private byte[] sides = [];
    private int offers;

    private Separator(Graph graph, int[] weights) =>
        (this.graph, this.weights, losses) = (graph, weights, new int[graph.Count]);

    private double Cost => (totals[Between] + 1.0) / ((totals[0] + 1e-3) * (totals[1] + 1e-3));

    /// <summary>The side of each node.</summary>
    public static byte[] Find(Graph graph, CancellationToken cancel)
    {
        var finer = new Stack<(Separator Level, int[] Clusters)>();
        var level = new Separator(graph, Vectors.Filled(graph.Count, 1));

        // The first cuts decide most of the work, so a large graph gets a closer look.
        var coarsest = Math.Clamp(graph.Count / 40, 80, CoarsestCount);
        while (level.graph.Count > coarsest)
        {
            cancel.ThrowIfCancellationRequested();
            var coarse = new Clustering(level.graph, level.weights, 2 * graph.Count / coarsest);
            if (coarse.Graph.Count > 0.8 * level.graph.Count)
            {
                break;
            }

            finer.Push((level, coarse.Clusters));
            level = new Separator(coarse.Graph, coarse.Weights);
        }

        var sides = level.BestOfTrials(graph.Count, cancel);
        foreach (var (fine, clusters) in finer)
        {
            cancel.ThrowIfCancellationRequested();
            var projected = new byte[clusters.Length];
            for (var node = 0; node < clusters.Length; node++)
            {
                projected[node] = sides[clusters[node]];
            }

            fine.Improve(sides = projected);
        }

        return sides;
    }

    private byte[] BestOfTrials(int totalWeight, CancellationToken cancel)
    {
        var (best, lowest) = (sides, double.PositiveInfinity);
        for (var trial = 0; trial < Trials; trial++)
        {
            cancel.ThrowIfCancellationRequested();
            Improve(GrowHalf((int)((graph.Count - 1L) * trial / (Trials - 1)), totalWeight));
            if (Cost < lowest)
            {
                (best, lowest) = (sides, Cost);
            }
        }

        return best;
    }

    private byte[] GrowHalf(int seed, int totalWeight)
    {
        var (grown, weight) = (Vectors.Filled(graph.Count, (byte)1), 0);
        foreach (var node in graph.BreadthFirst(seed, new bool[graph.Count]))
        {
            if (weight > 0.42 * totalWeight)
            {
                break;
            }

            (grown[node], weight) = (0, weight + weights[node]);
            foreach (var other in graph[node])
            {
                grown[other] = grown[other] == 0 ? (byte)0 : Between;
            }
        }

        return grown;
    }

    private void Improve(byte[] start)
    {
        sides = start;
        members.Clear();
        Array.Clear(totals);
        for (var node = 0; node < start.Length; node++)
        {
            totals[start[node]] += weights[node];
            if (start[node] == Between)
            {
                members.Add(node);
            }
        }

        var side = totals[0] < totals[1] ? 0 : 1;
        for (int pass = 0, failures = 0; pass < PassLimit && failures < 2; pass++, side = 1 - side)
        {
            failures = Grow((byte)side) ? 0 : failures + 1;
        }
    }

    /// <summary>Moves members to one side, also at a loss, and keeps the best state on the way.</summary>
    private bool Grow(byte side)
    {
        queue.Clear();
        moves.Clear();
        var far = (byte)(1 - side);
        foreach (var node in members)
        {
            Admit(node, far);
        }

        var (lowest, kept, sinceBest) = (Cost, 0, 0);
        var (patience, heaviest) = (2 * members.Count, LargestShare * (totals[0] + totals[1] + totals[Between]));
        while (sinceBest < patience && queue.TryDequeue(out var node, out _))
        {
            if (sides[node] == Between && totals[side] + weights[node] <= heaviest)
            {
                Release(node, side, far);
                (lowest, kept, sinceBest) = Cost < lowest ? (Cost, moves.Count, 0) : (lowest, kept, sinceBest + 1);
            }
        }

        for (var move = moves.Count - 1; move >= kept; move--)
        {
            Place(moves[move], sides[moves[move]] == side ? Between : far);
        }

        var count = 0;
        for (var i = 0; i < members.Count; i++)
        {
            if (sides[members[i]] == Between)
            {
                members[count++] = members[i];
            }
        }

        members.RemoveRange(count, members.Count - count);
        return kept > 0;
    }

    /// <summary>Moves a member to a side. Its neighbours on the far side take its place.</summary>
    private void Release(int node, byte side, byte far)
    {
        Place(node, side);
        moves.Add(node);
        foreach (var pulled in graph[node])
        {
            if (sides[pulled] != far)
            {
                continue;
            }

            Place(pulled, Between);
            moves.Add(pulled);
            members.Add(pulled);
            Admit(pulled, far);
            foreach (var other in graph[pulled])
            {
                if (sides[other] == Between)
                {
                    Offer(other, losses[other] - weights[pulled]);
                }
            }
        }
    }

    private void Admit(int node, byte far)
    {
        var loss = -weights[node];
        foreach (var other in graph[node])
        {
            loss += sides[other] == far ? weights[other] : 0;
        }

        Offer(node, loss);
    }

    // Losses only fall during a pass, so a node's newest offer leaves the queue before its stale ones.
    private void Offer(int node, int loss) => queue.Enqueue(node, ((long)(losses[node] = loss) << 32) + offers++);

    private void Place(int node, byte side)
    {
        totals[sides[node]] -= weights[node];
        totals[sides[node] = side] += weights[node];
    }
}
