using Penner.Core.Linear;

namespace Penner.Core.Metric;

/// <summary>
/// Finds the one conformally equivalent metric that has the target angles, by Newton's method on the convex
/// energy of Campen et al. 2021. Vertices with a free angle keep their scale.
/// </summary>
public sealed class ConformalProjection(AngleConstraints constraints, CancellationToken cancel = default)
{
    public const double Exact = 1e-12;

    // Needles hold their angles to no more digits than this.
    private const double RoundingLimit = 1e-6;
    private const int StepLimit = 300;

    // A steeper change of scale along one edge costs many flips and is rarely accepted.
    private const double SteepestScale = 8;

    private readonly PennerSpace space = constraints.Space;
    private readonly DecoratedMesh mesh = constraints.Space.Decorate(constraints.Space.Reference);
    private readonly MatrixBuilder builder = new(constraints.Count);
    private readonly SparseSolver solver = new(cancel);
    private readonly double[] errors = new double[constraints.Count];
    private readonly double[] direction = new double[constraints.Count];
    private readonly double[] vertexDirection = new double[constraints.Space.Doubling.Mesh.VertexCount];
    private readonly double[] factors = new double[constraints.Targets.Length];

    public AngleConstraints Constraints => constraints;

    /// <summary>The largest angle error that the last projection left.</summary>
    public double Error { get; private set; }

    /// <summary>Projects the coordinates in place, or throws if rounding defeats it.</summary>
    /// <param name="slack">
    /// The sum of the angle errors that may stay if the scale were even. Less stays where it shrinks some parts.
    /// </param>
    public void Apply(Span<double> lambda, double tolerance = Exact, double slack = 0)
    {
        if (!TryApply(lambda, tolerance, slack))
        {
            throw new SolverException("it would have to stretch too far to meet its angles. Cut it up with seams");
        }
    }

    public bool TryApply(Span<double> lambda, double tolerance = Exact, double slack = 0)
    {
        space.Load(mesh, lambda);
        Array.Clear(factors);
        Measure();
        var needsFactors = true;
        for (var step = 0; step < StepLimit && Error > tolerance && !IsWithin(slack); step++)
        {
            cancel.ThrowIfCancellationRequested();
            if (needsFactors && !solver.Factorize(constraints.Laplacian(mesh.Mesh, builder)))
            {
                break;
            }

            var before = Error;
            errors.CopyTo(direction, 0);
            solver.Solve(direction);
            var moved = Descend();
            if (needsFactors && (!moved || (Error < RoundingLimit && Error > before / 2)))
            {
                break;
            }

            // Old factors serve for as long as they gain most of a digit per step.
            needsFactors = Error > before / 6;
        }

        if (constraints.HasFreeScale)
        {
            var mean = factors.Average();
            for (var v = 0; v < factors.Length; v++)
            {
                factors[v] -= mean;
            }
        }

        space.Scale(lambda, factors);
        return Error <= Math.Max(tolerance, RoundingLimit) || IsWithin(slack);
    }

    private bool IsWithin(double slack) =>
        Error < slack && errors.Sum(Math.Abs) < slack * Math.Exp(factors.Min() - factors.Max());

    private void Measure()
    {
        mesh.MakeDelaunay();
        constraints.Measure(mesh, errors);
        Error = Vectors.Largest(errors);
    }

    /// <summary>The energy is convex, so the sign of its slope alone says whether a step went too far.</summary>
    private bool Descend()
    {
        var (firstSlope, firstResidual) = (Vectors.Dot(direction, errors), Vectors.Dot(errors, errors));
        if (!(firstSlope > 0 && double.IsFinite(firstSlope)))
        {
            return false;
        }

        for (var v = 0; v < vertexDirection.Length; v++)
        {
            var row = constraints.RowOf[space.Doubling.OriginalVertex[v]];
            vertexDirection[v] = row < 0 ? 0 : direction[row];
        }

        var step = 2 * Vectors.Largest(direction) <= SteepestScale ? 1 : Math.Min(1, SteepestScale / Steepness());
        Move(step);
        for (var halving = 0; halving < 30; halving++)
        {
            var slope = Vectors.Dot(direction, errors);
            if (slope >= 0 || (slope > -firstSlope / 2 && Vectors.Dot(errors, errors) < firstResidual))
            {
                return true;
            }

            step /= 2;
            Move(-step);
        }

        return false;
    }

    private double Steepness()
    {
        var steepest = 0.0;
        foreach (var h in mesh.Mesh.HalfedgeOf)
        {
            var rise = vertexDirection[mesh.Mesh.Origin[h]] - vertexDirection[mesh.Mesh.Tip(h)];
            steepest = Math.Max(steepest, Math.Abs(rise));
        }

        return steepest;
    }

    private void Move(double step)
    {
        Vectors.Step(factors, step, vertexDirection, factors);
        var (origin, halfedges, lambda, rises) = (mesh.Mesh.Origin, mesh.Mesh.HalfedgeOf, mesh.Lambda, vertexDirection);
        var twin = mesh.Mesh.Twin;
        for (var edge = 0; edge < halfedges.Length; edge++)
        {
            lambda[edge] += step * (rises[origin[halfedges[edge]]] + rises[origin[twin[halfedges[edge]]]]);
        }

        Measure();
    }
}
