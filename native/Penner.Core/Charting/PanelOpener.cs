using Penner.Core.Flattening;
using Penner.Core.Input;
using Penner.Core.Metric;
using Penner.Core.Planning;
using Penner.Core.Seaming;
using Penner.Core.Threading;
using Penner.Core.Topology;

namespace Penner.Core.Charting;

/// <summary>Cuts panels until each lies flat within the bound, and gives mirror images the same cuts.</summary>
internal sealed class PanelOpener(SeamGuide guide, double bound, CancellationToken cancel)
{
    // A ring whose borders are this many times the root of its area is a band, and no face with a hole.
    private const double BandLength = 9;

    // Of the bound. A band with more is a cone's, and unrolls with none.
    private const double FlatBand = 0.01;

    // A smaller panel is flattened sooner than predicted.
    private const int LeastFacesToPredict = 50;

    public FlatPiece[] OpenPanels(Island[] panels) => Mirrored(panels, Open);

    public FlatPiece[] OpenSkins(Island[] skins) =>
        Mirrored(skins, skin => OpenPanels(skin.Split(new LimbCuts(new CutSurface(skin, guide), cancel).Find())));

    /// <summary>Null if the island has no map without a cut. The map may overlap itself.</summary>
    public FlatPiece? Flatten(Island island) => island.CanLieFlat && Pockets.FindSlits(island) is null
        ? FlatPiece.Of(island, DefaultMap.Of(island, cancel), guide)
        : null;

    private static FlatPiece[] Each(IReadOnlyList<Island> islands, Func<Island, FlatPiece[]> work) =>
        [.. Workers.Map(islands, island => island.Mesh.FaceCount, work).SelectMany(pieces => pieces)];

    private static bool[] AcrossRing(CutSurface surface, List<int[]> loops)
    {
        var (mesh, cuts) = (surface.Mesh, new bool[surface.Mesh.EdgeCount]);
        var paths = new PathForest(surface).Grow(loops[0].Select(h => mesh.Origin[h]));
        foreach (var h in paths.PathTo(mesh.Origin[loops[1][0]]))
        {
            cuts[mesh.Edge[h]] = mesh.Twin[h] >= 0;
        }

        return surface.WithImages(cuts);
    }

    /// <summary>Parts of the panel that meet the bound, with no overlap.</summary>
    private FlatPiece[] Refine(Island panel, FlatPiece[] pieces) =>
        pieces.Length == 0 ? [] : new CutRefiner(panel, bound, null, cancel).Finish(pieces);

    /// <summary>Of two panels that mirror each other the first is opened, and the second follows its cuts.</summary>
    private FlatPiece[] Mirrored(Island[] panels, Func<Island, FlatPiece[]> open)
    {
        var (leaders, followers, led) = (new List<Island>(), new List<Island>(), new HashSet<int>());
        foreach (var panel in panels)
        {
            var edges = guide.MirroredEdges(panel).Keys;
            var follows = 2 * edges.Count(led.Contains) > edges.Count;
            (follows ? followers : leaders).Add(panel);
            led.UnionWith(follows ? [] : edges.Select(guide.Mirror.Image));
        }

        var pieces = Each(leaders, open);
        var images = guide.ImagesOfCuts(followers.Count > 0 ? pieces : []);
        return [.. pieces, .. Each([.. followers.SelectMany(p => p.Split(guide.Among(images, p)))], Follow)];
    }

    /// <summary>The leader's cuts are enough, unless the two differ in more than their diagonals.</summary>
    private FlatPiece[] Follow(Island island) =>
        Flatten(island) is { } piece && piece.Distortion < AutoSeams.Hopeless * bound
            ? new CutRefiner(island, AutoSeams.Hopeless * bound, null, cancel).Finish([piece])
            : Open(island);

    private FlatPiece[] Open(Island panel)
    {
        cancel.ThrowIfCancellationRequested();
        if (panel.Mesh.Genus() > 0)
        {
            var handled = new CutSurface(panel, guide);
            return OpenAlong(panel, handled.WithImages(FirstCuts.ThroughHandles(handled, cancel)));
        }

        if (Pockets.FindSlits(panel) is { } slits)
        {
            return OpenAlong(panel, slits);
        }

        var loops = panel.Mesh.BorderLoops();
        var isBand = loops.Count == 2
            && loops.Sum(loop => loop.Sum(h => panel.Shape.Lengths[panel.Mesh.Edge[h]])) > BandLength;
        var whole = loops.Count > 0 && MayMeet(panel, AutoSeams.Hopeless * bound) ? Flatten(panel) : null;
        if (whole?.Distortion <= (isBand ? FlatBand : 1) * bound)
        {
            return Refine(panel, [whole]);
        }

        var surface = new CutSurface(panel, guide);
        var strips = loops.Count == 2 ? panel.Split(AcrossRing(surface, loops)) : [panel];
        return strips.All(strip => loops.Count == 2 && strip.Mesh.EulerCharacteristic == 1)
            && (isBand || strips.All(strip => AutoSeams.Predict(strip, cancel) < bound))
            ? OpenPanels(strips)
            : Grow(surface, whole);
    }

    private bool MayMeet(Island panel, double limit) =>
        panel.Mesh.FaceCount < LeastFacesToPredict || AutoSeams.Predict(panel, cancel) < limit;

    private FlatPiece[] OpenAlong(Island panel, bool[] cuts) =>
        panel.Split(cuts) is var parts && parts.Sum(part => part.Mesh.VertexCount) > panel.Mesh.VertexCount
            ? OpenPanels(parts)
            : Halve(panel);

    private FlatPiece[] Grow(CutSurface surface, FlatPiece? whole)
    {
        var (panel, grower) = (surface.Island, new CutGrower(surface, cancel));
        grower.GrowTo(AutoSeams.Headroom * bound);
        var disks = panel.Split(grower.CutsLookingAhead(bound));
        var found = Workers.Map(disks, d => d.Mesh.FaceCount, disk => (disk == panel ? whole : null) ?? Flatten(disk));
        var halves = disks.Where((_, i) => found[i] is null).SelectMany(Halve);
        return [.. Refine(panel, [.. found.OfType<FlatPiece>()]), .. halves];
    }

    /// <summary>The last resort of a panel with no map. It ends at single faces.</summary>
    private FlatPiece[] Halve(Island panel)
    {
        var (mesh, sources) = (panel.Mesh, panel.Sources);
        var (distances, _) = CutGraph.ShortestPaths(mesh, panel.Shape.Lengths, new bool[mesh.VertexCount]);
        var faces = mesh.Origin.Index().OrderBy(h => distances[h.Item]).Select(h => sources[h.Index].Face).Distinct();
        var near = faces.Take(sources.DistinctBy(source => source.Face).Count() / 2).ToHashSet();
        bool IsNear(int h) => near.Contains(sources[h].Face);
        var cuts = Array.ConvertAll(mesh.HalfedgeOf, h => mesh.Twin[h] >= 0 && IsNear(h) != IsNear(mesh.Twin[h]));
        return panel.Split(cuts) is { Length: > 1 } halves
            ? OpenPanels(halves)
            : [Flatten(panel) ?? throw new SolverException("one of its faces has no map. Triangulate it")];
    }
}
