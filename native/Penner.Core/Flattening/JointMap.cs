using Penner.Core.Mapping;

namespace Penner.Core.Flattening;

/// <summary>The maps of several islands as one mesh, in units of the first island's size.</summary>
public sealed class JointMap
{
    private readonly MappedIsland[] islands;
    private readonly int[] firstPoints;
    private readonly double[] importance = [];

    public JointMap(MappedIsland[] islands)
    {
        (this.islands, firstPoints) = (islands, new int[islands.Length + 1]);
        var parts = Array.ConvertAll(islands, island => island.Map.ToUvMesh());
        for (var i = 0; i < parts.Length; i++)
        {
            firstPoints[i + 1] = firstPoints[i] + parts[i].Uvs.Length;
        }

        if (parts is [var only])
        {
            Mesh = only;
            return;
        }

        importance = [.. parts.SelectMany((part, i) => part.Faces.Select(islands[i].Island.Importance))];
        Mesh = new UvMesh(
            [.. parts.SelectMany((part, i) => part.Uvs.Select(uv => Scale(i) * uv))],
            [.. parts.SelectMany((part, i) => part.Triangles.Select(point => firstPoints[i] + point))],
            [.. parts.SelectMany((part, i) => part.Rest.Select(corner => Scale(i) * corner))],
            [.. Enumerable.Range(0, importance.Length)]);
    }

    public UvMesh Mesh { get; }

    public int FirstPoint(int island) => firstPoints[island];

    public double Scale(int island) => islands[island].Island.Shape.Size / islands[0].Island.Shape.Size;

    /// <summary>Of an entry of the mesh's faces.</summary>
    public double Importance(int face) => islands.Length == 1 ? islands[0].Island.Importance(face) : importance[face];

    public void WriteBack()
    {
        for (var i = 0; i < islands.Length; i++)
        {
            var uvs = islands[i].Map.Uvs;
            for (var point = 0; point < uvs.Length; point++)
            {
                uvs[point] = Mesh.Uvs[firstPoints[i] + point] / Scale(i);
            }
        }
    }
}
