namespace Penner.Core.Placing.Tightening;

/// <summary>
/// Moves the bodies of a crowd out of each other, one at a time. It is a guided local search: an overlap that lasts
/// grows dearer, until one of its bodies gives way.
/// </summary>
internal sealed class CrowdSeparator
{
    private const int StepsPerMove = 2;

    // An overlap's weight rises by this much in a sweep if it is the deepest, and by a share of that if it is slight.
    private const double Rise = 0.7;
    private const double LeastRiseShare = 0.3;

    // A body first tries to slide out of an overlap, and hops only once that has lasted.
    private const double WeightToHop = 1.1;
    private const double HopChance = 0.8;

    private readonly Crowd crowd;
    private readonly double slack;
    private readonly PairWeights weights;
    private readonly PressureGauge gauge;
    private readonly StanceFinder finder;
    private readonly Random random;
    private readonly List<(int Body, int Other, double Depth)> clashes = [];
    private readonly bool[] isSuspect;
    private readonly int[] order;

    /// <param name="slack">Bodies that press no deeper than this are apart.</param>
    public CrowdSeparator(Crowd crowd, double slack, int seed)
    {
        (this.crowd, this.slack, random) = (crowd, slack, new Random(seed));
        weights = new PairWeights(crowd.Bodies.Length);
        gauge = new PressureGauge(crowd, weights);
        finder = new StanceFinder(crowd, gauge, random, slack / 2);
        (isSuspect, order) = (new bool[crowd.Bodies.Length], [.. Enumerable.Range(0, crowd.Movers)]);
    }

    public long Work => gauge.Work;

    /// <summary>Starts again from other stances or another size.</summary>
    public void Restart(ReadOnlySpan<Stance> stances, double growth)
    {
        crowd.Arrange(stances, growth);
        Array.Fill(isSuspect, true);
    }

    public void ForgetWeights() => weights.Reset();

    /// <summary>Takes all movers out, to be dropped in again one by one.</summary>
    public void Clear()
    {
        Array.ForEach(order, crowd.Lift);
        Array.Clear(isSuspect);
    }

    public void Drop(int body) => Put(body, finder.Hop(body));

    /// <summary>Gives each pressed body a move. Returns the sum of the depths that remain, so 0 if none does.</summary>
    /// <param name="vigour">A factor on how fast lasting overlaps grow dearer.</param>
    public double Sweep(double vigour = 1)
    {
        random.Shuffle(order);
        foreach (var body in order)
        {
            if (isSuspect[body])
            {
                Relieve(body);
            }
        }

        FindClashes();
        var deepest = clashes.Count > 0 ? clashes.Max(clash => clash.Depth) : 0;
        foreach (var (body, other, depth) in clashes)
        {
            var share = LeastRiseShare + ((1 - LeastRiseShare) * depth / deepest);
            weights.Raise(body, other, 1 + (vigour * Rise * share));
        }

        weights.Fade();
        return clashes.Sum(clash => clash.Depth);
    }

    private void FindClashes()
    {
        clashes.Clear();
        for (var body = 0; body < crowd.Movers; body++)
        {
            if (isSuspect[body])
            {
                isSuspect[body] = gauge.Measure(body, crowd.Stances[body]).Deepest > slack;
                foreach (var contact in gauge.Contacts)
                {
                    if (contact.Depth > slack && contact.Other >= body)
                    {
                        clashes.Add((body, contact.Other, contact.Depth));
                    }
                }
            }
        }
    }

    private void Relieve(int body)
    {
        var best = new Trial(crowd.Stances[body], gauge.Measure(body, crowd.Stances[body]));
        if (best.Pressure.Deepest <= slack)
        {
            isSuspect[body] = false;
            return;
        }

        var hasLasted = false;
        foreach (var contact in gauge.Contacts)
        {
            hasLasted |= contact.Depth > slack && weights[body, contact.Other] >= WeightToHop;
        }

        best = finder.Slide(body, best, StepsPerMove);
        if (hasLasted && best.Pressure.Deepest > slack && random.NextDouble() < HopChance
            && finder.Hop(body) is var elsewhere && elsewhere.Pressure.Energy < best.Pressure.Energy)
        {
            best = elsewhere;
        }

        Put(body, best);
    }

    private void Put(int body, Trial trial)
    {
        crowd.Move(body, trial.Stance);
        isSuspect[body] = trial.Pressure.Deepest > slack;
        if (isSuspect[body])
        {
            gauge.Measure(body, trial.Stance);
            foreach (var contact in gauge.Contacts)
            {
                isSuspect[contact.Other] |= contact.Depth > slack;
            }
        }
    }
}
