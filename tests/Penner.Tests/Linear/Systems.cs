using Penner.Core.Linear;

namespace Penner.Tests.Linear;

/// <summary>Seeded matrices on graphs that strain an ordering.</summary>
internal static class Systems
{
    public static List<(int, int)> Grid(int side, int first = 0) =>
    [
        .. from y in Enumerable.Range(0, side - 1)
           from x in Enumerable.Range(0, side - 1)
           let node = first + (y * side) + x
           from step in new[] { 1, side, side + 1 }
           select (node, node + step),
    ];

    public static List<(int, int)> Named(string shape, int size) => shape switch
    {
        "grid" => Grid(size),
        "path" => [.. Enumerable.Range(1, size).Select(node => (node - 1, node))],
        "wheel" => [.. Named("path", size), .. Enumerable.Range(0, size).Select(node => (node, size + 1))],
        "pieces" => [.. Enumerable.Range(0, size).SelectMany(piece => Grid(2 + (piece % 9), 100 * piece))],
        "clique" => [.. from a in Enumerable.Range(0, size) from b in Enumerable.Range(0, a) select (a, b)],
        _ => Tangle(size, new Random(size)),
    };

    /// <summary>Diagonally dominant. If <paramref name="isDefinite"/> is false, every third node is negative.</summary>
    public static SymmetricMatrix On(List<(int, int)> edges, int block = 1, bool isDefinite = true)
    {
        var (random, count) = (new Random(1), edges.Max(edge => Math.Max(edge.Item1, edge.Item2)) + 1);
        var builder = new MatrixBuilder(count * block);
        double Sign(int unknown) => isDefinite || unknown / block % 3 != 0 ? 1 : -1;
        foreach (var (first, second) in edges.Concat(Enumerable.Range(0, count).Select(node => (node, node))))
        {
            for (var entry = 0; entry < block * block; entry++)
            {
                var (row, column) = ((first * block) + (entry / block), (second * block) + (entry % block));
                builder.Add(row, column, random.NextDouble() - 0.5);
                builder.Add(row, row, Sign(row));
                builder.Add(column, column, Sign(column));
            }
        }

        var built = builder.Build();
        var matrix = new SymmetricMatrix(built.ColumnStarts, built.Rows) { BlockSize = block };
        built.Values.CopyTo(matrix.Values, 0);
        return matrix;
    }

    /// <summary>Regular, whatever the small diagonal: each unknown is mostly tied to its partner.</summary>
    public static SymmetricMatrix Swaps(int size, double diagonal)
    {
        var builder = new MatrixBuilder(size);
        for (var row = 0; row < size; row++)
        {
            builder.Add(row, row, diagonal);
            if (row > 0)
            {
                builder.Add(row, row - 1, row % 2 == 1 ? 1 : 0.2);
            }
        }

        return builder.Build();
    }

    public static double[] Load(int size) => [.. Enumerable.Range(0, size).Select(i => Math.Sin(i + 1))];

    private static List<(int, int)> Tangle(int size, Random random) =>
        [.. Enumerable.Range(0, 2 * size).Select(_ => (random.Next(size), random.Next(size)))];
}
