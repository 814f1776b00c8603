namespace Penner.Core.Placing;

/// <summary>How far the packer may turn a chart away from upright.</summary>
internal enum Freedom
{
    None,
    QuarterTurns,
    AnyTurn,
}

/// <summary>Turns a chart the way an artist would lay it down.</summary>
public static class Upright
{
    // Shares of the outline that run along two perpendicular directions.
    private const double StraightShare = 0.6;
    private const double ShareThatOutranksSymmetry = 0.9;

    private const double ParallelAngle = 0.01;
    private const double LeastSlope = 0.1;

    /// <summary>
    /// Turns the UVs about the origin: an axis of symmetry becomes vertical, straight sides lie on the axes, any other
    /// chart gets its tightest box, and the model's up points as nearly up as that leaves possible.
    /// </summary>
    public static void Stand(Chart chart) => Stand(chart, Outline.Of(chart));

    internal static Freedom Stand(Chart chart, (int From, int To)[] outline)
    {
        var (vertical, freedom) = NaturalAxis(chart, outline);
        var up = ModelUp(chart);
        if (freedom != Freedom.None && Math.Abs(vertical.Cross(up)) > Math.Abs(vertical.Dot(up)))
        {
            vertical = vertical.Perpendicular;
        }

        var turn = (vertical.Dot(up) < 0 ? -vertical : vertical).Conjugate.Perpendicular;
        foreach (ref var uv in chart.Uvs.AsSpan())
        {
            uv = uv.Times(turn);
        }

        return freedom;
    }

    private static (Vec2 Axis, Freedom Freedom) NaturalAxis(Chart chart, (int From, int To)[] outline)
    {
        var (side, share) = chart.IsAxisAligned ? (new Vec2(0, 1), 1) : StraightSides(chart.Uvs, outline);
        if (SymmetryAxis.Of(chart, outline) is { } axis)
        {
            if (share < ShareThatOutranksSymmetry)
            {
                return (axis, Freedom.None);
            }

            if (Math.Abs(axis.Cross(side) * axis.Dot(side)) < 2 * ParallelAngle)
            {
                var nearestSide = Math.Abs(axis.Dot(side)) > 0.5 ? side : side.Perpendicular;
                return (chart.IsAxisAligned ? nearestSide : axis, Freedom.None);
            }
        }

        return share >= StraightShare
            ? (side, Freedom.QuarterTurns)
            : (ConvexHull.TightestBoxSide(ConvexHull.Of(chart.Uvs, outline)), Freedom.AnyTurn);
    }

    /// <summary>The direction that most of the outline runs along or across, and that share of its length.</summary>
    private static (Vec2 Side, double Share) StraightSides(Vec2[] uvs, (int From, int To)[] outline)
    {
        const double QuarterTurn = Math.PI / 2;
        var edges = Array.ConvertAll(outline, edge => uvs[edge.To] - uvs[edge.From]);
        var angles = Array.ConvertAll(edges, edge => edge.Angle - (QuarterTurn * Math.Floor(edge.Angle / QuarterTurn)));
        Array.Sort(angles, edges);
        var count = edges.Length;
        var (total, inWindow, most, bestStart, end) = (0.0, 0.0, 0.0, 0, 0);
        for (var start = 0; start < count; start++)
        {
            while (angles[end % count] + (end / count * QuarterTurn) <= angles[start] + ParallelAngle)
            {
                inWindow += edges[end++ % count].Length;
            }

            (most, bestStart) = inWindow > most ? (inWindow, start) : (most, bestStart);
            inWindow -= edges[start].Length;
            total += edges[start].Length;
        }

        // The median, unlike the mean, is exact when a few edges are slightly off.
        for (var (index, passed) = (bestStart, 0.0); most > 0 && index < bestStart + count; index++)
        {
            var edge = edges[index % count];
            passed += edge.Length;
            if (passed >= most / 2)
            {
                return (edge / edge.Length, most / total);
            }
        }

        return (new Vec2(0, 1), 0);
    }

    /// <summary>The mean UV direction in which Z grows, or Y on a level chart.</summary>
    private static Vec2 ModelUp(Chart chart)
    {
        var (uvs, positions, triangles) = (chart.Uvs, chart.Positions, chart.Triangles);
        var (alongZ, alongY, uvArea, area) = (default(Vec2), default(Vec2), 0.0, 0.0);
        for (var corner = 0; corner < triangles.Length; corner += 3)
        {
            var (a, b, c) = (triangles[corner], triangles[corner + 1], triangles[corner + 2]);
            var (uvB, uvC) = (uvs[b] - uvs[a], uvs[c] - uvs[a]);
            var (toB, toC) = (positions[b] - positions[a], positions[c] - positions[a]);
            alongZ += (toC.Z * uvB) - (toB.Z * uvC);
            alongY += (toC.Y * uvB) - (toB.Y * uvC);
            uvArea += Math.Abs(uvB.Cross(uvC));
            area += toB.Cross(toC).Length;
        }

        var rises = alongZ.Length > Math.Min(LeastSlope * Math.Sqrt(uvArea * area), alongY.Length);
        return (rises ? alongZ : alongY).Perpendicular;
    }
}
