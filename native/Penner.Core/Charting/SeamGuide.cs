using Penner.Core.Input;
using Penner.Core.Linear;
using Penner.Core.Seaming;

namespace Penner.Core.Charting;

/// <summary>Where on a model cuts are welcome, and how they are kept symmetric.</summary>
internal sealed class SeamGuide : ICutGuide
{
    // Costs are factors on an edge's length. One that nobody sees still takes padding and vertices.
    private const double HiddenCost = 0.35;
    private const double HiddenCostIfHard = 0.8;

    // A cut that is seen twice as much is far more than twice as bad on a skin: it is on the face.
    private const double ExposurePower = 2.2;

    // The shading breaks at a crease anyway, and nothing hides a cut in a plane.
    private const double CreaseCost = 0.5;
    private const double FlatCost = 4;
    private const double FacetCost = 1.5;

    // Cuts go to these edges only where no other will do.
    private const double LopsidedCost = 30;
    private const double PaintedCost = 30;

    private readonly double[] reluctances;

    public SeamGuide(Model model, AtlasRules rules, bool mirrorsCuts = true)
    {
        Surface = new ModelSurface(model);
        Mirror = new EdgeMirror(Surface, mirrorsCuts);
        Heap.ReleaseAfter(Surface.Faces.Length);
        Panels = new Panels(Surface, Mirror, rules.StandsWallsUpright);
        Heap.ReleaseAfter(Surface.Faces.Length);
        reluctances = new double[Surface.Twin.Length];
        foreach (var (h, exposure) in Surface.Edges.Zip(Exposure.Of(Surface)))
        {
            var plain = Surface.Bends[h] > ModelSurface.FlatBend ? 1 : Panels.IsFlatFace(h / 3) ? FlatCost : FacetCost;
            var seen = Panels.IsHard(h / 3)
                ? double.Lerp(HiddenCostIfHard, 1, exposure) * plain
                : double.Lerp(HiddenCost, 1, Math.Pow(exposure, ExposurePower));
            reluctances[h] = reluctances[Surface.Twin[h]] = seen * (Mirror.IsLopsided[h] ? LopsidedCost : 1);
        }

        foreach (var part in model.Islands.Where(_ => model.Input.VertexWeights.Length > 0))
        {
            double Weight(int vertex) => model.Input.VertexWeights[part.InputVertices[vertex]];
            for (var h = 0; h < part.Mesh.HalfedgeCount; h++)
            {
                var weight = (Weight(part.Mesh.Origin[h]) + Weight(part.Mesh.Tip(h))) / 2;
                reluctances[part.InModel(h)] *= Math.Pow(PaintedCost, weight);
            }
        }
    }

    public ModelSurface Surface { get; }

    public EdgeMirror Mirror { get; }

    public Panels Panels { get; }

    public double Reluctance(Island part, int h) => Reluctance(part.InModel(h));

    /// <summary>What it costs to keep the model's halfedge cut: its length, weighted. A border is free.</summary>
    public double Price(int h)
    {
        var fold = Math.Min(1, Surface.Bends[h] / ModelSurface.CreaseBend);
        return Surface.Side(h).Length * Reluctance(h) * double.Lerp(1, CreaseCost, fold * fold);
    }

    public (int[] Edges, bool[] IsOnMiddle)[] Planes(Island part)
    {
        var (mesh, edges) = (part.Mesh, MirroredEdges(part));
        var (images, isOnMiddle) = (Enumerable.Range(0, mesh.EdgeCount).ToArray(), new bool[mesh.VertexCount]);
        var within = edges.Where(edge => edges.ContainsKey(Mirror.Image(edge.Key))).ToList();
        foreach (var (inModel, edge) in within)
        {
            images[edge] = edges[Mirror.Image(inModel)];
            var (h, other) = (mesh.HalfedgeOf[edge], mesh.HalfedgeOf[images[edge]]);
            foreach (var vertex in (ReadOnlySpan<int>)[mesh.Origin[h], mesh.Tip(h)])
            {
                isOnMiddle[vertex] |= h != other && (vertex == mesh.Origin[other] || vertex == mesh.Tip(other));
            }
        }

        return 2 * within.Count > edges.Count ? [(images, isOnMiddle)] : [];
    }

    /// <summary>The island's inner edges that have an image, each under its lower halfedge in the model.</summary>
    public Dictionary<int, int> MirroredEdges(Island island) => island.Mesh.HalfedgeOf
        .Where(h => island.Mesh.Twin[h] >= 0 && Mirror.Image(island.InModel(h)) >= 0)
        .ToDictionary(h => LowerHalfedge(island, h), h => island.Mesh.Edge[h]);

    /// <summary>The mirror images of the cuts around these pieces.</summary>
    public HashSet<int> ImagesOfCuts(IEnumerable<FlatPiece> pieces) =>
    [
        .. from island in pieces.Select(piece => piece.Island)
           from h in island.Mesh.HalfedgeOf
           where island.Mesh.Twin[h] < 0 && Mirror.Image(island.InModel(h)) >= 0
           select Mirror.Image(island.InModel(h)),
    ];

    /// <summary>Per edge of the island: it is an inner one, and among these edges of the model.</summary>
    public bool[] Among(HashSet<int> edges, Island island) => Array.ConvertAll(
        island.Mesh.HalfedgeOf, h => island.Mesh.Twin[h] >= 0 && edges.Contains(LowerHalfedge(island, h)));

    /// <summary>The pieces, also cut wherever their mirror images are.</summary>
    public FlatPiece[] Evened(FlatPiece[] pieces)
    {
        var images = ImagesOfCuts(pieces);
        return [.. pieces.SelectMany(piece =>
            Among(images, piece.Island) is var cuts && cuts.Contains(true) ? piece.Split(cuts) : [piece])];
    }

    private int LowerHalfedge(Island island, int h) => Math.Min(island.InModel(h), Surface.Twin[island.InModel(h)]);

    // An edge is cut with its image, so they share their cost.
    private double Reluctance(int h) =>
        Mirror.Image(h) is var image and >= 0 ? (reluctances[h] + reluctances[image]) / 2 : reluctances[h];
}
