namespace Penner.Core.Topology;

/// <summary>The cheapest edges that part some faces from others, by Dinic's maximum flow between the faces.</summary>
public sealed class MinimumCut
{
    // Of an edge's cost: less room for flow is rounding.
    private const double Saturated = 1e-9;

    private readonly Triangulation mesh;
    private readonly double[] costs;
    private readonly int[] sides;
    private readonly int[] sources;
    private readonly double[] flows;
    private readonly int[] levels;
    private readonly int[] tried;

    private MinimumCut(Triangulation mesh, double[] costs, int[] sides)
    {
        (this.mesh, this.costs, this.sides) = (mesh, costs, sides);
        (flows, levels, tried) = (new double[mesh.HalfedgeCount], new int[sides.Length], new int[sides.Length]);
        sources = [.. Enumerable.Range(0, sides.Length).Where(face => sides[face] < 0)];
    }

    /// <param name="costs">Per edge. No path from one side to the other may cross only infinite ones.</param>
    /// <param name="sides">Per face: negative or positive if its side is given, and 0 if it is to be found.</param>
    /// <returns>Per face: whether it is on the negative side.</returns>
    public static bool[] Find(Triangulation mesh, double[] costs, int[] sides, CancellationToken cancel)
    {
        var cut = new MinimumCut(mesh, costs, sides);
        while (cut.FindLevels())
        {
            cancel.ThrowIfCancellationRequested();
            Array.Clear(cut.tried);
            Array.ForEach(cut.sources, cut.Drain);
        }

        return Array.ConvertAll(cut.levels, level => level >= 0);
    }

    private double Room(int h) => costs[mesh.Edge[h]] - flows[h];

    private bool IsOpen(int h) => mesh.Twin[h] >= 0 && flows[h] < (1 - Saturated) * costs[mesh.Edge[h]];

    /// <summary>Counts each face's steps from the sources. False if the other side is out of reach.</summary>
    private bool FindLevels()
    {
        Array.Fill(levels, -1);
        Array.ForEach(sources, face => levels[face] = 0);
        var (queue, hasArrived) = (new Queue<int>(sources), false);
        while (queue.TryDequeue(out var face))
        {
            hasArrived |= sides[face] > 0;
            for (var h = 3 * face; h < (3 * face) + 3 && sides[face] <= 0; h++)
            {
                if (IsOpen(h) && levels[mesh.Twin[h] / 3] < 0)
                {
                    levels[mesh.Twin[h] / 3] = levels[face] + 1;
                    queue.Enqueue(mesh.Twin[h] / 3);
                }
            }
        }

        return hasArrived;
    }

    /// <summary>Fills every path from the source that goes up one level at each step.</summary>
    private void Drain(int source)
    {
        var path = new Stack<int>();
        for (var face = source; tried[source] < 3;)
        {
            if (sides[face] > 0)
            {
                var amount = path.Min(Room);
                while (path.TryPop(out var step))
                {
                    (flows[step], flows[mesh.Twin[step]]) = (flows[step] + amount, flows[mesh.Twin[step]] - amount);
                }

                face = source;
            }
            else if (tried[face] == 3)
            {
                tried[face = path.Pop() / 3]++;
            }
            else if ((3 * face) + tried[face] is var h && IsOpen(h) && levels[mesh.Twin[h] / 3] == levels[face] + 1)
            {
                path.Push(h);
                face = mesh.Twin[h] / 3;
            }
            else
            {
                tried[face]++;
            }
        }
    }
}
