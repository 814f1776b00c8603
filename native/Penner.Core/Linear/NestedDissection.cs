using Penner.Core.Threading;

namespace Penner.Core.Linear;

/// <summary>Orders a graph for little fill: two sides, and then what separates them (George, 1973).</summary>
internal static class NestedDissection
{
    // Below these counts minimum degree does as well in less time.
    private const int SmallGraph = 20_000;
    private const int SmallPart = 1000;

    /// <summary>The nodes, in the order in which to eliminate them.</summary>
    public static int[] Order(Graph graph, CancellationToken cancel)
    {
        // A hub goes last: it would be scanned at the elimination of each of its neighbours.
        var (hubDegree, isHub, hubs) = (40 + (4 * Math.Sqrt(graph.Count)), new bool[graph.Count], new List<int>());
        for (var node = 0; node < graph.Count; node++)
        {
            if (isHub[node] = graph[node].Length > hubDegree)
            {
                hubs.Add(node);
            }
        }

        if (graph.Count <= SmallGraph && hubs.Count == 0)
        {
            return MinimumDegree.Order(graph, graph.Count, cancel);
        }

        // Renumbered so that neighbours lie close in memory, and clusters grow side by side.
        var nodes = graph.BreadthFirst(0, isHub);
        cancel.ThrowIfCancellationRequested();
        Permute(nodes, Dissect(graph.Among(nodes), cancel));
        return [.. nodes, .. hubs];
    }

    private static int[] Dissect(Graph graph, CancellationToken cancel)
    {
        int[] order = [.. Enumerable.Range(0, graph.Count)];
        for (Memory<int>[] parts = [order]; parts.Length > 0;)
        {
            parts = [.. Workers.Map(parts, part => part.Length, part => Split(graph, part, cancel)).SelectMany(s => s)];
        }

        return order;
    }

    /// <summary>Rearranges a part, and returns the stretches of it that are still to be ordered.</summary>
    private static Memory<int>[] Split(Graph graph, Memory<int> part, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        var nodes = part.Span;
        var sides = nodes.Length > SmallPart ? Separator.Find(graph.Among(nodes), cancel) : [];
        var (first, second) = (sides.AsSpan().Count((byte)0), sides.AsSpan().Count((byte)1));
        if (Math.Min(first, second) <= nodes.Length / 20)
        {
            Permute(nodes, MinimumDegree.Order(graph.Among(nodes, withHalo: true), nodes.Length, cancel));
            return [];
        }

        Span<int> ends = [0, first, first + second];
        var unsorted = nodes.ToArray();
        for (var i = 0; i < unsorted.Length; i++)
        {
            nodes[ends[sides[i]]++] = unsorted[i];
        }

        // In order along the separator, the rows that a smaller part touches are consecutive.
        var separator = nodes[(first + second)..];
        Permute(separator, graph.Among(separator).DepthFirst());
        return [part[..first], part.Slice(first, second)];
    }

    private static void Permute(Span<int> nodes, int[] order)
    {
        for (var i = 0; i < order.Length; i++)
        {
            order[i] = nodes[order[i]];
        }

        order.CopyTo(nodes);
    }
}
