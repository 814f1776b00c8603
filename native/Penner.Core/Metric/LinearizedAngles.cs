namespace Penner.Core.Metric;

/// <summary>The angle errors and their Jacobian through the flips, at one point of the space of metrics.</summary>
public sealed class LinearizedAngles(AngleConstraints constraints)
{
    private readonly FlipJacobian flips = new(constraints.Space);

    public DecoratedMesh Delaunay { get; } = constraints.Space.Decorate(constraints.Space.Reference);

    public double[] Errors { get; } = new double[constraints.Count];

    public List<JacobianEntry> Jacobian { get; } = [];

    public void At(ReadOnlySpan<double> lambda)
    {
        constraints.Space.Load(Delaunay, lambda);
        flips.Reset();
        Delaunay.MakeDelaunay(flips);
        constraints.Measure(Delaunay, Errors);
        constraints.Differentiate(Delaunay.Mesh, flips, Jacobian);
    }
}
