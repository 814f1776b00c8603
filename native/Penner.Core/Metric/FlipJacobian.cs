using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Metric;

public readonly record struct JacobianEntry(int Row, int Coordinate, double Value);

/// <summary>The derivative of each edge's λ by the Penner coordinates, carried through the flips.</summary>
public sealed class FlipJacobian : IFlipObserver
{
    // Far below what a Newton step can feel, and it keeps rows short where flips pile up.
    private const double Negligible = 1e-10;

    private readonly int[] coordinateOf;
    private readonly (int Start, int End)[] rows;
    private readonly List<(int Coordinate, double Value)> terms = [];
    private readonly double[] sums;
    private readonly List<int> touched = [];

    public FlipJacobian(PennerSpace space)
    {
        coordinateOf = space.Doubling.OriginalEdge;
        rows = new (int, int)[coordinateOf.Length];
        sums = new double[space.Dimension];
        Reset();
    }

    /// <summary>Back to the base triangulation, where each edge is its own coordinate.</summary>
    public void Reset()
    {
        terms.Clear();
        for (var edge = 0; edge < rows.Length; edge++)
        {
            rows[edge] = (edge, edge + 1);
            terms.Add((coordinateOf[edge], 1));
        }
    }

    public void BeforeFlip(DecoratedMesh mesh, int edge)
    {
        var weight = 1 / (1 + Math.Exp(-mesh.Shear(edge)));
        var h = mesh.Mesh.HalfedgeOf[edge];
        Gather(edge, -1);
        foreach (var side in (ReadOnlySpan<int>)[h, mesh.Mesh.Twin[h]])
        {
            Gather(mesh.Mesh.Edge[Next(side)], weight);
            Gather(mesh.Mesh.Edge[Previous(side)], 1 - weight);
        }

        var start = terms.Count;
        foreach (var coordinate in touched)
        {
            if (Math.Abs(sums[coordinate]) > Negligible)
            {
                terms.Add((coordinate, sums[coordinate]));
            }

            sums[coordinate] = 0;
        }

        touched.Clear();
        rows[edge] = (start, terms.Count);
    }

    /// <summary>The chain rule: turns a row's derivative by a flipped edge into entries by the coordinates.</summary>
    public void Chain(int row, int edge, double derivative, List<JacobianEntry> entries)
    {
        for (var i = rows[edge].Start; i < rows[edge].End; i++)
        {
            entries.Add(new(row, terms[i].Coordinate, derivative * terms[i].Value));
        }
    }

    private void Gather(int edge, double factor)
    {
        for (var i = rows[edge].Start; i < rows[edge].End; i++)
        {
            touched.Add(terms[i].Coordinate);
            sums[terms[i].Coordinate] += factor * terms[i].Value;
        }
    }
}
