using System.Numerics;
using Penner.Core.Input;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Planning;

/// <summary>An island of quads in rows and columns. Cells may be missing, and it may close into a ring.</summary>
public sealed class QuadGrid
{
    private const int Unvisited = -1;

    // A cut hides in a sharp edge.
    private const double SharpCost = 0.5;

    // Stored positions make lines that are meant to be alike differ by less than this share.
    private const double SameCost = 1e-4;

    private static readonly (int X, int Y)[] Steps = [(1, 0), (0, 1), (-1, 0), (0, -1)];

    private readonly Island island;
    private readonly int[] directions;
    private readonly (int X, int Y)[] places;

    // The cells after which a ring comes back to itself, or 0.
    private (int X, int Y) period;

    private QuadGrid(Island island)
    {
        (this.island, directions) = (island, new int[island.Mesh.HalfedgeCount]);
        places = new (int, int)[directions.Length];
        Array.Fill(directions, Unvisited);
    }

    /// <summary>Per halfedge: the lines on which its origin lies. They may be negative.</summary>
    public IReadOnlyList<(int X, int Y)> Places => places;

    public bool IsRing => period != default;

    /// <summary>Null if the island is no grid.</summary>
    public static QuadGrid? Of(Island island) =>
        HasOnlyQuads(island) && new QuadGrid(island) is var grid && grid.TryWalk() && grid.FillsEachCellOnce()
            ? grid
            : null;

    public static bool HasOnlyQuads(Island island) => island.Sources.Index().All(side =>
        island.Input.CornerCount(side.Item.Face) == 4 && (side.Item.Side >= 0 || island.Mesh.Twin[side.Index] >= 0));

    /// <summary>The column and row of a triangle's quad.</summary>
    public (int X, int Y) Cell(int triangle)
    {
        var (a, b, c) = (places[3 * triangle], places[(3 * triangle) + 1], places[(3 * triangle) + 2]);
        return (Math.Min(a.X, Math.Min(b.X, c.X)), Math.Min(a.Y, Math.Min(b.Y, c.Y)));
    }

    /// <summary>What is left once a ring is cut straight across: a grid that is no ring.</summary>
    public Island[] Open()
    {
        var cuts = new bool[island.Mesh.EdgeCount];
        foreach (var edge in CheapestLine(period.X, place => place.X).Concat(CheapestLine(period.Y, place => place.Y)))
        {
            cuts[edge] = true;
        }

        return island.Split(cuts);
    }

    private static int Wrap(int line, int period) => period == 0 ? line : ((line % period) + period) % period;

    private static int CommonDivisor(int a, int b) => b == 0 ? a : (int)BigInteger.GreatestCommonDivisor(a, b);

    /// <summary>The inner edges of the shortest line across the ring. Of equal ones, that at the back (+Y).</summary>
    private IEnumerable<int> CheapestLine(int lineCount, Func<(int X, int Y), int> lineOf)
    {
        var mesh = island.Mesh;
        var lines = mesh.HalfedgeOf
            .Where(h => lineCount > 0 && mesh.Twin[h] >= 0 && lineOf(places[h]) == lineOf(places[Next(h)]))
            .GroupBy(h => Wrap(lineOf(places[h]), lineCount), h => mesh.Edge[h]).ToList();
        double Cost(IEnumerable<int> edges) =>
            edges.Sum(edge => island.Shape.Lengths[edge] * (island.Has(edge, CornerMarks.Sharp) ? SharpCost : 1));
        var least = lines.Select(Cost).DefaultIfEmpty().Min();
        return lines.Where(line => Cost(line) <= (1 + SameCost) * least)
            .MaxBy(line => line.Average(edge => island.Positions[mesh.Origin[mesh.HalfedgeOf[edge]]].Y))
            ?? Enumerable.Empty<int>();
    }

    /// <summary>Lays quad beside quad. False if some way around comes back turned, as it does at a pole.</summary>
    private bool TryWalk()
    {
        var twin = island.Mesh.Twin;
        var waiting = new Queue<(int Side, int Direction, (int X, int Y) Place)>();
        waiting.Enqueue((IsSide(0) ? 0 : 1, 0, default));
        while (waiting.TryDequeue(out var next))
        {
            var (side, direction, place) = next;
            if (directions[side] != Unvisited)
            {
                if (directions[side] != direction)
                {
                    return false;
                }

                var (across, up) = (place.X - places[side].X, place.Y - places[side].Y);
                period = (CommonDivisor(period.X, across), CommonDivisor(period.Y, up));
                continue;
            }

            for (var turn = 0; turn < 4; turn++, direction = (direction + 1) % 4)
            {
                (directions[side], places[side]) = (direction, place);
                place = (place.X + Steps[direction].X, place.Y + Steps[direction].Y);
                if (twin[side] >= 0)
                {
                    waiting.Enqueue((twin[side], (direction + 2) % 4, place));
                }

                side = Next(side);
                if (!IsSide(side))
                {
                    (places[side], side) = (place, Next(twin[side]));
                }
            }
        }

        return true;
    }

    private bool IsSide(int h) => island.Sources[h].Side >= 0;

    private bool FillsEachCellOnce() => island.Mesh.FaceCount == 2 * Enumerable.Range(0, island.Mesh.FaceCount)
        .Select(Cell).Select(cell => (Wrap(cell.X, period.X), Wrap(cell.Y, period.Y))).Distinct().Count();
}
