using Penner.Core.Input;
using Penner.Core.Linear;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Charting;

/// <summary>
/// All parts of a model side by side, in units of its size. Halfedges are numbered as in <see cref="Island.InModel"/>.
/// </summary>
internal sealed class ModelSurface
{
    /// <summary>Faces that bend by less are coplanar to any eye.</summary>
    public const double FlatBend = 1.02 * Math.PI / 180;

    /// <summary>An octagon is round, and a hexagon has corners.</summary>
    public const double CreaseBend = 50.5 * Math.PI / 180;

    // A thinner triangle has no normal of its own in single precision.
    private const double LeastHeight = 2e-6;
    private const int SliverRings = 3;

    public ModelSurface(Model model)
    {
        var count = model.Input.TriangleCorners.Length;
        (Parts, Size) = (model.Islands, Math.Max(model.Size, model.Islands.Max(part => part.Shape.Size)));
        (Corners, Twin, IsDiagonal) = (new Vec3[count], Vectors.Filled(count, -1), new bool[count]);
        (PartOf, Normals, Areas) = (Vectors.Filled(count / 3, -1), new Vec3[count / 3], new double[count / 3]);
        foreach (var (number, part) in Parts.Index())
        {
            for (var h = 0; h < part.Mesh.HalfedgeCount; h++)
            {
                var own = part.InModel(h);
                Corners[own] = InUnits(part.Positions[part.Mesh.Origin[h]]);
                Twin[own] = part.Mesh.Twin[h] < 0 ? -1 : part.InModel(part.Mesh.Twin[h]);
                (IsDiagonal[own], PartOf[own / 3]) = (part.Sources[h].Side < 0, number);
            }
        }

        Faces = [.. Enumerable.Range(0, count / 3).Where(face => PartOf[face] >= 0)];
        Edges = [.. Enumerable.Range(0, count).Where(h => Twin[h] > h)];
        FindNormals();
        Bends = new double[count];
        foreach (var h in Edges)
        {
            Bends[h] = Bends[Twin[h]] = Normals[h / 3].AngleTo(Normals[Neighbour(h)]);
        }
    }

    public Island[] Parts { get; }

    /// <summary>The scene length of one unit.</summary>
    public double Size { get; }

    /// <summary>The triangles that are being unwrapped.</summary>
    public int[] Faces { get; }

    /// <summary>The lower halfedge of each inner edge.</summary>
    public int[] Edges { get; }

    /// <summary>Per halfedge: where it starts.</summary>
    public Vec3[] Corners { get; }

    public int[] Twin { get; }

    public bool[] IsDiagonal { get; }

    /// <summary>Per halfedge: the angle between its faces' normals.</summary>
    public double[] Bends { get; }

    public int[] PartOf { get; }

    public Vec3[] Normals { get; }

    public double[] Areas { get; }

    public Vec3 InUnits(Vec3 position) => (position - Parts[0].Positions[0]) / Size;

    public Vec3 Side(int h) => Corners[Next(h)] - Corners[h];

    /// <summary>The triangle across an inner halfedge.</summary>
    public int Neighbour(int h) => Twin[h] / 3;

    public Vec3 Middle(int h) => Vec3.Lerp(Corners[h], Corners[Next(h)], 0.5);

    private void FindNormals()
    {
        var slivers = new List<int>();
        foreach (var face in Faces)
        {
            var normal = Side(3 * face).Cross(Side((3 * face) + 1));
            (Areas[face], Normals[face]) = (normal.Length / 2, normal / Math.Max(normal.Length, double.Epsilon));
            if (Vec3.Height(Corners[3 * face], Corners[(3 * face) + 1], Corners[(3 * face) + 2]) < LeastHeight)
            {
                slivers.Add(Enumerable.Range(3 * face, 3).MaxBy(h => Twin[h] < 0 ? -1 : Side(h).Length));
            }
        }

        for (var ring = 0; ring < SliverRings; ring++)
        {
            slivers.ForEach(h => Normals[h / 3] = Normals[(Twin[h] < 0 ? h : Twin[h]) / 3]);
        }
    }
}
