using Penner.Core.Threading;

namespace Penner.Core.Placing.Tightening;

/// <summary>Every body's stance, and the factor on the movers' size.</summary>
internal sealed record Formation(double Growth, Stance[] Stances);

/// <summary>Makes the bodies of a crowd a little larger, moves them apart again, and repeats.</summary>
/// <param name="mostGrowth">There is no need or no way to grow beyond it.</param>
internal sealed class GrowthSearch(Crowd crowd, double slack, double mostGrowth, int seed, CancellationToken cancel)
{
    // The step by which the size rises falls from the first to the last while the work is spent.
    private const double FirstStep = 0.004;
    private const double LastStep = 0.001;

    // A few bodies can have far to grow, and come apart again after a longer step. A crowd does not.
    private const int FewBodies = 40;
    private const double FirstStepOfFew = 0.01;

    // Below that bound it follows success, since a step that fails takes many times the work.
    private const double StepAfterSuccess = 1.25;
    private const double StepAfterFailure = 0.4;

    // A size is given up after this many sweeps that have not brought the overlaps down to this share.
    private const int Patience = 100;
    private const double Improvement = 0.98;

    // After this share of the work, a failed step no longer goes on from its overlaps, but from the best formation.
    private const double ExploringShare = 0.85;

    // While settling: little vigour, so that the formation stays, and a shrinking that gets faster.
    private const double SettlingVigour = 0.15;
    private const int SweepsPerShrink = 8;
    private const double ShrinkPerSweep = 2e-5;

    // A formation that still lacks its gaps after this many has outlines that cross unseen.
    private const int MostCorrections = 12;

    // In slacks. A halo rises by at least the first, and the fields reach far enough only up to the second.
    private const double LeastHalo = 0.25;
    private const double MostHalo = 4;

    // Settling a failed step only asks whether it beats the best, so it shrinks this much faster.
    private const double Haste = 6;

    // Rebuilding drops bodies in until their number has grown by this factor, and then sweeps this often.
    private const double Batch = 1.3;
    private const int SweepsPerBatch = 8;

    // Of the best growth. A rebuilt formation that comes apart only below it will not catch up.
    private const double LeastPromise = 0.9;

    private readonly CrowdSeparator separator = new(crowd, slack, seed);
    private readonly double firstStep = crowd.Movers <= FewBodies ? FirstStepOfFew : FirstStep;

    /// <param name="work">For the whole search, with what it has spent already.</param>
    public Formation Grow(Formation best, long work)
    {
        var (from, step) = (best.Stances, firstStep);
        double Progress() => (double)separator.Work / work;
        while (Progress() < 1 && best.Growth < mostGrowth)
        {
            step = Math.Min(step, firstStep * Math.Pow(LastStep / firstStep, Progress()));
            separator.ForgetWeights();
            separator.Restart(from, Math.Min(best.Growth * (1 + step), mostGrowth));
            var least = double.MaxValue;
            for (var idle = 0; idle < Patience && least > 0 && Progress() < 1; idle++)
            {
                cancel.ThrowIfCancellationRequested();
                var (before, depths) = (Progress(), separator.Sweep());
                WorkMeter.AddSearches(Progress() - before);
                if (depths < least)
                {
                    (idle, least, from) = (depths < Improvement * least ? 0 : idle, depths, [.. crowd.Stances]);
                }
            }

            var reached = new Formation(crowd.Growth, from);
            best = least == 0 ? reached : Settle(reached, best.Growth, Haste) ?? best;
            step = Math.Max(LastStep, step * (least == 0 ? StepAfterSuccess : StepAfterFailure));
            from = Progress() > ExploringShare ? best.Stances : from;
        }

        return best;
    }

    /// <summary>A rival to this formation, built from the bulkiest body down. Null if it is far worse.</summary>
    public Formation? Rebuild(Formation best)
    {
        separator.ForgetWeights();
        separator.Restart(best.Stances, Math.Min(best.Growth * (1 + firstStep), mostGrowth));
        separator.Clear();
        for (var (count, batchEnd) = (1, 2.0); count <= crowd.Movers; count++)
        {
            separator.Drop(count - 1);
            if (count >= batchEnd)
            {
                batchEnd = count * Batch;
                for (var sweep = 0; sweep < SweepsPerBatch && separator.Sweep() > 0; sweep++)
                {
                    cancel.ThrowIfCancellationRequested();
                }
            }
        }

        return Settle(new Formation(crowd.Growth, [.. crowd.Stances]), LeastPromise * best.Growth, 4 * Haste);
    }

    /// <summary>Gives the bodies that are truly too near a halo, until all keep the gap. Null if that fails.</summary>
    /// <param name="floor">A growth that is not worth having.</param>
    public Formation? Verify(Formation formation, double gap, double floor)
    {
        for (var (corrections, current) = (0, formation); current?.Growth > floor; corrections++)
        {
            crowd.Arrange(current.Stances, current.Growth);
            var shortfalls = GapCheck.Shortfalls(crowd, gap);
            if (shortfalls.Max() <= 0 || corrections == MostCorrections)
            {
                return shortfalls.Max() <= 0 ? current : null;
            }

            foreach (var (body, shortfall) in shortfalls.Index().Where(entry => entry.Item > 0))
            {
                var more = (shortfall / 2) + (LeastHalo * slack);
                crowd.Halos[body] = Math.Min(MostHalo * slack, crowd.Halos[body] + more);
            }

            current = Settle(current, floor);
        }

        return null;
    }

    /// <summary>Shrinks the bodies until they come apart. Null if they reach the floor first.</summary>
    private Formation? Settle(Formation formation, double floor, double haste = 1)
    {
        var growth = formation.Growth;
        separator.ForgetWeights();
        separator.Restart(formation.Stances, growth);
        for (var sweep = 1; growth > floor && separator.Sweep(SettlingVigour) > 0; sweep++)
        {
            cancel.ThrowIfCancellationRequested();
            if (sweep % SweepsPerShrink == 0)
            {
                growth /= 1 + (sweep * ShrinkPerSweep * haste);
                separator.Restart(crowd.Stances, growth);
            }
        }

        return growth > floor ? new Formation(growth, [.. crowd.Stances]) : null;
    }
}
