using Penner.Core.Flattening;
using Penner.Core.Input;
using Penner.Core.Mapping;
using Penner.Core.Placing;
using Penner.Core.Reporting;
using Penner.Core.Seaming;
using Penner.Core.Threading;

namespace Penner.Core.Charting;

/// <summary>
/// Cuts a whole model into flat islands that an artist would keep. Where they pack badly it cuts further, step by step,
/// and keeps the step whose coverage is worth the most over its cuts.
/// </summary>
public sealed class AtlasCutter(Model model, AtlasRules rules, NoticeBoard notices, RunMonitor monitor)
{
    // Opening, joining and finishing.
    private const int ProgressSteps = 3;

    // No cut can win much over this coverage.
    private const double Full = 0.82;

    // A quick packing is partly luck, and the final one mends some of its waste.
    private const double WasteWeight = 0.55;

    // After this many steps that cut in vain, later ones have hardly ever paid.
    private const int Patience = 2;

    private readonly SeamGuide guide = new(model, rules);
    private readonly FailureLog failures = new(notices);

    public Island[] Failed => failures.Islands;

    public FlatIsland[] Cut()
    {
        monitor.Expect((long)ProgressSteps * FaceCount(model.Islands));
        var atlas = Array.ConvertAll(
            guide.Mirror.PartGroups, parts => new CutGroup(Array.ConvertAll(parts, part => model.Islands[part]), []));
        atlas = Step(Step(atlas, (cutter, _) => cutter.Open()), (cutter, own) => cutter.Join(own));
        atlas = Step(BestPacking(atlas), (cutter, own) => cutter.Finish(own));
        FlatPiece[] pieces = [.. atlas.SelectMany(group => group.Pieces).Select(piece => piece.Flat)];
        WarnOfStretch(pieces);
        return Array.ConvertAll(pieces, ToIsland);
    }

    private static int FaceCount(Island[] parts) => parts.Sum(part => part.Mesh.FaceCount);

    /// <summary>In scene units, with the area of its surface.</summary>
    private FlatIsland ToIsland(FlatPiece piece)
    {
        var map = SurfaceMap.Of(piece.Island.Mesh, piece.Map.Rest, Hairlines.Closed(piece));
        var faces = Enumerable.Range(0, piece.Map.Count);
        var density = Math.Sqrt(faces.Sum(piece.Map.RestArea) / faces.Sum(piece.Map.UvArea));
        map.Transform(new Vec2(density * piece.Island.Shape.Size, 0));
        return new FlatIsland(piece.Island, map, Pins.None) { IsHardSurface = IsHard(piece) };
    }

    /// <summary>It falls ever more steeply, since a tile that is half empty is worth almost any cut.</summary>
    private static double Worth(double coverage) => -WasteWeight * Full / 3 * Math.Pow(Full / coverage, 3);

    private Chart ToChart(PricedPiece piece) => new(
        Array.ConvertAll(piece.Flat.Map.Uvs, uv => piece.Size * uv),
        piece.Flat.Island.Positions,
        piece.Flat.Map.Triangles)
    {
        IsHardSurface = IsHard(piece.Flat),
    };

    private bool IsHard(FlatPiece piece) => guide.Panels.IsHard(piece.Island.Sources[0].Triangle);

    private PartCutter Cutter(CutGroup group, int thrift) => new(group.Parts, guide, rules, thrift, monitor.Cancel);

    private CutGroup[] Step(CutGroup[] groups, Func<PartCutter, PricedPiece[], PricedPiece[]> step) =>
        Each(groups, group =>
        {
            var pieces = step(Cutter(group, thrift: 0), group.Pieces);
            monitor.Finish(FaceCount(group.Parts));
            return pieces;
        });

    /// <summary>A group that fails is left out.</summary>
    private CutGroup[] Each(CutGroup[] groups, Func<CutGroup, PricedPiece[]> work)
    {
        CutGroup[] Try(CutGroup group) =>
            failures.Guard<CutGroup>(group.Parts, () => [group with { Pieces = work(group) }]);
        return [.. Workers.Map(groups, group => FaceCount(group.Parts), Try).SelectMany(kept => kept)];
    }

    private CutGroup[] BestPacking(CutGroup[] atlas)
    {
        static int Count(CutGroup[] groups) => groups.Sum(group => group.Pieces.Length);
        var rotate = rules.StandsWallsUpright ? Rotation.Up : Rotation.Auto;
        var target = AtlasCost.UsualTarget with { Tiles = rules.Tiles, Rotate = rotate };
        double Coverage(CutGroup[] groups) =>
            Packer.EstimateCoverage(groups.SelectMany(group => group.Pieces).Select(ToChart), target, monitor.Cancel);
        double Cuts(CutGroup[] groups) => groups.Sum(group => Cutter(group, thrift: 0).CostOfCuts(group.Pieces));

        var (best, worth, vainSteps) = (atlas, Worth(Coverage(atlas)) - Cuts(atlas), 0);
        bool MayGain() => vainSteps < Patience && Worth(Full) - Cuts(atlas) > worth;
        for (var thrift = 1; thrift <= AtlasCost.MostThrift && MayGain(); thrift++)
        {
            var finer = Each(atlas, group => Cutter(group, thrift).CutFurther(group.Pieces));
            var hasCut = Count(finer) > Count(atlas);
            var finerWorth = hasCut ? Worth(Coverage(finer)) - Cuts(finer) : worth;
            (best, worth) = finerWorth > worth || finer.Length < atlas.Length ? (finer, finerWorth) : (best, worth);
            (atlas, vainSteps) = (finer, best == finer ? 0 : vainSteps + (hasCut ? 1 : 0));
        }

        return best;
    }

    private void WarnOfStretch(FlatPiece[] pieces)
    {
        if (CutRefiner.Distortion(pieces) is var distortion && distortion > rules.MaxDistortion)
        {
            notices.Warn(
                $"the distortion is {distortion:G2}, over the limit of {rules.MaxDistortion:G2}, because the surface "
                    + "curves at more vertices than cuts could reach. Raise the Stretch Limit, or smooth the mesh.",
                pieces.OrderBy(piece => piece.Area * piece.Distortion).Last().Island.Face);
        }
    }

    /// <summary>Parts that mirror each other, and the pieces that they are in so far.</summary>
    private sealed record CutGroup(Island[] Parts, PricedPiece[] Pieces);
}
