using Penner.Core.Linear;
using Penner.Core.Topology;

namespace Penner.Core.Seaming;

/// <summary>
/// The cuts that a shape asks for whatever the bound: around its unrollable panels, and through its handles.
/// </summary>
internal static class FirstCuts
{
    private const double CreaseBend = 0.6;

    // A cut across a panel costs this much more, or the rim of a coin would become a fringe.
    private const double PanelCost = 100;

    // The curvature of a vertex that counts as none; of the tip of a cone on a flat panel; and of one anywhere.
    private const double Flat = 1e-4;
    private const double Raised = 0.01;
    private const double Pointed = 0.6;

    // The curvature inside a panel, in all, with which it still unrolls.
    private const double Bulge = 0.05;

    // Among curved panels, a smaller share of the area that happens to be flat is no feature.
    private const double LeastPanel = 0.03;

    // In units of the island's size. More is the net of a paper model.
    private const double LongestNet = 24;

    /// <summary>Per edge. They leave the island in one piece, with no handle.</summary>
    public static bool[] Find(CutSurface surface, CancellationToken cancel)
    {
        var mesh = surface.Mesh;
        if (PanelCorners(surface) is var (corners, centre) && corners is not null)
        {
            cancel.ThrowIfCancellationRequested();

            // Of equally good nets, the distance picks the one that unfolds around the largest panel.
            var costs = surface.Costs.Select((cost, edge) =>
                cost * (IsCrease(surface, edge) ? 1 : PanelCost) * (1 - (1e-3 * Distance(surface, edge, centre))));
            var net = CutGraph.Find(mesh, [.. costs], corners);
            if (Total(net, surface.Island.Shape.Lengths) <= LongestNet)
            {
                return net;
            }
        }

        return mesh.Genus() == 0 ? new bool[mesh.EdgeCount] : ThroughHandles(surface, cancel);
    }

    private static bool IsCrease(CutSurface surface, int edge) =>
        !surface.Island.IsDiagonal(edge) && (surface.IsMarked(edge) || Math.Abs(surface.Bends[edge]) > CreaseBend);

    private static double Total(bool[] cuts, double[] perEdge) => perEdge.Where((_, edge) => cuts[edge]).Sum();

    private static double Distance(CutSurface surface, int edge, Vec3 point)
    {
        var (h, positions) = (surface.Mesh.HalfedgeOf[edge], surface.Island.Positions);
        var middle = Vec3.Lerp(positions[surface.Mesh.Origin[h]], positions[surface.Mesh.Tip(h)], 0.5);
        return Math.Min(100, (middle - point).Length / surface.Island.Shape.Size);
    }

    /// <summary>
    /// Loops through one vertex are shortest if they all pass there anyway: at a saddle, or on an earlier loop.
    /// </summary>
    public static bool[] ThroughHandles(CutSurface surface, CancellationToken cancel)
    {
        var (mesh, root) = (surface.Mesh, Array.IndexOf(surface.Angles, surface.Angles.Max()));
        var attempts = new List<bool[]>();
        for (var attempt = 0; attempt < (mesh.IsClosed ? 2 : 1); attempt++)
        {
            cancel.ThrowIfCancellationRequested();
            if (attempts is [.., var last])
            {
                var reach = new PathForest(surface).Grow([root]).Costs;
                root = mesh.Origin.Where((_, h) => last[mesh.Edge[h]]).DefaultIfEmpty().MaxBy(v => reach[v]);
            }

            var roots = new bool[mesh.VertexCount];
            roots[root] = mesh.IsClosed;
            var cuts = CutGraph.Find(mesh, surface.Costs, roots);
            CutGraph.Prune(mesh, cuts, mesh.BorderVertices());
            attempts.Add(cuts);
        }

        return attempts.MinBy(cuts => Total(cuts, surface.Costs))!;
    }

    /// <summary>
    /// The curved vertices of the panels between creases that unroll, or null if there is no such panel.
    /// </summary>
    private static (bool[]? Corners, Vec3 Centre) PanelCorners(CutSurface surface)
    {
        var mesh = surface.Mesh;
        var (onBorder, onCrease, twin) = (mesh.BorderVertices(), new bool[mesh.VertexCount], mesh.Twin.ToArray());
        for (var h = 0; h < twin.Length; h++)
        {
            if (IsCrease(surface, mesh.Edge[h]))
            {
                (twin[h], onCrease[mesh.Origin[h]]) = (-1, true);
            }
        }

        double Curvature(int v) => onBorder[v] ? 0 : Math.Abs(Math.Tau - surface.Angles[v]);
        var isAlone = Vectors.Filled(mesh.VertexCount, true);
        for (var h = 0; h < twin.Length; h++)
        {
            isAlone[mesh.Origin[h]] &= onCrease[mesh.Tip(h)] || Curvature(mesh.Tip(h)) < Flat;
        }

        bool IsCorner(int v) => Curvature(v) > (onCrease[v] ? Flat : isAlone[v] ? Raised : Pointed);
        var (panels, count) = DisjointSets.OfFaces(twin);
        var (areas, bulges, moments) = (new double[count], new double[count], new Vec3[count]);
        for (var h = 0; h < twin.Length; h++)
        {
            var (v, panel, area) = (mesh.Origin[h], panels[h / 3], surface.Area(h / 3) / 3);
            areas[panel] += area;
            moments[panel] += area * surface.Island.Positions[v];
            bulges[panel] += onCrease[v] || IsCorner(v) ? 0 : Curvature(v) / surface.Outgoing[v].Length;
        }

        var allUnroll = bulges.All(bulge => bulge < Bulge);
        bool Unrolls(int panel) => bulges[panel] < Bulge && (allUnroll || areas[panel] > LeastPanel);
        var corners = new bool[mesh.VertexCount];
        for (var h = 0; h < twin.Length; h++)
        {
            var v = mesh.Origin[h];
            corners[v] |= Unrolls(panels[h / 3]) && IsCorner(v);
        }

        var largest = Array.IndexOf(areas, areas.Max());
        return (allUnroll || corners.Contains(true) ? corners : null, moments[largest] / areas[largest]);
    }
}
