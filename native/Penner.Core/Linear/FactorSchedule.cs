namespace Penner.Core.Linear;

/// <summary>Some rows, counted within the panel, of each of a run of panels.</summary>
internal readonly record struct FactorTask(int FirstPanel, int EndPanel, int FirstRow = 0, int EndRow = int.MaxValue);

/// <summary>Cuts a factorization into rounds of tasks that can run side by side.</summary>
internal static class FactorSchedule
{
    // In multiplications. A smaller task does not repay waking a thread.
    private const double SmallestTask = 400_000;
    private const int SubtreeCount = 24;
    private const int FewestRows = 48;

    /// <summary>Whole subtrees, and then each level of panels above them: diagonal blocks, then the rest.</summary>
    public static FactorTask[][] Plan(FactorPattern pattern)
    {
        var panels = pattern.Panels;
        var (work, subtreeWork) = (new double[panels.Length], new double[panels.Length + 1]);
        for (var panel = 0; panel < panels.Length; panel++)
        {
            subtreeWork[panel] += work[panel] = Work(pattern, panel);
            subtreeWork[panels[panel].Parent] += subtreeWork[panel];
        }

        var limit = Math.Max(SmallestTask, subtreeWork[^1] / SubtreeCount);
        var subtrees = new List<(FactorTask Task, double Work)>();
        var (rounds, levels) = (new List<List<FactorTask>>(), new int[panels.Length + 1]);
        var (first, gathered) = (0, 0.0);
        for (var panel = 0; panel < panels.Length; panel++)
        {
            var parent = panels[panel].Parent;
            if (subtreeWork[panel] > limit)
            {
                AddPanel(rounds, levels[panel], panel, panels[panel], work[panel]);
                levels[parent] = Math.Max(levels[parent], levels[panel] + 1);
                first = panel + 1;
            }
            else if (parent == panels.Length || subtreeWork[parent] > limit)
            {
                var joins = subtrees.Count > 0 && subtrees[^1].Task.EndPanel == first && gathered < limit / 4;
                if (joins)
                {
                    first = subtrees[^1].Task.FirstPanel;
                    subtrees.RemoveAt(subtrees.Count - 1);
                }

                gathered = (joins ? gathered : 0) + subtreeWork[panel];
                subtrees.Add((new FactorTask(first, panel + 1), gathered));
                first = panel + 1;
            }
        }

        FactorTask[] largestFirst = [.. subtrees.OrderByDescending(tree => tree.Work).Select(tree => tree.Task)];
        return [largestFirst, .. rounds.Select(round => round.ToArray())];
    }

    private static void AddPanel(List<List<FactorTask>> rounds, int level, int index, Panel panel, double work)
    {
        while (rounds.Count < 2 * (level + 1))
        {
            rounds.Add([]);
        }

        var below = panel.Height - panel.Width;
        var pieces = (int)Math.Min(work / SmallestTask, Math.Min(below / FewestRows, Environment.ProcessorCount));
        rounds[2 * level].Add(new FactorTask(index, index + 1, 0, pieces < 2 ? panel.Height : panel.Width));
        for (var piece = 0; pieces >= 2 && piece < pieces; piece++)
        {
            var (from, to) = (below * piece / pieces, below * (piece + 1) / pieces);
            rounds[(2 * level) + 1].Add(new FactorTask(index, index + 1, panel.Width + from, panel.Width + to));
        }
    }

    private static double Work(FactorPattern pattern, int index)
    {
        // Moving an entry takes about as long as this many multiplications.
        const int Move = 12;
        var panel = pattern.Panels[index];
        var work = (double)panel.Height * panel.Width * ((panel.Width / 2) + Move);
        foreach (var update in pattern.UpdatesOf(index))
        {
            var source = pattern.Panels[update.Source];
            work += (double)(source.Height - update.Start) * update.Count * (source.Width + Move);
        }

        return work;
    }
}
