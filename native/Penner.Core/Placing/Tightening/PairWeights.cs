namespace Penner.Core.Placing.Tightening;

/// <summary>What each pair's overlap costs. One that lasts grows dearer, until moving away is worth another.</summary>
internal sealed class PairWeights(int count)
{
    // In each sweep, for a pair that is apart.
    private const double Fading = 0.96;

    // Keeps a pair that never parts within single precision.
    private const double MostExtra = 1e12;

    private readonly float[] extras = new float[count * count];
    private readonly List<int> raised = [];

    public double this[int first, int second] => 1 + extras[Key(first, second)];

    public void Raise(int first, int second, double factor)
    {
        var key = Key(first, second);
        if (extras[key] == 0)
        {
            raised.Add(key);
        }

        extras[key] = (float)Math.Min(((1 + extras[key]) * factor / Fading) - 1, MostExtra);
    }

    public void Fade()
    {
        raised.ForEach(key => extras[key] = (float)Math.Max(0, ((1 + extras[key]) * Fading) - 1));
        raised.RemoveAll(key => extras[key] == 0);
    }

    public void Reset()
    {
        raised.ForEach(key => extras[key] = 0);
        raised.Clear();
    }

    private int Key(int first, int second) => first < second ? (first * count) + second : (second * count) + first;
}
