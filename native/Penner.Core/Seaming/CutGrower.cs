namespace Penner.Core.Seaming;

/// <summary>
/// Grows a tree of cuts on an island without handles. Each branch runs from the border or an earlier branch to the
/// vertex, a cone, where it relieves the most stretch for its cost.
/// </summary>
internal sealed class CutGrower
{
    private const int RoundLimit = 200;
    private const int PoleValence = 12;

    // A round takes every branch that is nearly as good as its best one, to save factorizations.
    private const double NearlyAsGood = 0.6;

    // While this share of the distortion has yet to go, far lesser branches will be needed too.
    private const double FarFromGoal = 0.9;
    private const double FarLess = 0.15;

    // What a branch really gains, over its estimate.
    private const double Yield = 2;

    // Curvature that sits in a few corners, as on a bevelled box, is all but gone after a little more cutting.
    private const double Gone = 0.1;
    private const double LittleMore = 1.3;
    private const int MostFacesToLookAhead = 10_000;

    private readonly CutSurface surface;
    private readonly HeldLaplacian laplacian;
    private readonly StretchModel model;
    private readonly PathForest paths;
    private readonly bool[] cuts;
    private readonly double rimLength;
    private readonly List<int[]> closedHoles;

    public CutGrower(CutSurface surface, CancellationToken cancel)
    {
        (this.surface, paths) = (surface, new PathForest(surface));
        laplacian = new HeldLaplacian(surface.Island, cancel);
        (model, cuts, closedHoles) =
            (new StretchModel(laplacian), new bool[laplacian.Mesh.EdgeCount], [.. laplacian.Border.Holes]);
        var outline = laplacian.Border.Outlines.SelectMany(loop => loop).ToList();
        rimLength = outline.Sum(h => surface.Island.Shape.Lengths[surface.Mesh.Edge[h]]);
        paths.Grow(outline.Select(h => surface.Mesh.Origin[h]));
        if (surface.Mesh.IsClosed)
        {
            OpenClosedSurface();
        }
    }

    /// <summary>Per edge of the island.</summary>
    public bool[] Cuts => [.. surface.Mesh.HalfedgeOf.Select((h, edge) => cuts[edge] && surface.Mesh.Twin[h] >= 0)];

    public double Length => surface.Island.Shape.Lengths.Where((_, edge) => cuts[edge]).Sum();

    /// <summary>
    /// Cuts until the predicted distortion is at most the goal, or the cuts are too long. Returns it.
    /// </summary>
    public double GrowTo(double goal, double longest = double.PositiveInfinity)
    {
        var predicted = double.PositiveInfinity;
        for (var round = 0; round < RoundLimit && Length <= longest && laplacian.Factorize(); round++)
        {
            predicted = model.Predict(cuts);
            if (!(predicted > goal) || !Branch(model.Loads, predicted - goal))
            {
                break;
            }
        }

        return predicted;
    }

    /// <summary>The cuts so far, or a little more if that leaves next to nothing of the bound.</summary>
    public bool[] CutsLookingAhead(double bound)
    {
        var cutSoFar = Cuts;
        var isSmall = surface.Mesh.FaceCount <= MostFacesToLookAhead;
        return isSmall && GrowTo(Gone * bound, LittleMore * Length) <= Gone * bound ? Cuts : cutSoFar;
    }

    /// <summary>One round of branches, led by the distortion of a real map. False if nothing is left to cut.</summary>
    /// <param name="loads">Per vertex: the distortion there, times its share of the area.</param>
    /// <param name="excess">How much of their sum is to go.</param>
    public bool Relieve(double[] loads, double excess) =>
        laplacian.Factorize() && Branch([.. loads, .. new double[laplacian.Border.Holes.Count]], excess);

    private bool Branch(double[] loads, double excess)
    {
        var (gains, costs) = (Gains(loads), paths.Costs.ToArray());
        double[] scores = [.. gains.Select((gain, v) => gain > 0 ? gain / costs[v] * Appeal(v) : 0)];
        var isFar = excess > FarFromGoal * loads.Sum();
        var least = (isFar ? FarLess : NearlyAsGood) * scores.Max();
        var tips = Enumerable.Range(0, scores.Length)
            .Where(v => scores[v] > least && IsPeak(scores, v))
            .OrderByDescending(v => scores[v])
            .ToArray();

        // Distortion falls about as the cube of the cuts' length, which checks the estimates.
        var growth = Math.Cbrt(1 / Math.Max(0.01, 1 - (excess / loads.Sum()))) - 1;
        var (hasCut, allowance) = (false, growth * (Length + (rimLength / 2)));
        foreach (var tip in tips)
        {
            // A branch that came nearer has taken some of this one's gain.
            if (paths.Costs[tip] == costs[tip] && (!hasCut || isFar || (excess > 0 && allowance > paths.Lengths[tip])))
            {
                var copies = 1 << surface.Planes.Count(plane => !plane.IsOnMiddle[tip]);
                excess -= copies * Yield * gains[tip];
                allowance -= copies * paths.Lengths[tip];
                CutTo(tip);
                hasCut = true;
            }
        }

        return hasCut;
    }

    /// <summary>
    /// A crack relieves a region as wide as it is long, and the laplacian averages the stretch over that.
    /// </summary>
    private double[] Gains(double[] loads)
    {
        var (stretch, area) = (laplacian.Solve([.. loads]), laplacian.Solve([.. laplacian.Masses]));
        return [.. paths.Lengths.Select(
            (length, v) => area[v] > 0 && length > 0 ? stretch[v] * length * length / area[v] : 0)];
    }

    /// <summary>A cut opens if it ends on a peak, not in a saddle. A pole is where an artist would end it.</summary>
    private double Appeal(int vertex) =>
        1 + Math.Clamp(laplacian.Curvatures[vertex], -0.5, 0.5)
            + (surface.Outgoing[vertex].Length >= PoleValence ? 0.25 : 0);

    private bool IsPeak(double[] scores, int vertex)
    {
        foreach (var h in surface.Outgoing[vertex])
        {
            if (scores[surface.Mesh.Tip(h)] > scores[vertex])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Cuts between two far ends, along the middle if there is one. A single edge would not open.</summary>
    private void OpenClosedSurface()
    {
        var (vertices, positions) = (Enumerable.Range(0, surface.Mesh.VertexCount).ToArray(), surface.Island.Positions);
        var ends = surface.Planes is [var plane, ..]
            && Array.FindAll(vertices, v => plane.IsOnMiddle[v]) is { Length: > 2 } middle
            ? middle
            : vertices;
        var centre = positions.Aggregate((sum, position) => sum + position) / positions.Length;
        paths.Grow([ends.MaxBy(v => (positions[v] - centre).Length * Appeal(v))]);
        CutTo(ends.MaxBy(v => paths.Lengths[v] * Appeal(v)));
        if (cuts.Count(cut => cut) < 2)
        {
            CutTo(paths.Farthest);
        }
    }

    private void CutTo(int tip)
    {
        var mesh = surface.Mesh;
        List<int> opened =
            [.. surface.WithImages(paths.PathTo(tip).Select(h => mesh.Edge[h])).Select(edge => mesh.HalfedgeOf[edge])];
        Hold(opened);
        foreach (var hole in closedHoles.FindAll(hole => hole.Any(h => laplacian.IsHeld[mesh.Origin[h]])))
        {
            closedHoles.Remove(hole);
            opened.AddRange(hole);
            Hold(hole);
        }

        paths.Grow(opened.SelectMany(h => new[] { mesh.Origin[h], mesh.Tip(h) }));
    }

    private void Hold(IEnumerable<int> halfedges)
    {
        var mesh = surface.Mesh;
        foreach (var h in halfedges)
        {
            cuts[mesh.Edge[h]] = laplacian.IsHeld[mesh.Origin[h]] = laplacian.IsHeld[mesh.Tip(h)] = true;
        }
    }
}
