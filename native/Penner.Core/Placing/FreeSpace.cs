namespace Penner.Core.Placing;

/// <summary>Finds room in the unit square beside charts that must not move.</summary>
internal static class FreeSpace
{
    private const int Cells = 128;

    /// <summary>The largest box that no triangle of the charts touches. It is empty if they fill the square.</summary>
    public static Bounds LargestBox(IEnumerable<Chart> taken)
    {
        var isTaken = Rasterize(taken);
        var (heights, best, bestArea) = (new int[Cells], default(Bounds), 0);
        for (var row = 0; row < Cells; row++)
        {
            for (var right = 0; right < Cells; right++)
            {
                var height = heights[right] = isTaken[row, right] ? 0 : heights[right] + 1;
                for (var left = right; left >= 0 && (height = Math.Min(height, heights[left])) > 0; left--)
                {
                    if (height * (right + 1 - left) > bestArea)
                    {
                        bestArea = height * (right + 1 - left);
                        var corner = new Vec2(right + 1, row + 1);
                        best = new Bounds(new Vec2(left, corner.Y - height) / Cells, corner / Cells);
                    }
                }
            }
        }

        return best;
    }

    private static bool[,] Rasterize(IEnumerable<Chart> charts)
    {
        static int Floor(double at) => (int)Math.Clamp(Math.Floor(at * Cells), 0, Cells);
        static int Ceiling(double at) => (int)Math.Clamp(Math.Ceiling(at * Cells), 0, Cells);
        var isTaken = new bool[Cells, Cells];
        foreach (var (uvs, _, triangles) in charts)
        {
            for (var first = 0; first < triangles.Length; first += 3)
            {
                var box = Bounds.Empty.Including(uvs[triangles[first]])
                    .Including(uvs[triangles[first + 1]]).Including(uvs[triangles[first + 2]]);
                for (var row = Floor(box.Min.Y); row < Ceiling(box.Max.Y); row++)
                {
                    for (var column = Floor(box.Min.X); column < Ceiling(box.Max.X); column++)
                    {
                        isTaken[row, column] = true;
                    }
                }
            }
        }

        return isTaken;
    }
}
