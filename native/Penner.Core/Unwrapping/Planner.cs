using Penner.Core.Mapping;
using Penner.Core.Metric;
using Penner.Core.Preparation;
using Penner.Core.Seaming;

namespace Penner.Core.Unwrapping;

/// <summary>Turns the options and marks into a plan per island, and first makes the cuts that open freely.</summary>
public sealed class Planner(UnwrapOptions options, ConeMarks coneMarks, NoticeBoard notices, CancellationToken cancel)
{
    /// <exception cref="UnwrapException">The island's marks cannot be met.</exception>
    public SolvedIsland[] Plan(Island island)
    {
        try
        {
            return options.Boundary == Boundary.Fixed ? PlanFixed(island)
                : island.HasMarks ? [PlanPiece(island, coneMarks.Of(island))]
                : PlanUnmarked(island);
        }
        catch (Exception error) when (SolvedIsland.Reason(error) is { } reason)
        {
            var failed = new SolvedIsland(island);
            failed.Fail(reason, notices);
            return [failed];
        }
    }

    /// <summary>
    /// The last resort of a free island whose faces meet in so many double edges that a slit was not enough:
    /// its few flipped faces become islands of their own. Null if that does not apply.
    /// </summary>
    public SolvedIsland[]? DetachFlippedFaces(SolvedIsland solved)
    {
        // More are a collapse by rounding, which cutting would only shatter.
        const int MostFaces = 20;
        if (!options.Polish || options.Boundary == Boundary.Fixed || solved.Plan?.IsFree != true)
        {
            return null;
        }

        var (island, mesh) = (solved.Island, solved.Map!.ToUvMesh());
        var flipped = Enumerable.Range(0, mesh.Count)
            .Where(t => !(mesh.UvArea(t) > 0) && mesh.RestHeight(t) > 1.5 * RestShape.LeastHeight)
            .Select(t => island.Sources[3 * t].Face).ToHashSet();
        if (flipped.Count is 0 or > MostFaces)
        {
            return null;
        }

        var cuts = new bool[island.Mesh.EdgeCount];
        foreach (var (h, source) in island.Sources.Index())
        {
            cuts[island.Mesh.Edge[h]] |= source.Side >= 0 && flipped.Contains(source.Face);
        }

        if (island.Split(cuts) is not { Length: > 1 } pieces)
        {
            return null;
        }

        notices.Inform("cut out faces whose neighbours allow them no map without a flip.", island.Face);
        return Array.ConvertAll(pieces, piece => PlanCutPiece((piece, null)));
    }

    /// <summary>The old UVs have the cuts that the island needs, and their outline decides its angles.</summary>
    private SolvedIsland[] PlanFixed(Island island)
    {
        var charts = island.HasMarks || AutoSeams.AreNeeded(island) ? island.Split(island.OldCuts()) : [island];
        return charts.Any(AutoSeams.AreNeeded)
            ? throw CannotLieFlat(island, "Unwrap it first, to give it a UV outline")
            : Array.ConvertAll(charts, chart => PlanCutPiece((chart, null)));
    }

    private static SolverException CannotLieFlat(Island island, string cure) =>
        new($"it {(island.Mesh.IsClosed ? "is closed" : "has a handle")} and cannot lie flat. {cure}");

    private SolvedIsland[] PlanUnmarked(Island island)
    {
        var needsCuts = AutoSeams.AreNeeded(island);
        if (needsCuts && options.AutoSeams == AutoSeamMode.Never)
        {
            var marks = options.Seams == Seams.Seamless ? "cones" : "seams or cones";
            throw CannotLieFlat(island, $"Mark {marks}, or allow automatic seams");
        }

        var isAutomatic = needsCuts || options.AutoSeams == AutoSeamMode.Always;
        var planned = PlanCuts(island, isAutomatic);
        Array.ForEach(planned, piece => piece.MayBeCut = isAutomatic && options.Boundary != Boundary.Rectangle);
        return planned;
    }

    private SolvedIsland[] PlanCuts(Island island, bool isAutomatic)
    {
        if (options.Seams == Seams.Seamless)
        {
            var unmarked = new double[island.Mesh.VertexCount];
            var marks = isAutomatic ? ConeFinder.Find(island, unmarked, 0, rightAngles: true, cancel) : unmarked;
            return [PlanPiece(island, marks)];
        }

        var pieces = OpenPockets(island);
        var cutPieces = isAutomatic
            ? pieces.SelectMany(piece => AutoSeams.Cut(piece, options.MaxDistortion, Flatten, cancel))
            : pieces.Select(piece => (piece, (SurfaceMap?)null));
        return [.. cutPieces.Select(PlanCutPiece)];
    }

    /// <summary>A free island may not gain a vertex, so where its own triangles allow no map it gains a cut.</summary>
    private Island[] OpenPockets(Island island)
    {
        if ((!options.Polish && options.Refine) || options.Boundary == Boundary.Rectangle
            || Pockets.FindSlits(island) is not { } slits)
        {
            return [island];
        }

        notices.Inform(
            "added a short cut between faces that share two edges and a diagonal, which allow no map without a flip.",
            island.Face);
        return island.Split(slits);
    }

    private SolvedIsland PlanCutPiece((Island Island, SurfaceMap? Map) piece)
    {
        var planned = PlanPiece(piece.Island, new double[piece.Island.Mesh.VertexCount]);
        if (piece.Map is not null && planned.Plan?.IsFree == true && options.PolishesDirectly)
        {
            (planned.Map, planned.IsPolished) = (piece.Map, piece.Island.Input.VertexWeights.Length == 0);
        }

        return planned;
    }

    private SolvedIsland PlanPiece(Island island, double[] marks)
    {
        var rectangle = options.Boundary == Boundary.Rectangle ? MarkRectangle(island, marks) : null;
        var isRectangle = rectangle is not null;
        (island, marks) = rectangle ?? (island, marks);
        var plan = new FlatteningPlan(
            island,
            marks,
            straightBorder: isRectangle || options.Boundary == Boundary.Angles,
            mayBalance: options.BalanceCones && !isRectangle,
            cutAtSeams: options.Seams == Seams.Seamless);
        if (plan.Balancing is not null)
        {
            notices.Warn(plan.Balancing, island.Face);
        }

        if (options.Boundary == Boundary.Angles && !island.Mesh.IsClosed && !plan.Border.HasStraightOutline)
        {
            notices.Warn(
                "an island has no marked corner or cone, so its outline stays free. Mark its corners.", island.Face);
        }

        return new SolvedIsland(island) { Plan = plan };
    }

    /// <summary>Marks four right angles, on the strip if the island is a ring. Warns if it cannot.</summary>
    private (Island Island, double[] Marks)? MarkRectangle(Island island, double[] marks)
    {
        var loops = island.Mesh.BorderLoops();
        if (loops.Count == 2 && marks.All(mark => mark == 0) && RectangleCorners.OpenRing(island) is { } opened)
        {
            return (opened.Strip, WithRightAngles(new double[opened.Strip.Mesh.VertexCount], opened.Corners));
        }

        if (new BorderPlan(island, marks, straight: true) is { Outlines: [{ Length: >= 4 }] } border)
        {
            var onBorder = island.Mesh.BorderVertices();
            double[] inner = [.. marks.Where((mark, vertex) => mark != 0 && !onBorder[vertex])];
            if (!inner.Contains(AngleConstraints.Free) && Math.Abs(inner.Sum(mark => Math.Tau - mark)) > 1e-4)
            {
                throw new UnwrapException(
                    "boundary 'RECTANGLE' puts all the curvature in the corners, so the cones inside must add up to "
                    + "none. Clear them, or choose boundary 'ANGLES'.",
                    island.Face);
            }

            return (island, WithRightAngles(marks, RectangleCorners.Complete(island, border, marks, cancel)));
        }

        var obstacle = loops.Count == 0 ? "it is closed" : "it needs one outline with at least four vertices";
        notices.Warn($"an island has a free outline, not a rectangle: {obstacle}.", island.Face);
        return null;
    }

    private static double[] WithRightAngles(double[] marks, int[] corners) =>
        [.. marks.Select((mark, vertex) => corners.Contains(vertex) ? Math.PI / 2 : mark)];

    /// <summary>The default unwrap of a piece, by which automatic seams judge their cuts.</summary>
    private SurfaceMap? Flatten(Island piece)
    {
        var (defaults, quiet, monitor) = (new UnwrapOptions(), new NoticeBoard(), new RunMonitor(cancel));
        var plan = new FlatteningPlan(
            piece, new double[piece.Mesh.VertexCount], straightBorder: false, mayBalance: false);
        var solved = new SolvedIsland(piece) { Plan = plan };
        solved.Try(() => new IslandSolver(solved, defaults, quiet, monitor).Solve(new BlendCache()), quiet);
        solved.Try(() => new GroupPolisher([solved], defaults, quiet, cancel).Run(), quiet);
        return solved.Map;
    }
}
