namespace Penner.Core.Topology;

/// <summary>Union-find. A set is named by its lowest member.</summary>
public sealed class DisjointSets(int count)
{
    private readonly int[] parent = [.. Enumerable.Range(0, count)];

    public int Find(int item)
    {
        while (parent[item] != item)
        {
            item = parent[item] = parent[parent[item]];
        }

        return item;
    }

    /// <summary>False if the two were in one set already.</summary>
    public bool Join(int first, int second)
    {
        var (a, b) = (Find(first), Find(second));
        parent[Math.Max(a, b)] = Math.Min(a, b);
        return a != b;
    }

    /// <summary>Numbers the sets from 0, in the order of their lowest members.</summary>
    public (int[] Labels, int Count) Label()
    {
        var labels = new int[parent.Length];
        var sets = 0;
        for (var item = 0; item < labels.Length; item++)
        {
            var root = Find(item);
            labels[item] = root == item ? sets++ : labels[root];
        }

        return (labels, sets);
    }

    /// <summary>The faces that the twins connect.</summary>
    public static (int[] Labels, int Count) OfFaces(int[] twin)
    {
        var sets = new DisjointSets(twin.Length / 3);
        for (var h = 0; h < twin.Length; h++)
        {
            if (twin[h] > h)
            {
                sets.Join(h / 3, twin[h] / 3);
            }
        }

        return sets.Label();
    }
}
