using Penner.Core.Linear;
using Penner.Core.Seaming;
using Penner.Core.Threading;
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
        var (cuts, isTaken) = (new bool[mesh.EdgeCount], new bool[mesh.FaceCount]);
        if (mesh.FaceCount < LeastFaces)
        {
            return cuts;
        }

        var roots = Workers.Map(Tips(), _ => mesh.FaceCount, tip =>
        {
            cancel.ThrowIfCancellationRequested();
            var (faces, order) = FaceDistances(tip);
            return FindRoot(faces, order);
        });
        foreach (var root in roots.OfType<Root>().OrderBy(root => root.Stoutness))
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

    /// <summary>Each is the farthest vertex from those before it.</summary>
    private int[] Tips()
    {
        var (tips, nearest) = (new int[MostTips], Distances(0).Distances);
        for (var i = 0; i < MostTips; i++)
        {
            tips[i] = Array.IndexOf(nearest, Vectors.Largest(nearest));
            nearest = i == 0 ? Distances(tips[i]).Distances : nearest;
            Approach(nearest, tips[i]);
        }

        return tips;
    }

    /// <summary>Lowers the distances to those from this vertex. It visits only what it is nearest to.</summary>
    private void Approach(double[] distances, int vertex)
    {
        var queue = new PriorityQueue<int, double>([(vertex, distances[vertex] = 0)]);
        while (queue.TryDequeue(out var v, out var reached))
        {
            foreach (var h in reached == distances[v] ? surface.Outgoing[v] : [])
            {
                if (reached + lengths[mesh.Edge[h]] is var distance && distance < distances[mesh.Tip(h)])
                {
                    queue.Enqueue(mesh.Tip(h), distances[mesh.Tip(h)] = distance);
                }
            }
        }
    }

    private (double[] Distances, List<int> Arrivals) Distances(int vertex)
    {
        var roots = new bool[mesh.VertexCount];
        roots[vertex] = true;
        var (distances, arrivals) = CutGraph.ShortestPaths(mesh, lengths, roots, surface.Outgoing);
        distances.AsSpan().Replace(double.PositiveInfinity, 0);
        return (distances, arrivals);
    }

    /// <summary>That of the farthest corner of each triangle's polygon, which cannot be parted.</summary>
    private (double[] Distances, int[] Order) FaceDistances(int tip)
    {
        var (distances, arrivals) = Distances(tip);

        // Vertices arrive in the order of their distances, so their ranks sort the faces without a comparison.
        var (ranks, ofRank) = (new int[distances.Length], new double[arrivals.Count + 1]);
        for (var rank = 1; rank < ofRank.Length; rank++)
        {
            var vertex = mesh.Tip(arrivals[rank - 1]);
            (ranks[vertex], ofRank[rank]) = (rank, distances[vertex]);
        }

        var (farthest, labels, origin) = (new int[polygons.Count], polygons.Labels, mesh.Origin);
        for (var face = 0; face < labels.Length; face++)
        {
            var (a, b, c) = (ranks[origin[3 * face]], ranks[origin[(3 * face) + 1]], ranks[origin[(3 * face) + 2]]);
            farthest[labels[face]] = Math.Max(Math.Max(farthest[labels[face]], a), Math.Max(b, c));
        }

        var (faceRanks, faces) = (new int[labels.Length], new double[labels.Length]);
        for (var face = 0; face < labels.Length; face++)
        {
            faces[face] = ofRank[faceRanks[face] = farthest[labels[face]]];
        }

        return (faces, new Groups(faceRanks, ofRank.Length).All);
    }

    private Root? FindRoot(double[] faces, int[] order)
    {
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
