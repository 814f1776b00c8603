using Penner.Core.Linear;
using Penner.Core.Metric;
using Penner.Core.Polishing;
using Penner.Core.Preparation;
using Penner.Core.Seaming;
using Penner.Core.Threading;

namespace Penner.Core.Unwrapping;

/// <summary>The whole pipeline, from polygons to placed UVs.</summary>
public sealed class Unwrapper
{
    private const int DetachingRounds = 3;

    private readonly UnwrapOptions options;
    private readonly RunMonitor monitor;
    private readonly NoticeBoard notices = new();

    private Unwrapper(UnwrapOptions options, RunMonitor monitor) => (this.options, this.monitor) = (options, monitor);

    /// <exception cref="UnwrapException">The input or the options cannot be unwrapped.</exception>
    public static UnwrapResult Run(MeshInput input, UnwrapOptions options, RunMonitor monitor) =>
        Workers.With(options.Threads, () => new Unwrapper(options, monitor).Unwrap(input));

    private UnwrapResult Unwrap(MeshInput input)
    {
        var (found, marks) = FindIslands(input);
        var (planner, blends) = (new Planner(options, marks, notices, monitor.Cancel), new BlendCache());
        var islands = Solve(Plan(found, planner), planner, blends, DetachingRounds);
        blends.Keep();
        Heap.ReleaseIfLarge();
        Workers.Map(GroupPolisher.Groups(islands, options.Seams), FaceCount, Finish);
        Heap.ReleaseIfLarge();
        using (monitor.Enter(Stage.Pack))
        {
            var charts = new ChartSet(islands, options, notices, monitor.Cancel);
            return ResultWriter.Write(input, islands, charts, options, notices);
        }
    }

    private static int FaceCount(SolvedIsland[] islands) => islands.Sum(solved => solved.Island.Mesh.FaceCount);

    private (Island[] Islands, ConeMarks Marks) FindIslands(MeshInput input)
    {
        using var stage = monitor.Enter(Stage.Prepare);
        options.Validate();
        InputCheck.Validate(input);
        var welded = options.Weld ? Welding.Representatives(input) : null;
        var marked = welded is null ? input : Welding.ShareMarks(input, welded);
        var finder = new IslandFinder(marked, options.Seams != Seams.Seamless, welded);
        finder.OneSided.ForEach(face => notices.Warn(
            "an island has only one side, like a Möbius strip, and was cut across.", face));
        finder.MixedWinding.ForEach(face => notices.Warn(
            "an island has mixed winding, so the texture is mirrored on some faces. Recalculate its normals.", face));
        monitor.Expect(2 * finder.Islands.Sum(island => (long)island.Mesh.FaceCount));
        return (finder.Islands, new ConeMarks(finder.Islands, welded));
    }

    private SolvedIsland[] Plan(Island[] islands, Planner planner)
    {
        using var stage = monitor.Enter(Stage.Cut);
        return [.. Workers.Map(islands, island => island.Mesh.FaceCount, planner.Plan).SelectMany(pieces => pieces)];
    }

    private SolvedIsland[] Solve(SolvedIsland[] islands, Planner planner, BlendCache blends, int roundsLeft)
    {
        return [.. Workers.Map(islands, island => island.Island.Mesh.FaceCount, SolveOne).SelectMany(pieces => pieces)];

        SolvedIsland[] SolveOne(SolvedIsland island)
        {
            island.Try(() => new IslandSolver(island, options, notices, monitor).Solve(blends), notices);
            if (roundsLeft > 0 && planner.DetachFlippedFaces(island) is { } pieces)
            {
                return Solve(pieces, planner, blends, roundsLeft - 1);
            }

            monitor.Finish(island.Island.Mesh.FaceCount);
            return [island];
        }
    }

    private SolvedIsland[] Finish(SolvedIsland[] group)
    {
        using var stage = monitor.Enter(Stage.Polish);
        group[0].Try(new GroupPolisher(group, options, notices, monitor.Cancel).Run, notices);
        foreach (var island in group)
        {
            island.Try(() => new PinFitter(island, options, notices, monitor.Cancel).Run(), notices);
            island.Try(() => Conclude(island), notices);
        }

        ScaleToScene(Array.FindAll(group, island => island.Map is not null));
        monitor.Finish(FaceCount(group));
        return group;
    }

    /// <summary>Makes a polished map symmetric, reports what it misses, levels it and parts its overlaps.</summary>
    private void Conclude(SolvedIsland island)
    {
        var (plan, map) = (island.Plan!, island.Map!);
        var isUnconstrained = plan.IsFree && island.Pins.Count == 0 && !options.HoldsLengths;
        var isWeighted = island.Island.Input.VertexWeights.Length > 0;
        if (isUnconstrained && options.PolishesDirectly && !island.IsPolished && !isWeighted)
        {
            Symmetrizer.Apply(island.Island, map, monitor.Cancel);
        }

        if (island.Pins.Count > (options.Seams != Seams.Free ? 0 : options.HoldsLengths ? 2 : int.MaxValue))
        {
            notices.Warn(
                "the pins of an island come first, so the lengths of its border and seams may not be kept.",
                island.Island.Face);
        }

        if (!map.Uvs.All(uv => uv.IsFinite))
        {
            throw new SolverException("its UVs leave the range of the computer's numbers");
        }

        island.AngleError = plan.AngleError(map);
        if (island.AngleError > Polisher.Met)
        {
            var cure = island.Pins.Count > 2 ? "Clear the pins that hold it"
                : options.Refine ? "Add edges around the cones, or change them"
                : "Allow it to add vertices";
            var degrees = double.RadiansToDegrees(island.AngleError);
            notices.Warn($"a cone's or corner's angle is missed by {degrees:0.#}°. {cure}.", island.Island.Face);
        }

        bool StartsFree(int h) => plan.Marks[map.Mesh.Origin[h]] < 0;
        if (plan.Border.HasStraightOutline && plan.HasRightAngles && !plan.Border.Outlines[0].Any(StartsFree))
        {
            map.Transform(Vec2.FromAngle(-map.Directions[plan.Border.Outlines[0][0]]));
            island.IsAxisAligned = true;
        }

        // Automatic seams leave no overlap in their own maps, but other objectives and constraints make other maps.
        if (island.MayBeCut && island.Pins.Count == 0 && (!island.IsPolished || options.HoldsLengths))
        {
            island.Map = Parting.Apply(island.Island, map, monitor.Cancel);
        }
    }

    /// <summary>One texel density: each group gets the area of its surface, unless it must keep lengths.</summary>
    private void ScaleToScene(SolvedIsland[] group)
    {
        var (restArea, uvArea) = (0.0, 0.0);
        foreach (var island in group)
        {
            var (mesh, unit) = (island.Map!.ToUvMesh(), island.Island.Shape.Size / group[0].Island.Shape.Size);
            for (var triangle = 0; triangle < mesh.Count; triangle++)
            {
                restArea += unit * unit * mesh.RestArea(triangle);
                uvArea += unit * unit * Math.Abs(mesh.UvArea(triangle));
            }
        }

        var density = options.Boundary == Boundary.Lengths || !(uvArea > 0) ? 1 : Math.Sqrt(restArea / uvArea);
        Array.ForEach(group, island => island.Map!.Transform(new Vec2(density * island.Island.Shape.Size, 0)));
    }
}
