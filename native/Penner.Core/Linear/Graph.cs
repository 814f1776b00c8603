using System.Buffers;

namespace Penner.Core.Linear;

/// <summary>An undirected graph without loops, as lists of neighbours.</summary>
internal sealed class Graph(int[] starts, int[] neighbours)
{
    public int Count => starts.Length - 1;

    /// <summary>The total length of the lists: twice the number of edges.</summary>
    public int LinkCount => starts[^1];

    public ReadOnlySpan<int> this[int node] => neighbours.AsSpan(starts[node], starts[node + 1] - starts[node]);

    /// <summary>The pattern of a matrix, with one node per block.</summary>
    public static Graph Of(SymmetricMatrix matrix)
    {
        var (block, rows, columnStarts) = (matrix.BlockSize, matrix.Rows, matrix.ColumnStarts);
        var count = matrix.Size / block;
        var starts = new int[count + 1];
        for (var node = 0; node < count; node++)
        {
            for (var slot = columnStarts[node * block] + block; slot < columnStarts[(node * block) + 1]; slot += block)
            {
                starts[node + 1]++;
                starts[(rows[slot] / block) + 1]++;
            }
        }

        var ends = Vectors.Accumulate(starts);
        var neighbours = new int[starts[count]];
        for (var node = 0; node < count; node++)
        {
            for (var slot = columnStarts[node * block] + block; slot < columnStarts[(node * block) + 1]; slot += block)
            {
                var other = rows[slot] / block;
                neighbours[ends[node]++] = other;
                neighbours[ends[other]++] = node;
            }
        }

        return new Graph(starts, neighbours);
    }

    /// <summary>The graph among some nodes, numbered as they are listed.</summary>
    /// <param name="withHalo">Their other neighbours follow as nodes with empty lists.</param>
    public Graph Among(ReadOnlySpan<int> nodes, bool withHalo = false)
    {
        var links = 0;
        foreach (var node in nodes)
        {
            links += this[node].Length;
        }

        // An entry counts only if the member it names points back, so the table needs no clearing.
        var local = ArrayPool<int>.Shared.Rent(Count);
        var members = ArrayPool<int>.Shared.Rent(nodes.Length + (withHalo ? links : 0));
        nodes.CopyTo(members);
        for (var i = 0; i < nodes.Length; i++)
        {
            local[nodes[i]] = i;
        }

        var (newStarts, kept) = (new int[nodes.Length + 1], GC.AllocateUninitializedArray<int>(links));
        var (count, end) = (nodes.Length, 0);
        for (var i = 0; i < nodes.Length; i++)
        {
            foreach (var other in this[nodes[i]])
            {
                if ((uint)local[other] < (uint)count && members[local[other]] == other)
                {
                    kept[end++] = local[other];
                }
                else if (withHalo)
                {
                    members[count] = other;
                    kept[end++] = local[other] = count++;
                }
            }

            newStarts[i + 1] = end;
        }

        ArrayPool<int>.Shared.Return(local);
        ArrayPool<int>.Shared.Return(members);
        Array.Resize(ref newStarts, count + 1);
        newStarts.AsSpan(nodes.Length).Fill(end);
        return new Graph(newStarts, kept);
    }

    /// <summary>Lists the unmarked nodes, from the seed outwards and then the other components.</summary>
    public int[] BreadthFirst(int seed, bool[] isMarked)
    {
        var queue = new int[isMarked.AsSpan().Count(false)];
        var (head, tail) = (0, 0);
        for (var root = seed; tail < queue.Length; root = (root + 1) % Count)
        {
            if (!isMarked[root])
            {
                (isMarked[root], queue[tail++]) = (true, root);
            }

            while (head < tail)
            {
                foreach (var other in this[queue[head++]])
                {
                    if (!isMarked[other])
                    {
                        (isMarked[other], queue[tail++]) = (true, other);
                    }
                }
            }
        }

        return queue;
    }

    /// <summary>Lists the nodes so that a path comes out in at most two runs.</summary>
    public int[] DepthFirst()
    {
        var (visited, isMarked, pending) = (new int[Count], new bool[Count], new Stack<int>());
        for (int root = 0, count = 0; root < Count; root++)
        {
            for (pending.Push(root); pending.TryPop(out var node);)
            {
                if (!isMarked[node])
                {
                    (isMarked[node], visited[count++]) = (true, node);
                    foreach (var other in this[node])
                    {
                        pending.Push(other);
                    }
                }
            }
        }

        return visited;
    }
}
