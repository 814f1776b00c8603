using Penner.Core.Mapping;
using Penner.Core.Metric;
using Penner.Core.Preparation;

namespace Penner.Core.Unwrapping;

/// <summary>One island on its way through the pipeline.</summary>
public sealed class SolvedIsland(Island island)
{
    public Island Island => island;

    /// <summary>Null if the island has failed.</summary>
    public FlatteningPlan? Plan { get; set; }

    /// <summary>Null until solved, or if it has failed. In units of the island's size until it is finished.</summary>
    public SurfaceMap? Map { get; set; }

    /// <summary>The map is a minimum of the true distortion already.</summary>
    public bool IsPolished { get; set; }

    /// <summary>Automatic seams are in charge of it, so it may be cut where it overlaps itself.</summary>
    public bool MayBeCut { get; set; }

    /// <summary>Its outline or its cuts lie on the axes, and must stay there.</summary>
    public bool IsAxisAligned { get; set; }

    /// <summary>The points that pins hold at their old UVs.</summary>
    public Dictionary<int, Vec2> Pins { get; set; } = [];

    /// <summary>Its pins run the other way round, so the stored map is the mirror image of this one.</summary>
    public bool IsMirrored { get; set; }

    public double AngleError { get; set; }

    public IslandMetric? Metric { get; set; }

    /// <summary>Whether a triangle of the stored map runs the way that it should.</summary>
    public bool IsUpright(Vec2 a, Vec2 b, Vec2 c) => (IsMirrored ? -1 : 1) * Vec2.DoubleArea(a, b, c) > 0;

    /// <summary>Gives the island up: it keeps its old UVs.</summary>
    public void Fail(string reason, NoticeBoard notices)
    {
        (Plan, Map, Metric) = (null, null, null);
        var faces = island.Sources.DistinctBy(source => source.Face).Count();
        notices.Warn($"an island of {faces} faces keeps its old UVs: {reason}.", island.Face);
    }

    /// <summary>Runs one stage, unless the island has failed. A numerical failure stops this island alone.</summary>
    public void Try(Action stage, NoticeBoard notices)
    {
        try
        {
            if (Plan is not null)
            {
                stage();
            }
        }
        catch (Exception error) when (Reason(error) is { } reason)
        {
            Fail(reason, notices);
        }
    }

    /// <summary>Why one island failed, or null if the error ends the whole run.</summary>
    public static string? Reason(Exception error) => error switch
    {
        OperationCanceledException or OutOfMemoryException or UnwrapException => null,
        SolverException => error.Message,
        _ => $"an internal error stopped it ({error.GetType().Name}: {error.Message})",
    };
}
