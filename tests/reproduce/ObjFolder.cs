using System.Globalization;
using Penner.Core.Input;
using Penner.Core.Planning;
using Penner.Core.Reporting;

namespace Penner.Reproduce;

/// <summary>
/// The largest island of each OBJ file in a folder, cut where its UVs are, with the cones of NAME_Th_hat.
/// </summary>
internal static class ObjFolder
{
    public static IEnumerable<Specimen> Read(string folder)
    {
        foreach (var path in Directory.GetFiles(folder, "*.obj").Order())
        {
            var name = Path.GetFileNameWithoutExtension(path);
            FlatteningPlan plan;
            try
            {
                plan = Plan(Mesh(path), Path.Combine(folder, $"{name}_Th_hat"));
            }
            catch (Exception error) when (error is UnwrapException or FormatException or IOException)
            {
                Console.WriteLine($"Leaving out {name}: {error.Message}");
                continue;
            }

            yield return Specimen.Of(name, plan);
        }
    }

    private static FlatteningPlan Plan(TestMesh mesh, string coneFile)
    {
        var input = mesh.Input();
        if (File.Exists(coneFile))
        {
            double[] angles = [.. File.ReadLines(coneFile).Where(line => line.Trim() != "").Select(Number)];
            input = input with
            {
                ConeAngles = angles.Length == mesh.Points.Length ? angles
                    : throw new FormatException("its cone file does not have one line per vertex."),
                CornerMarks = [],
            };
        }

        var island = new IslandFinder(input).Islands.MaxBy(island => island.Mesh.FaceCount)
            ?? throw new FormatException("it has no faces.");
        return island.Mesh.IsClosed && island.Mesh.Genus() != 1 && !island.HasMarks
            ? throw new FormatException("it is closed and has no cone file.")
            : new FlatteningPlan(island, new ConeMarks([island]).Of(island), island.HasMarks, mayBalance: true);
    }

    private static TestMesh Mesh(string path)
    {
        var (points, faces) = (new List<Vec3>(), new List<int[]>());
        var sideUvs = new Dictionary<(int From, int To), (string? From, string? To)>();
        int Vertex(string word) => (int)Number(word) is var index && index != 0 && Math.Abs(index) <= points.Count
            ? (index > 0 ? index - 1 : points.Count + index)
            : throw new FormatException($"it has no vertex {word}.");
        foreach (var line in File.ReadLines(path))
        {
            var words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words is ["v", var x, var y, var z, ..])
            {
                points.Add(new Vec3(Number(x), Number(y), Number(z)));
            }
            else if (words is ["f", _, _, _, ..])
            {
                var corners = Array.ConvertAll(words[1..], word => word.Split('/'));
                var face = Array.ConvertAll(corners, corner => Vertex(corner[0]));
                faces.Add(face);
                for (var (i, j) = (face.Length - 1, 0); j < face.Length; i = j++)
                {
                    sideUvs[(face[i], face[j])] = (corners[i].ElementAtOrDefault(1), corners[j].ElementAtOrDefault(1));
                }
            }
        }

        return new TestMesh([.. points], [.. faces])
        {
            IsSeam = (a, b) => sideUvs.TryGetValue((a, b), out var near) && sideUvs.TryGetValue((b, a), out var far)
                && near != (far.To, far.From),
        };
    }

    private static double Number(string word) => double.Parse(word, CultureInfo.InvariantCulture);
}
