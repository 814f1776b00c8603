using System.Numerics;
using System.Runtime.InteropServices;

namespace Penner.Core.Geometry;

/// <summary>A spatial hash for finding the points within a fixed reach of a place near the origin.</summary>
internal sealed class PointGrid
{
    private readonly int[] firstInBucket;
    private readonly int[] nextInBucket;
    private readonly List<int> found = [];
    private readonly double reach;
    private readonly double cellsPerUnit;

    public PointGrid(Vec3[] points, double reach)
    {
        this.reach = reach;
        cellsPerUnit = 1 / (8 * reach);
        firstInBucket = new int[BitOperations.RoundUpToPowerOf2(2 * (uint)points.Length)];
        nextInBucket = new int[points.Length];
        Array.Fill(firstInBucket, -1);
        for (var index = points.Length - 1; index >= 0; index--)
        {
            var bucket = Bucket(Cell(points[index].X), Cell(points[index].Y), Cell(points[index].Z));
            (nextInBucket[index], firstInBucket[bucket]) = (firstInBucket[bucket], index);
        }
    }

    /// <summary>Every point within reach, and some others. Valid until the next call.</summary>
    public ReadOnlySpan<int> Near(Vec3 place)
    {
        found.Clear();
        for (var x = Cell(place.X - reach); x <= Cell(place.X + reach); x++)
        {
            for (var y = Cell(place.Y - reach); y <= Cell(place.Y + reach); y++)
            {
                for (var z = Cell(place.Z - reach); z <= Cell(place.Z + reach); z++)
                {
                    for (var index = firstInBucket[Bucket(x, y, z)]; index >= 0; index = nextInBucket[index])
                    {
                        found.Add(index);
                    }
                }
            }
        }

        return CollectionsMarshal.AsSpan(found);
    }

    // Rounding puts the coordinate planes, where flat models lie, in the middle of a cell.
    private int Cell(double coordinate) => (int)Math.Round(coordinate * cellsPerUnit);

    private int Bucket(int x, int y, int z) =>
        ((x * 73856093) ^ (y * 19349663) ^ (z * 83492791)) & (firstInBucket.Length - 1);
}
