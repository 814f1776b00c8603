using Penner.Core.Topology;

namespace Penner.Core.Mapping;

/// <summary>Rounds UVs to single precision. A sliver that rounding would flip has a corner nudged.</summary>
public static class Rounding
{
    private const int Reach = 3;
    private const int Sweeps = 4;

    /// <param name="isMirrored">The triangles are meant to run clockwise.</param>
    public static void ToSingle(UvMesh mesh, bool isMirrored, Predicate<int> isPinned)
    {
        bool IsFlipped(int triangle) => !((isMirrored ? -1 : 1) * mesh.UvArea(triangle) > 0);

        // The ends of an edge that has no length on purpose stay together.
        var isDoubled = new bool[mesh.Uvs.Length];
        for (var corner = 0; corner < mesh.Triangles.Length; corner++)
        {
            var (point, next) = (mesh.Triangles[corner], mesh.Triangles[Triangulation.Next(corner)]);
            if (mesh.Uvs[point] == mesh.Uvs[next])
            {
                isDoubled[point] = isDoubled[next] = true;
            }
        }

        foreach (ref var uv in mesh.Uvs.AsSpan())
        {
            uv = uv.ToSingle();
        }

        var flipped = Enumerable.Range(0, mesh.Count).Where(IsFlipped).ToList();
        if (flipped.Count == 0)
        {
            return;
        }

        var corners = new Groups(mesh.Triangles, mesh.Uvs.Length);
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (var corner in flipped.SelectMany(triangle => Enumerable.Range(3 * triangle, 3)))
            {
                var point = mesh.Triangles[corner];
                if (IsFlipped(corner / 3) && !isPinned(point) && !isDoubled[point])
                {
                    // Turning the larger triangles over comes first.
                    var around = corners[point].ToArray();
                    mesh.Uvs[point] = Neighbours(mesh.Uvs[point]).MinBy(uv =>
                    {
                        mesh.Uvs[point] = uv;
                        return around.Where(c => IsFlipped(c / 3)).Sum(c => mesh.RestHeight(c / 3));
                    });
                }
            }
        }
    }

    /// <summary>Storable points nearby, the nearest first. None leaves the unit square if this one is in it.</summary>
    public static Vec2[] Neighbours(Vec2 uv)
    {
        var largest = (float)Math.Max(Math.Abs(uv.X), Math.Abs(uv.Y));
        double gap = float.BitIncrement(largest) - largest;
        static bool IsInSquare(Vec2 point) => point is { X: >= 0 and <= 1, Y: >= 0 and <= 1 };
        var steps = Enumerable.Range(-Reach, (2 * Reach) + 1);
        return
        [
            .. steps.SelectMany(x => steps.Select(y => new Vec2(x, y))).OrderBy(step => step.LengthSquared)
                .Select(step => (uv + (gap * step)).ToSingle()).Where(near => IsInSquare(near) || !IsInSquare(uv)),
        ];
    }
}
