using System.Runtime.CompilerServices;
using Penner.Core.Topology;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Polishing;

/// <summary>The border of a flip-free map, at whatever its UVs are now. A side is a border halfedge.</summary>
internal sealed class FlatBorder
{
    private readonly Triangulation mesh;
    private readonly Vec2[] uvs;
    private readonly (int Leaving, int Arriving, int Loop)[] points;

    public FlatBorder(Triangulation mesh, Vec2[] uvs)
    {
        var loops = mesh.BorderLoops();
        (this.mesh, this.uvs, points) = (mesh, uvs, new (int, int, int)[mesh.VertexCount]);
        Tree = new BorderTree(mesh, uvs, loops);
        foreach (var (number, loop) in loops.Index())
        {
            for (var i = 0; i < loop.Length; i++)
            {
                points[mesh.Origin[loop[i]]] = (loop[i], loop[(i + loop.Length - 1) % loop.Length], number);
            }
        }
    }

    public BorderTree Tree { get; }

    public int Leaving(int point) => points[point].Leaving;

    public int Arriving(int point) => points[point].Arriving;

    /// <summary>The sides that these faces have, in their order.</summary>
    public int[] SidesOf(int[] faces)
    {
        var sides = new List<int>();
        foreach (var face in faces)
        {
            for (var h = 3 * face; h < (3 * face) + 3; h++)
            {
                if (mesh.Twin[h] < 0)
                {
                    sides.Add(h);
                }
            }
        }

        return [.. sides];
    }

    public bool AreOnOneLoop(int point, int side) => points[point].Loop == points[mesh.Origin[side]].Loop;

    public bool IsEnd(int point, int h) => mesh.Origin[h] == point || mesh.Tip(h) == point;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec2 Along(int h) => uvs[mesh.Tip(h)] - uvs[mesh.Origin[h]];

    public Vec2 Outward(int side)
    {
        var along = Along(side);
        return along.Perpendicular / -along.Length;
    }

    /// <summary>The angle that the map has around the point. Beyond a full turn it lies over itself.</summary>
    public double Angle(int point)
    {
        // The sides of the fan are under half a turn apart, so each full turn shows as one change of sign.
        var (first, turns, wasBelow) = (Along(Leaving(point)), 0, false);
        for (var h = Leaving(point); h >= 0; h = mesh.Rotate(h))
        {
            var isBelow = first.Cross(Along(Previous(h))) > 0;
            (turns, wasBelow) = (turns + (wasBelow && !isBelow ? 1 : 0), isBelow);
        }

        var last = -Along(Arriving(point));
        var angle = Math.Atan2(Math.Abs(first.Cross(last)), first.Dot(last));
        return (Math.Tau * turns) + (wasBelow ? Math.Tau - angle : angle);
    }

    /// <summary>How far the point is outside the side's line. It is negative behind it.</summary>
    public double Clearance(int point, int side) => Outward(side).Dot(uvs[point] - uvs[mesh.Origin[side]]);

    /// <summary>Where the halfedge is nearest to the point, from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Share(int point, int h)
    {
        var along = Along(h);
        return Math.Clamp(along.Dot(uvs[point] - uvs[mesh.Origin[h]]) / along.LengthSquared, 0, 1);
    }

    public double Distance(int point, int h) =>
        (uvs[mesh.Origin[h]] + (Share(point, h) * Along(h)) - uvs[point]).Length;

    public bool AreCrossed(int side, int other) => Parts(side, other) && Parts(other, side);

    private bool Parts(int side, int other) => !IsEnd(mesh.Origin[other], side) && !IsEnd(mesh.Tip(other), side)
        && Clearance(mesh.Origin[other], side) * Clearance(mesh.Tip(other), side) < 0;
}
