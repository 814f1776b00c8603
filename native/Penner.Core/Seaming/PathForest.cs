using Penner.Core.Linear;

namespace Penner.Core.Seaming;

/// <summary>The cheapest smooth path to every vertex from a set of roots, which may grow.</summary>
internal sealed class PathForest(CutSurface surface)
{
    // A right-angled turn costs as much as this many edges.
    private const double TurnCost = 1.5;

    private readonly int[] arrivals = Vectors.Filled(surface.Mesh.VertexCount, -1);
    private readonly PriorityQueue<int, double> queue = new();

    public double[] Costs { get; } = Vectors.Filled(surface.Mesh.VertexCount, double.PositiveInfinity);

    /// <summary>Per vertex: the true length of its path.</summary>
    public double[] Lengths { get; } = new double[surface.Mesh.VertexCount];

    /// <summary>Per vertex: where its path starts.</summary>
    public int[] Roots { get; } = Vectors.Filled(surface.Mesh.VertexCount, -1);

    /// <summary>The vertex whose path costs most.</summary>
    public int Farthest => Enumerable.Range(0, Costs.Length).MaxBy(v => Roots[v] < 0 ? -1 : Costs[v]);

    public PathForest Grow(IEnumerable<int> roots)
    {
        foreach (var root in roots)
        {
            (Costs[root], Lengths[root], Roots[root], arrivals[root]) = (0, 0, root, -1);
            queue.Enqueue(root, 0);
        }

        while (queue.TryDequeue(out var v, out var cost))
        {
            if (cost == Costs[v])
            {
                Leave(v);
            }
        }

        return this;
    }

    /// <summary>The halfedges that lead to the vertex, the last one first.</summary>
    public IEnumerable<int> PathTo(int vertex)
    {
        for (var h = arrivals[vertex]; h >= 0; h = arrivals[surface.Mesh.Origin[h]])
        {
            yield return h;
        }
    }

    private void Leave(int v)
    {
        var mesh = surface.Mesh;
        foreach (var h in surface.Outgoing[v])
        {
            var tip = mesh.Tip(h);
            if (Costs[tip] > Costs[v] && Costs[v] + StepCost(arrivals[v], h) is var cost && cost < Costs[tip])
            {
                (Costs[tip], Roots[tip], arrivals[tip]) = (cost, Roots[v], h);
                Lengths[tip] = Lengths[v] + (mesh.Twin[h] < 0 ? 0 : surface.Island.Shape.Lengths[mesh.Edge[h]]);
                queue.Enqueue(tip, cost);
            }
        }
    }

    /// <summary>The cost of both ends' paths, joined by the halfedge.</summary>
    public double CostThrough(int h)
    {
        var mesh = surface.Mesh;
        return Costs[mesh.Origin[h]] + StepCost(arrivals[mesh.Origin[h]], h)
            + Costs[mesh.Tip(h)] + StepCost(arrivals[mesh.Tip(h)], mesh.Twin[h]) - surface.Costs[mesh.Edge[h]];
    }

    private double StepCost(int arrival, int h)
    {
        var mesh = surface.Mesh;
        if (mesh.Twin[h] < 0)
        {
            // The rim of a hole is open already.
            return 0;
        }

        var cost = surface.Costs[mesh.Edge[h]];
        if (arrival < 0 || mesh.Twin[arrival] < 0)
        {
            return cost;
        }

        var turn = surface.Turn(arrival, h);
        return cost + (TurnCost * turn * turn * Math.Min(cost, surface.Costs[mesh.Edge[arrival]]));
    }
}
