using System.Runtime.CompilerServices;
using Penner.Core.Linear;
using Penner.Core.Topology;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Input;

/// <summary>
/// An island's shape in units of its own size, with degenerate triangles given just enough body to compute with.
/// Triangles that single-precision UVs can hold are left exactly as they are.
/// </summary>
public sealed class RestShape
{
    /// <summary>The height, in units of the size, under which a triangle counts as degenerate.</summary>
    public const double LeastHeight = 1e-6;

    /// <summary>A thinner triangle was given its height only to compute with.</summary>
    public const double BodyHeight = 1.5 * LeastHeight;

    private const double LeastSlack = 1e-13;

    public RestShape(Triangulation mesh, Vec3[] positions)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vec3 Side(int h) => positions[mesh.Tip(h)] - positions[mesh.Origin[h]];
        Lengths = new double[mesh.EdgeCount];
        for (var edge = 0; edge < Lengths.Length; edge++)
        {
            Lengths[edge] = Side(mesh.HalfedgeOf[edge]).Length;
        }

        for (var h = 0; h < mesh.HalfedgeCount; h += 3)
        {
            Area += Side(h).Cross(Side(h + 1)).Length / 2;
        }

        Size = Math.Max(Math.Max(Math.Sqrt(Area), 1e-4 * Vectors.Largest(Lengths)), 1e-100);
        Corners = new Vec2[mesh.HalfedgeCount];
        var padding = 0.0;
        for (var first = 0; first < mesh.HalfedgeCount; first += 3)
        {
            var (a, b, c) = (Lengths[mesh.Edge[first]], Lengths[mesh.Edge[first + 1]], Lengths[mesh.Edge[first + 2]]);
            var longest = first + (a >= b && a >= c ? 0 : b >= c ? 1 : 2);
            (Corners[Next(longest)], Corners[Previous(longest)]) =
                Flatten(Side(longest) / Size, Side(Previous(longest)) / -Size);
            Thinnest = Math.Min(Thinnest, Corners[Previous(longest)].Y);
            var length = Lengths[mesh.Edge[longest]];
            padding = Math.Max(padding, (LeastSlack * length) - (a + b + c - (2 * length)));
        }

        // Neither a common floor nor a common padding can break a triangle inequality.
        foreach (ref var length in Lengths.AsSpan())
        {
            length = Math.Max(length / Size, LeastHeight) + (padding / Size);
        }
    }

    /// <summary>In scene units.</summary>
    public double Area { get; }

    /// <summary>The scene length of one unit: the square root of the area, unless there is next to none.</summary>
    public double Size { get; }

    /// <summary>The least height of any triangle.</summary>
    public double Thinnest { get; } = double.PositiveInfinity;

    /// <summary>Per edge. Every triangle satisfies the triangle inequality strictly.</summary>
    public double[] Lengths { get; }

    /// <summary>Per corner: its triangle laid in the plane.</summary>
    public Vec2[] Corners { get; }

    public double Angle(int h) => (Corners[Next(h)] - Corners[h]).AngleTo(Corners[Previous(h)] - Corners[h]);

    private static (Vec2 Tip, Vec2 Apex) Flatten(Vec3 toTip, Vec3 toApex)
    {
        var length = toTip.Length;
        if (length < 2 * LeastHeight)
        {
            return (new Vec2(2 * LeastHeight, 0), new Vec2(LeastHeight, 2 * LeastHeight));
        }

        var height = Math.Max(toTip.Cross(toApex).Length / length, LeastHeight);
        return (new Vec2(length, 0), new Vec2(toTip.Dot(toApex) / length, height));
    }
}
