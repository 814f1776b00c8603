using Penner.Core.Input;
using Penner.Core.Linear;
using Penner.Core.Metric;
using Penner.Core.Reporting;
using Penner.Core.Topology;

namespace Penner.Core.Planning;

/// <summary>
/// Chooses the four vertices of an outline that make it a rectangle: where its quads turn, or else with the least
/// change of scale.
/// </summary>
public static class RectangleCorners
{
    private const int Candidates = 28;
    private const int Stretches = 16;
    private const double RightAngle = Math.PI / 2;

    /// <summary>Cuts an island with two borders from one to the other. Its ends are the strip's corners.</summary>
    public static (Island Strip, int[] Corners)? OpenRing(Island ring)
    {
        var strip = ring.Split(CutGraph.Find(ring.Mesh, ring.CuttableLengths(), new bool[ring.Mesh.VertexCount]))[0];
        if (strip.Mesh.BorderLoops() is not [var outline])
        {
            return null;
        }

        // Splitting keeps the numbers of the halfedges of a connected island.
        bool IsCut(int i) => ring.Mesh.Twin[outline[i % outline.Length]] >= 0;
        int[] corners = [.. Enumerable.Range(1, outline.Length).Where(i => IsCut(i) != IsCut(i - 1))
            .Select(i => strip.Mesh.Origin[outline[i % outline.Length]])];
        return corners.Length == 4 ? (strip, corners) : null;
    }

    /// <summary>The marked vertices of the outline, and as many more as make four.</summary>
    public static int[] Complete(Island island, BorderPlan border, double[] marks, CancellationToken cancel)
    {
        var outline = border.Outlines[0];
        int[] given = [.. outline.Select(h => island.Mesh.Origin[h]).Where(v => marks[v] != 0)];
        if (given.Length > 4)
        {
            throw new UnwrapException(
                $"a rectangle has 4 corners, and {given.Length} are marked on one outline. Clear the others.",
                island.Face);
        }

        if (given.Length == 4)
        {
            return given;
        }

        if (OfQuads(island, outline) is { } corners && !given.Except(corners).Any())
        {
            return corners;
        }

        int[] candidates = [.. given, .. Sharpest(island, outline).Except(given)];
        var overlap = candidates.Length == 4
            ? new double[5, 5]
            : ScaleOverlaps(island, border, marks, candidates, cancel);
        var choices =
            from a in Enumerable.Range(0, candidates.Length)
            from b in Enumerable.Range(a + 1, candidates.Length - a - 1)
            from c in Enumerable.Range(b + 1, candidates.Length - b - 1)
            from d in Enumerable.Range(c + 1, candidates.Length - c - 1)
            select new[] { a, b, c, d, candidates.Length };
        var best = choices.Where(choice => given.Length == 0 || choice[given.Length - 1] == given.Length - 1)
            .MinBy(choice => choice.Sum(i => choice.Sum(j => overlap[i, j])))!;
        return Array.ConvertAll(best[..4], i => candidates[i]);
    }

    /// <summary>The corners of an outline that runs along rows of quads and turns four times, or null.</summary>
    private static int[]? OfQuads(Island island, int[] outline)
    {
        if (!QuadGrid.HasOnlyQuads(island))
        {
            return null;
        }

        // Each face at a vertex has one side that starts there.
        var faces = island.Mesh.Origin.Where((_, h) => island.Sources[h].Side >= 0).CountBy(v => v).ToDictionary();
        int[] turns = [.. outline.Select(h => island.Mesh.Origin[h]).Where(v => faces[v] != 2)];
        return turns.Length == 4 && Array.TrueForAll(turns, v => faces[v] == 1) ? turns : null;
    }

    /// <summary>The sharpest vertices of the outline and of each stretch of it, so round shapes have some.</summary>
    private static IEnumerable<int> Sharpest(Island island, int[] outline)
    {
        var walked = 0.0;
        var places = Array.ConvertAll(outline, h => (
            Vertex: island.Mesh.Origin[h],
            Angle: Math.Round(island.BorderAngle(h), 6),
            At: walked += island.Shape.Lengths[island.Mesh.Edge[h]]));
        var stretches = places.GroupBy(place => (int)(Stretches * place.At / walked));
        return places.OrderBy(place => place.Angle).Take(Candidates - Stretches)
            .Concat(stretches.Select(stretch => stretch.MinBy(place => place.Angle)))
            .Select(place => place.Vertex).Distinct();
    }

    /// <summary>
    /// The conformal scale factor is a sum of one field per corner and, last, one for the straightened outline.
    /// These are their inner products over the surface, from which follows the spread of scale for any four corners.
    /// </summary>
    private static double[,] ScaleOverlaps(
        Island island, BorderPlan border, double[] marks, int[] candidates, CancellationToken cancel)
    {
        var filled = new FilledSurface(island, border.Holes);
        var space = new PennerSpace(filled.Mesh, filled.Lengths);
        double Target(bool onBorder, int v) =>
            onBorder ? Math.PI : v < marks.Length && marks[v] > 0 ? marks[v] : Math.Tau;
        var constraints = new AngleConstraints(space, [.. filled.Mesh.BorderVertices().Select(Target)]);
        var delaunay = space.Decorate(space.Reference);
        var fields = Enumerable.Range(0, candidates.Length + 1).Select(_ => new double[constraints.Count]).ToArray();
        delaunay.MakeDelaunay();
        constraints.Measure(delaunay, fields[^1]);
        var solver = new SparseSolver(cancel);
        if (!solver.Factorize(constraints.Laplacian(delaunay.Mesh, new MatrixBuilder(constraints.Count))))
        {
            throw new SolverException("its corners cannot be found; mark them as cones");
        }

        var areas = new double[island.Mesh.VertexCount];
        for (var h = 0; h < island.Mesh.HalfedgeCount; h++)
        {
            var corners = island.Shape.Corners.AsSpan(h / 3 * 3, 3);
            areas[island.Mesh.Origin[h]] += Vec2.DoubleArea(corners[0], corners[1], corners[2]);
        }

        for (var i = 0; i < fields.Length; i++)
        {
            if (i < candidates.Length && constraints.RowOf[candidates[i]] is var row and >= 0)
            {
                fields[i][row] = RightAngle;
            }

            solver.Solve(fields[i]);
            var perVertex = Array.ConvertAll(constraints.RowOf[..areas.Length], row => row < 0 ? 0 : fields[i][row]);
            var mean = Vectors.Dot(perVertex, areas) / areas.Sum();
            fields[i] = [.. perVertex.Select((factor, v) => (factor - mean) * Math.Sqrt(areas[v]))];
        }

        var overlap = new double[fields.Length, fields.Length];
        for (var k = 0; k < overlap.Length; k++)
        {
            var (i, j) = Math.DivRem(k, fields.Length);
            overlap[i, j] = Vectors.Dot(fields[i], fields[j]);
        }

        return overlap;
    }
}
