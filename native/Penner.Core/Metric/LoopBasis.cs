using Penner.Core.Linear;
using Penner.Core.Topology;

namespace Penner.Core.Metric;

/// <summary>A strip of faces, as the halfedges of the doubled input by which it leaves them.</summary>
/// <param name="JoinsBorders">It runs from border to border, and comes back through the mirror half.</param>
public sealed record FaceLoop(int[] Exits, bool JoinsBorders);

/// <summary>The loops whose rotation the vertex angles leave open, by a tree of faces and a tree of vertices.</summary>
public static class LoopBasis
{
    private const int Root = -1;
    private const int Unreached = -2;

    public static List<FaceLoop> Of(Triangulation mesh, double[] targets)
    {
        // A border with a free angle has no direction to line up with. All free vertices count as one puncture.
        var vertices = new DisjointSets(mesh.VertexCount + 1);
        var isUsed = new bool[mesh.EdgeCount];
        var straight = new List<int>();
        bool IsFree(int v) => targets[v] == AngleConstraints.Free;
        foreach (var border in mesh.BorderLoops())
        {
            if (!border.Any(h => IsFree(mesh.Origin[h])))
            {
                straight.AddRange(border);
                continue;
            }

            foreach (var h in border)
            {
                isUsed[mesh.Edge[h]] = true;
                vertices.Join(mesh.Origin[h], mesh.VertexCount);
            }
        }

        var toRoot = GrowFaceTree(mesh, straight, isUsed);
        var loops = new List<FaceLoop>();
        foreach (var h in mesh.HalfedgeOf)
        {
            if (!isUsed[mesh.Edge[h]] && !vertices.Join(mesh.Origin[h], mesh.Tip(h)))
            {
                loops.Add(Close(mesh, toRoot, h));
            }
        }

        return loops;
    }

    /// <summary>Per face: its exit toward the root, which is the outside if there is a straight border.</summary>
    private static int[] GrowFaceTree(Triangulation mesh, List<int> straight, bool[] isUsed)
    {
        var toRoot = Vectors.Filled(mesh.FaceCount, Unreached);
        var queue = new Queue<int>();
        void Reach(int exit)
        {
            if (exit >= 0 && toRoot[exit / 3] == Unreached)
            {
                (toRoot[exit / 3], isUsed[mesh.Edge[exit]]) = (exit, true);
                queue.Enqueue(exit / 3);
            }
        }

        straight.ForEach(Reach);
        if (straight.Count == 0)
        {
            toRoot[0] = Root;
            queue.Enqueue(0);
        }

        while (queue.TryDequeue(out var face))
        {
            for (var h = 3 * face; h < (3 * face) + 3; h++)
            {
                Reach(mesh.Twin[h]);
            }
        }

        return toRoot;
    }

    private static FaceLoop Close(Triangulation mesh, int[] toRoot, int crossing)
    {
        List<int> PathFrom(int h)
        {
            var path = new List<int>();
            for (; h >= 0 && toRoot[h / 3] != Root; h = mesh.Twin[path[^1]])
            {
                path.Add(toRoot[h / 3]);
            }

            return path;
        }

        var (back, ahead) = (PathFrom(crossing), PathFrom(mesh.Twin[crossing]));
        while (back.Count > 0 && ahead.Count > 0 && back[^1] == ahead[^1])
        {
            back.RemoveAt(back.Count - 1);
            ahead.RemoveAt(ahead.Count - 1);
        }

        int[] exits = [.. back.Select(h => mesh.Twin[h]).Where(h => h >= 0), crossing, .. ahead];
        if (back.Count == 0 || mesh.Twin[back[^1]] >= 0)
        {
            return new FaceLoop(exits, JoinsBorders: false);
        }

        // Where the strip enters from the outside, the way back leaves the mirror half.
        var entries = ahead.Prepend(crossing).Select(h => mesh.Twin[h]).Where(h => h >= 0).Concat(back);
        return new FaceLoop([.. exits, .. entries.Select(h => Doubling.Mirror(mesh, h))], JoinsBorders: true);
    }
}
