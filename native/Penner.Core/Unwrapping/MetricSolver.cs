using Penner.Core.Mapping;
using Penner.Core.Metric;
using Penner.Core.Optimization;
using Penner.Core.Preparation;

namespace Penner.Core.Unwrapping;

/// <summary>One island's plan as a problem in Penner coordinates, and the way from a metric to a map.</summary>
public sealed class MetricSolver
{
    // A filled hole must keep its shape only well enough to stay open.
    private const double HoleImportance = 1e-3;

    private readonly CancellationToken cancel;

    public MetricSolver(FlatteningPlan plan, CancellationToken cancel)
    {
        (Plan, this.cancel) = (plan, cancel);
        var own = plan.Island.Mesh;
        Space = new PennerSpace(
            plan.Filled.Mesh, plan.Filled.Lengths, edge => edge < own.EdgeCount && own.Twin[own.HalfedgeOf[edge]] < 0);
        Projection = new ConformalProjection(new AngleConstraints(Space, plan.Targets), cancel);
    }

    public FlatteningPlan Plan { get; }

    public PennerSpace Space { get; }

    public ConformalProjection Projection { get; }

    public double[] Conformal()
    {
        double[] lambda = [.. Space.Reference];
        Projection.Apply(lambda);
        return lambda;
    }

    /// <summary>Lowers the quadratic symmetric Dirichlet energy in place, a step at a time.</summary>
    public IEnumerable<double> IsometricSteps(double[] lambda) =>
        new ProjectedNewton(Projection, new QuadraticDirichlet(Space, Importance), cancel).Steps(lambda);

    /// <summary>The map with the input's own triangles, and the means to refine it where they are inverted.</summary>
    public (SurfaceMap Map, Refiner Refiner) Map(double[] lambda)
    {
        var overlay = new Overlay(Space, lambda);
        var map = Plan.LayOut(overlay.Chords);
        return (map, new Refiner(map, overlay, cancel));
    }

    private double Importance(int face) => face < Plan.Island.Mesh.FaceCount ? 1 : HoleImportance;
}
