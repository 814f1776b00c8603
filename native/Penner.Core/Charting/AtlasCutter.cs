using Penner.Core.Flattening;
using Penner.Core.Input;
using Penner.Core.Reporting;
using Penner.Core.Seaming;
using Penner.Core.Threading;

namespace Penner.Core.Charting;

/// <summary>Cuts a whole model into flat islands that an artist would keep.</summary>
public static class AtlasCutter
{
    public static FlatIsland[] Cut(
        Model model, AtlasRules rules, FailureLog failures, NoticeBoard notices, RunMonitor monitor)
    {
        var guide = new SeamGuide(model, rules);
        var groups = Array.ConvertAll(guide.Mirror.PartGroups, group => Array.ConvertAll(group, i => model.Islands[i]));
        monitor.Expect(FaceCount(model.Islands));
        FlatPiece[] CutGroup(Island[] parts)
        {
            var own = failures.Guard(parts, new PartCutter(parts, guide, rules, monitor.Cancel).Cut);
            monitor.Finish(FaceCount(parts));
            return own;
        }

        FlatPiece[] pieces = [.. Workers.Map(groups, FaceCount, CutGroup).SelectMany(own => own)];
        WarnOfStretch(pieces, rules.MaxDistortion, notices);
        return Array.ConvertAll(pieces, ToIsland);
    }

    private static int FaceCount(Island[] parts) => parts.Sum(part => part.Mesh.FaceCount);

    private static void WarnOfStretch(FlatPiece[] pieces, double limit, NoticeBoard notices)
    {
        if (CutRefiner.Distortion(pieces) is var distortion && distortion > limit)
        {
            notices.Warn(
                $"the distortion is {distortion:G2}, over the limit of {limit:G2}, because the surface curves at "
                    + "more vertices than cuts could reach. Raise the Stretch Limit, or smooth the mesh.",
                pieces.OrderBy(piece => piece.Area * piece.Distortion).Last().Island.Face);
        }
    }

    /// <summary>In scene units, with the area of its surface.</summary>
    private static FlatIsland ToIsland(FlatPiece piece)
    {
        var (map, faces) = (piece.ToSurfaceMap(), Enumerable.Range(0, piece.Map.Count));
        var density = Math.Sqrt(faces.Sum(piece.Map.RestArea) / faces.Sum(piece.Map.UvArea));
        map.Transform(new Vec2(density * piece.Island.Shape.Size, 0));
        return new FlatIsland(piece.Island, map, Pins.None);
    }
}
