namespace Penner.Core.Topology;

/// <summary>The indices 0 to n − 1 grouped by a key each, in order. Negative keys are left out.</summary>
public sealed class Groups
{
    private readonly int[] starts;
    private readonly int[] members;

    public Groups(ReadOnlySpan<int> keys, int count)
    {
        starts = new int[count + 2];
        foreach (var key in keys)
        {
            if (key >= 0)
            {
                starts[key + 2]++;
            }
        }

        for (var key = 0; key < count; key++)
        {
            starts[key + 2] += starts[key + 1];
        }

        members = new int[starts[^1]];
        for (var index = 0; index < keys.Length; index++)
        {
            if (keys[index] >= 0)
            {
                members[starts[keys[index] + 1]++] = index;
            }
        }
    }

    public int Count => starts.Length - 2;

    /// <summary>Group after group.</summary>
    public int[] All => members;

    public Span<int> this[int key] => members.AsSpan(starts[key]..starts[key + 1]);
}
