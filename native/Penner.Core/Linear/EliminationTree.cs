namespace Penner.Core.Linear;

/// <summary>The factor's columns in postorder: which one each first updates, and how long each is.</summary>
internal sealed class EliminationTree
{
    /// <param name="order">Is rearranged, with no change in fill, so that every subtree is consecutive.</param>
    public EliminationTree(Graph graph, int[] order, CancellationToken cancel)
    {
        (Graph, Order, Columns) = (graph, new int[order.Length], new int[order.Length]);
        for (var column = 0; column < order.Length; column++)
        {
            Columns[order[column]] = column;
        }

        var parents = FindParents(order);
        cancel.ThrowIfCancellationRequested();
        var places = Postorder(parents);
        Parents = new int[order.Length];
        for (var column = 0; column < order.Length; column++)
        {
            var place = Columns[order[column]] = places[column];
            (Order[place], Parents[place]) = (order[column], places[parents[column]]);
        }

        Heights = CountHeights();
        cancel.ThrowIfCancellationRequested();
        foreach (var height in Heights.AsSpan(0, order.Length))
        {
            Work += (double)height * height;
        }
    }

    public Graph Graph { get; }

    /// <summary>The node of each column.</summary>
    public int[] Order { get; }

    /// <summary>The column of each node.</summary>
    public int[] Columns { get; }

    /// <summary>A root's parent is the number of columns.</summary>
    public int[] Parents { get; }

    /// <summary>The entries of each column, with the diagonal.</summary>
    public int[] Heights { get; }

    /// <summary>The arithmetic operations of a factorization, if a node is one unknown.</summary>
    public double Work { get; }

    private static int[] Postorder(int[] parents)
    {
        var count = parents.Length;
        var (sizes, places, lastFree) = (new int[count + 1], new int[count + 1], new int[count + 1]);
        for (var column = 0; column < count; column++)
        {
            sizes[parents[column]] += ++sizes[column];
        }

        (places[count], lastFree[count]) = (count, count - 1);
        for (var column = count - 1; column >= 0; column--)
        {
            places[column] = lastFree[parents[column]];
            lastFree[parents[column]] -= sizes[column];
            lastFree[column] = places[column] - 1;
        }

        return places;
    }

    // Liu, 1986.
    private int[] FindParents(int[] order)
    {
        var (parents, ancestors) = (Vectors.Filled(order.Length, order.Length), new int[order.Length]);
        for (var row = 0; row < order.Length; row++)
        {
            ancestors[row] = row;
            foreach (var other in Graph[order[row]])
            {
                for (var column = Columns[other]; column < row;)
                {
                    var next = ancestors[column];
                    ancestors[column] = row;
                    if (next == column)
                    {
                        parents[column] = next = row;
                    }

                    column = next;
                }
            }
        }

        return parents;
    }

    // Gilbert, Ng and Peyton, 1994. A row of the factor is a union of paths up the tree. With +1 where a path starts
    // and −1 where it meets the one before or ends, the sum over a subtree counts the rows that pass through its root.
    private int[] CountHeights()
    {
        var count = Order.Length;
        var (heights, ancestors, lastStarts) = (new int[count + 1], new int[count], Vectors.Filled(count, -1));
        for (var column = 0; column < count; column++)
        {
            ancestors[column] = column;
            heights[column] += lastStarts[column] < 0 ? 1 : 0;
            foreach (var other in Graph[Order[column]])
            {
                if (Columns[other] is var row && row > column)
                {
                    heights[column]++;
                    if (lastStarts[row] >= 0)
                    {
                        heights[FirstOpenAncestor(ancestors, lastStarts[row], column)]--;
                    }

                    lastStarts[row] = column;
                }
            }

            ancestors[column] = Parents[column];
            heights[Parents[column]] += heights[column] - 1;
        }

        return heights;
    }

    private static int FirstOpenAncestor(int[] ancestors, int start, int firstOpen)
    {
        var found = start;
        while (found < firstOpen)
        {
            found = ancestors[found];
        }

        while (start < firstOpen)
        {
            var next = ancestors[start];
            (ancestors[start], start) = (found, next);
        }

        return found;
    }
}
