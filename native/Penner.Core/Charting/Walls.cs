using Penner.Core.Seaming;

namespace Penner.Core.Charting;

/// <summary>The faces on which up is a direction, as it is for brick, wood and lettering.</summary>
internal static class Walls
{
    // The sine of the lean that still makes a wall.
    private const double Lean = 0.18;

    // In degrees: the spread of directions that still looks like one.
    private const int Level = 8;

    public static bool IsWall(Vec3 normal) => Math.Abs(normal.Z) < Lean * normal.Length;

    /// <summary>The share of the piece that is wall, and not upright however the piece is turned.</summary>
    public static double TiltedShare(FlatPiece piece)
    {
        var (mesh, positions, areas) = (piece.Island.Mesh, piece.Island.Positions, new double[360]);
        for (var h = 0; h < mesh.HalfedgeCount; h += 3)
        {
            var (a, b, c) = (positions[mesh.Origin[h]], positions[mesh.Origin[h + 1]], positions[mesh.Origin[h + 2]]);
            if ((b - a).Cross(c - a) is var normal && IsWall(normal))
            {
                var up = (normal.Cross(a - c).Z * piece.Side(h)) - (normal.Cross(b - a).Z * piece.Side(h + 2));
                areas[(int)(double.RadiansToDegrees(up.Angle) + 360) % 360] += piece.Map.RestArea(h / 3);
            }
        }

        double Upright(int first) => Enumerable.Range(first, Level).Sum(degree => areas[degree % 360]);
        return areas.Sum() - Enumerable.Range(0, 360).Max(Upright);
    }
}
