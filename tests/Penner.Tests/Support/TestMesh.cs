using Penner.Core.Input;
using Penner.Core.Metric;
using Penner.Core.Planning;
using Penner.Core.Unwrapping;

namespace Penner.Tests.Support;

/// <summary>Polygons with seams and marks, as a test describes them. Faces are triangulated as fans.</summary>
public sealed record TestMesh(Vec3[] Points, int[][] Faces)
{
    /// <summary>Whether the edge between two vertices is a seam. It is asked in both directions.</summary>
    public Func<int, int, bool> IsSeam { get; init; } = (_, _) => false;

    public Dictionary<int, double> Cones { get; init; } = [];

    public MeshInput Input()
    {
        var starts = new int[Faces.Length + 1];
        for (var face = 0; face < Faces.Length; face++)
        {
            starts[face + 1] = starts[face] + Faces[face].Length;
        }

        return new MeshInput
        {
            Positions = Points,
            FaceStarts = starts,
            CornerVertices = [.. Faces.SelectMany(face => face)],
            TriangleCorners = [.. Faces.SelectMany((face, f) =>
                Enumerable.Range(starts[f] + 1, face.Length - 2).SelectMany(i => new[] { starts[f], i, i + 1 }))],
            CornerMarks = [.. Faces.SelectMany(face => face.Select((v, i) =>
                face[(i + 1) % face.Length] is var next && (IsSeam(v, next) || IsSeam(next, v))
                    ? CornerMarks.Seam
                    : CornerMarks.None))],
            ConeAngles = [.. Points.Select((_, v) => Cones.GetValueOrDefault(v))],
        };
    }

    public Island Island() => Assert.Single(new IslandFinder(Input()).Islands);

    public PennerSpace Space()
    {
        var island = Island();
        return new PennerSpace(island.Mesh, island.Shape.Lengths);
    }

    public FlatteningPlan Plan(bool straightBorder = false)
    {
        var island = Island();
        return new FlatteningPlan(island, new ConeMarks([island]).Of(island), straightBorder, mayBalance: true);
    }

    public UvCheck Unwrap(UnwrapOptions? options = null) => UvCheck.Run(Input(), options);

    public TestMesh Moved(Func<Vec3, Vec3> move) => this with { Points = Array.ConvertAll(Points, p => move(p)) };

    public TestMesh Without(Func<Vec3, bool> atCentre) => this with
    {
        Faces = Array.FindAll(
            Faces, face => !atCentre(face.Aggregate(default(Vec3), (sum, v) => sum + Points[v]) / face.Length)),
    };

    /// <summary>Both meshes as one. The other's seams and cones are dropped.</summary>
    public TestMesh With(TestMesh other) => this with
    {
        Points = [.. Points, .. other.Points],
        Faces = [.. Faces, .. other.Faces.Select(face => Array.ConvertAll(face, v => v + Points.Length))],
    };

    /// <summary>Each face with vertices of its own, as a flat-shaded file holds it.</summary>
    public TestMesh Split()
    {
        int[] original = [.. Faces.SelectMany(face => face)];
        var next = 0;
        var faces = Array.ConvertAll(Faces, face => Array.ConvertAll(face, _ => next++));
        return new TestMesh(Array.ConvertAll(original, v => Points[v]), faces)
        {
            IsSeam = (a, b) => IsSeam(original[a], original[b]),
            Cones = original.Index().Where(v => Cones.ContainsKey(v.Item))
                .ToDictionary(v => v.Index, v => Cones[v.Item]),
        };
    }

    /// <summary>Splits each quad along a random diagonal.</summary>
    public TestMesh Triangulated(int seed)
    {
        var random = new Random(seed);
        return this with
        {
            Faces = [.. Faces.SelectMany(IEnumerable<int[]> (f) => f.Length != 4 ? [f]
                : random.Next(2) == 0 ? [[f[0], f[1], f[2]], [f[0], f[2], f[3]]]
                : [[f[0], f[1], f[3]], [f[1], f[2], f[3]]])],
        };
    }

    public TestMesh Jittered(double reach, int seed, bool inPlane = false)
    {
        var random = new Random(seed);
        double Noise() => reach * ((2 * random.NextDouble()) - 1);
        return Moved(p => p + new Vec3(Noise(), Noise(), inPlane ? 0 : Noise()));
    }
}
