using Penner.Core.Mapping;
using Penner.Core.Topology;

namespace Penner.Core.Polishing;

/// <summary>
/// Moves the UVs of a cage so that its subdivided map has the least distortion. The true Hessian reaches over three
/// rings of faces, so this is L-BFGS, with the cage's own Hessian in its place.
/// </summary>
/// <param name="cage">Free of flips, and kept so. At rest it is a coarse likeness of the subdivided surface.</param>
/// <param name="locked">Per point of the cage: it must not move.</param>
/// <param name="importance">Per face of the cage.</param>
public sealed class CagePolisher(
    UvMesh cage, Stencils stencils, bool[] locked, Func<int, double> importance, CancellationToken cancel)
{
    // The cage's own distortion counts just enough to keep its triangles from collapsing.
    private const double CageShare = 0.003;

    // A step stops this share of the way to the cage's first collapse.
    private const double Caution = 0.8;

    private const int StepLimit = 60;
    private const int UntanglingSteps = 10;
    private const int Memory = 10;
    private const int Halvings = 20;

    // Single steps gain unevenly, so this share of the distortion is asked of as many as the memory holds.
    private const double Tolerance = 0.02;

    // Its Hessian is definite even at an isometry, and it still stiffens towards a collapse.
    private static readonly SmoothedDistortion Likeness = new(1e-6);

    // It lets an inverted triangle turn over at about its own size.
    private static readonly SmoothedDistortion Forgiving = new(0.05);

    private readonly UvEnergy own = new(cage, Polisher.AreaWeights(cage, importance));

    /// <param name="fine">The subdivided map, on all the stencils' points. They follow the cage's.</param>
    public void Run(UvMesh fine)
    {
        new Polisher(cage, Polisher.AreaWeights(cage, importance), cancel) { Locked = locked }.Run();
        stencils.Apply(cage.Uvs, fine.Uvs);
        if (fine.CountInverted() > 0)
        {
            Descend(fine, Forgiving, UntanglingSteps);
        }

        Descend(fine.Upright(), default(SymmetricDirichlet), StepLimit);
    }

    private static double Dot(Vec2[] a, Vec2[] b) => a.Zip(b, (one, other) => one.Dot(other)).Sum();

    private static Vec2[] Step(Vec2[] start, double step, Vec2[] direction) =>
        [.. start.Zip(direction, (from, along) => from + (step * along))];

    /// <summary>Nocedal's two loops.</summary>
    private static Vec2[] Direction(Vec2[] gradient, List<(Vec2[] Move, Vec2[] Change)> history, UvNewton newton)
    {
        var shares = new double[history.Count];
        for (var i = history.Count - 1; i >= 0; i--)
        {
            shares[i] = Dot(history[i].Move, gradient) / Dot(history[i].Move, history[i].Change);
            gradient = Step(gradient, -shares[i], history[i].Change);
        }

        var direction = newton.Response(Likeness, gradient);
        foreach (var (i, (move, change)) in history.Index())
        {
            direction = Step(direction, -shares[i] - (Dot(change, direction) / Dot(move, change)), move);
        }

        return direction;
    }

    private void Descend<TDensity>(UvMesh fine, TDensity density, int stepLimit)
        where TDensity : struct, IDensity
    {
        var (uvs, energy) = (cage.Uvs, new UvEnergy(fine, Polisher.AreaWeights(fine, importance)));
        var newton = new UvNewton(own, new ConstraintForces([], uvs), uvs, locked, cancel);
        List<(Vec2[] Move, Vec2[] Change)> history = [];
        List<double> values = [Value(uvs)];
        var gradient = Gradient();
        bool HasConverged() => values.Count > Memory && values[^1] > (1 - Tolerance) * values[^(Memory + 1)];
        while (values.Count <= stepLimit && !HasConverged()
            && LineSearch(Direction(gradient, history, newton)) is { } lower)
        {
            var move = Step(lower.Uvs, -1, uvs);
            lower.Uvs.CopyTo(uvs, 0);
            values.Add(lower.Value);
            (var before, gradient) = (gradient, Gradient());
            if (Step(gradient, -1, before) is var change && Dot(move, change) > 0)
            {
                history = [.. history.TakeLast(Memory - 1), (move, change)];
            }
        }

        stencils.Apply(uvs, fine.Uvs);

        (Vec2[] Uvs, double Value)? LineSearch(Vec2[] direction)
        {
            var longest = Math.Min(1, Caution * UvEnergy.FirstCollapse(cage.Triangles, uvs, direction));
            return Enumerable.Range(0, Halvings).Select(halvings => Step(uvs, longest / (1 << halvings), direction))
                .Select(trial => ((Vec2[] Uvs, double Value)?)(trial, Value(trial)))
                .FirstOrDefault(trial => trial?.Value < values[^1]);
        }

        double Value(Vec2[] at)
        {
            stencils.Apply(at, fine.Uvs);
            return energy.Value(density, fine.Uvs) + (CageShare * own.Value(default(SymmetricDirichlet), at));
        }

        // Where the value was last taken.
        Vec2[] Gradient()
        {
            var (byFine, byCage) = (new Vec2[fine.Uvs.Length], new Vec2[uvs.Length]);
            energy.Differentiate(density, fine.Uvs, byFine, null, []);
            stencils.PullBack(byFine);
            own.Differentiate(default(SymmetricDirichlet), uvs, byCage, null, []);
            return Step(byFine, CageShare, byCage);
        }
    }
}
