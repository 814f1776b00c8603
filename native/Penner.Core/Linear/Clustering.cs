namespace Penner.Core.Linear;

/// <summary>A coarser graph, each of whose nodes is a node of the finer one with its free neighbours.</summary>
internal sealed class Clustering
{
    private const int Free = -1;

    public Clustering(Graph fine, int[] fineWeights, int heaviest)
    {
        var clusters = Clusters = Vectors.Filled(fine.Count, Free);
        var (members, firstMembers, weights) = (new int[fine.Count], new List<int> { 0 }, new List<int>());
        var taken = 0;
        for (var seed = 0; seed < fine.Count; seed++)
        {
            if (clusters[seed] != Free)
            {
                continue;
            }

            var weight = fineWeights[seed];
            (clusters[seed], members[taken++]) = (weights.Count, seed);
            foreach (var other in fine[seed])
            {
                if (clusters[other] == Free && weight + fineWeights[other] <= heaviest)
                {
                    (clusters[other], members[taken++]) = (weights.Count, other);
                    weight += fineWeights[other];
                }
            }

            weights.Add(weight);
            firstMembers.Add(taken);
        }

        Weights = [.. weights];
        Graph = Contract(fine, members, firstMembers);
    }

    /// <summary>Per fine node.</summary>
    public int[] Clusters { get; }

    public int[] Weights { get; }

    public Graph Graph { get; }

    private Graph Contract(Graph fine, int[] members, List<int> firstMembers)
    {
        var (starts, metBy) = (new int[Weights.Length + 1], Vectors.Filled(Weights.Length, Free));
        var neighbours = GC.AllocateUninitializedArray<int>(fine.LinkCount + 1);
        for (int cluster = 0, end = 0; cluster < metBy.Length; starts[++cluster] = end)
        {
            metBy[cluster] = cluster;
            foreach (var member in members.AsSpan(firstMembers[cluster]..firstMembers[cluster + 1]))
            {
                foreach (var other in fine[member])
                {
                    // Without a branch, which could not be predicted.
                    var met = neighbours[end] = Clusters[other];
                    end += metBy[met] != cluster ? 1 : 0;
                    metBy[met] = cluster;
                }
            }
        }

        return new Graph(starts, neighbours);
    }
}
