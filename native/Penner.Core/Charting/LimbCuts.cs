using Penner.Core.Seaming;
using Penner.Core.Topology;

namespace Penner.Core.Charting;

/// <summary>
/// Rings around the roots of limbs, horns and ears. Without them, the cut that opens a limb has to reach it across the
/// body. A region that grows from a tip has its shortest border for its area just before it spreads over the body.
/// </summary>
internal sealed class LimbCuts(CutSurface surface, CancellationToken cancel)
{
    private const int MostTips = 24;

    // A coarser part is one limb at most.
    private const int LeastFaces = 100;

    // A ring's squared length over the area beyond it. A flat disc has 12.6, and half a ball 6.3.
    private const double Stoutest = 4.5;

    // After a root, that figure grows by this factor. Along a tube it does not.
    private const double Spreading = 1.5;

    // Of the surface.
    private const double LeastArea = 0.004;
    private const double LargestArea = 0.5;

    // In lengths of the ring: how far towards the tip and the body it may move to a better place.
    private const double Outward = 0.1;
    private const double Inward = 0.2;

    private readonly Triangulation mesh = surface.Mesh;
    private readonly double[] lengths = surface.Island.Shape.Lengths;
    private readonly (int[] Labels, int Count) polygons = DisjointSets.OfFaces(
        [.. surface.Mesh.Twin.Select((twin, h) => surface.Island.IsDiagonal(surface.Mesh.Edge[h]) ? twin : -1)]);

    /// <summary>Per edge.</summary>
    public bool[] Find()
    {
        var roots = new List<Root>();
        var nearest = Distances(0);
        for (var tips = 0; tips < MostTips && mesh.FaceCount >= LeastFaces; tips++)
        {
            cancel.ThrowIfCancellationRequested();
            var distances = Distances(Array.IndexOf(nearest, nearest.Max()));
            nearest = tips == 0 ? distances : [.. nearest.Zip(distances, Math.Min)];
            if (FindRoot(FaceDistances(distances)) is { } root)
            {
                roots.Add(root);
            }
        }

        var (cuts, isTaken) = (new bool[mesh.EdgeCount], new bool[mesh.FaceCount]);
        foreach (var root in roots.OrderBy(root => root.Stoutness))
        {
            var near = Math.Max(root.Distance - (Outward * root.Length), root.Distance / 2);
            var far = root.Distance + (Inward * root.Length);
            var sides = Array.ConvertAll(root.Faces, distance => distance <= near ? -1 : distance > far ? 1 : 0);
            if (sides.Contains(-1) && sides.Contains(1) && !sides.Zip(isTaken).Contains((-1, true)))
            {
                Take(MinimumCut.Find(mesh, surface.Costs, sides, cancel), cuts, isTaken);
            }
        }

        return cuts;
    }

    private double[] Distances(int vertex)
    {
        var roots = new bool[mesh.VertexCount];
        roots[vertex] = true;
        var (distances, _) = CutGraph.ShortestPaths(mesh, lengths, roots);
        return Array.ConvertAll(distances, distance => double.IsFinite(distance) ? distance : 0);
    }

    /// <summary>That of the farthest corner of each triangle's polygon, which cannot be parted.</summary>
    private double[] FaceDistances(double[] distances)
    {
        var farthest = new double[polygons.Count];
        foreach (var (h, vertex) in mesh.Origin.Index())
        {
            farthest[polygons.Labels[h / 3]] = Math.Max(farthest[polygons.Labels[h / 3]], distances[vertex]);
        }

        return Array.ConvertAll(polygons.Labels, polygon => farthest[polygon]);
    }

    private Root? FindRoot(double[] faces)
    {
        int[] order = [.. Enumerable.Range(0, faces.Length)];
        Array.Sort([.. faces], order);
        var (isInside, area, length) = (new bool[faces.Length], 0.0, 0.0);
        var (best, root) = (new Root(faces, 0, 0, Stoutest), default(Root));
        for (var i = 0; i + 1 < order.Length && area < LargestArea; i++)
        {
            var face = order[i];
            (isInside[face], area) = (true, area + surface.Area(face));
            for (var h = 3 * face; h < (3 * face) + 3; h++)
            {
                length += mesh.Twin[h] < 0 ? 0 : (isInside[mesh.Twin[h] / 3] ? -1 : 1) * lengths[mesh.Edge[h]];
            }

            var stoutness = length * length / area;
            if (area > LeastArea && faces[order[i + 1]] > faces[face])
            {
                best = stoutness < best.Stoutness ? new Root(faces, faces[face], length, stoutness) : best;
                root = best.Length > 0 && stoutness > Spreading * best.Stoutness ? best : root;
            }
        }

        return root;
    }

    /// <summary>Adds the limb's ring and its mirror image, unless they meet an earlier limb.</summary>
    private void Take(bool[] isLimb, bool[] cuts, bool[] isTaken)
    {
        int[] sides = [.. Enumerable.Range(0, mesh.HalfedgeCount).Where(h => isLimb[h / 3] && mesh.Twin[h] >= 0)];
        if (sides.Any(h => isTaken[h / 3]))
        {
            return;
        }

        var isInner = sides.ToLookup(h => isLimb[mesh.Twin[h] / 3], h => mesh.Edge[h]);
        Array.ForEach(surface.WithImages(isInner[false]), edge => cuts[edge] = true);
        foreach (var edge in surface.WithImages(isInner[true]))
        {
            isTaken[mesh.HalfedgeOf[edge] / 3] = isTaken[mesh.Twin[mesh.HalfedgeOf[edge]] / 3] = true;
        }
    }

    /// <param name="Faces">Each face's distance from the tip.</param>
    private sealed record Root(double[] Faces, double Distance, double Length, double Stoutness);
}
