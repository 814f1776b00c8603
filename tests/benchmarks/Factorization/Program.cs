using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using Penner.Core.Linear;
using Penner.Core.Threading;
using Penner.Tests.Linear;

namespace Penner.Benchmarks;

/// <summary>Started by `./build.sh bench factorization` with an OBJ file, the threads, and a link to CHOLMOD.</summary>
internal static class Program
{
    private const int Repeats = 9;

    private static int Main(string[] arguments)
    {
        var (edges, threads) = (ReadEdges(arguments[0]), int.Parse(arguments[1], CultureInfo.InvariantCulture));
        if (edges.Count == 0)
        {
            Console.Error.WriteLine($"error: {arguments[0]} has no faces. It must be an OBJ file.");
            return 1;
        }

        var matrix = Systems.On(edges, block: 2);
        Contender[] contenders =
        [
            Contenders.Ours(matrix),
            Contenders.CSparse(matrix),
            .. arguments[2..].Select(path => Contenders.Cholmod(matrix, path)),
        ];
        var name = Path.GetFileNameWithoutExtension(arguments[0]);
        Console.WriteLine($"\n{name}: {matrix.Size} unknowns, threads: {threads}, lanes: {Vector<double>.Count}");
        Console.WriteLine($"{"",-28}{"first ms",10}{"again ms",10}{"÷ ours",8}{"solve ms",10}{"residual",10}");
        return Workers.With(threads, () => Compare(contenders, matrix)) ? 0 : 1;
    }

    private static bool Compare(Contender[] contenders, SymmetricMatrix matrix)
    {
        var (load, solution, residual) = (Systems.Load(matrix.Size), new double[matrix.Size], new double[matrix.Size]);
        var (ours, areRight) = (0.0, true);
        foreach (var contender in contenders)
        {
            var (first, again) = (MedianMilliseconds(contender.Start), MedianMilliseconds(contender.Repeat));
            var solve = MedianMilliseconds(() =>
            {
                load.CopyTo(solution, 0);
                contender.Solve(solution);
            });
            matrix.Multiply(solution, residual);
            Vectors.Step(residual, -1, load, residual);
            var error = Vectors.Largest(residual);
            (ours, areRight) = (ours == 0 ? again : ours, areRight && error < 1e-9);
            var times = $"{first,10:F1}{again,10:F1}{again / ours,8:F2}{solve,10:F2}";
            Console.WriteLine($"{contender.Name,-28}{times}{error,10:0e0}");
        }

        return areRight;
    }

    private static double MedianMilliseconds(Action action) => Enumerable.Range(0, Repeats).Select(_ =>
    {
        var start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }).Order().ElementAt(Repeats / 2);

    /// <summary>The sides of the triangles. As in polish, a vertex is one point on each side of a UV border.</summary>
    private static List<(int, int)> ReadEdges(string path)
    {
        var (points, edges) = (new Dictionary<string, int>(), new List<(int, int)>());
        var lines = File.ReadLines(path).Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));
        string[][] faces = [.. lines.Where(words => words is ["f", _, _, _, ..]).Select(words => words[1..])];

        // In the order of the vertices, which decides how ties in an ordering fall.
        static string Point(string corner) => string.Join('/', corner.Split('/').Take(2).Select(n => n.PadLeft(10)));
        foreach (var point in faces.SelectMany(face => face).Select(Point).Order(StringComparer.Ordinal))
        {
            points.TryAdd(point, points.Count);
        }

        foreach (var face in faces.Select(face => Array.ConvertAll(face, corner => points[Point(corner)])))
        {
            for (var i = 2; i < face.Length; i++)
            {
                edges.AddRange([(face[0], face[i - 1]), (face[i - 1], face[i]), (face[i], face[0])]);
            }
        }

        return edges;
    }
}
