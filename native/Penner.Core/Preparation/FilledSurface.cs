using Penner.Core.Topology;

namespace Penner.Core.Preparation;

/// <summary>
/// An island with a fan over each hole, so that a flat metric closes up around the hole without a cut.
/// The island's vertices, edges and faces come first and keep their numbers.
/// </summary>
public sealed class FilledSurface
{
    public FilledSurface(Island island, IReadOnlyList<int[]> holes)
    {
        var mesh = island.Mesh;
        List<int> origin = [.. mesh.Origin], twin = [.. mesh.Twin];
        for (var hole = 0; hole < holes.Count; hole++)
        {
            var (rim, first) = (holes[hole], origin.Count);
            for (var i = 0; i < rim.Length; i++)
            {
                twin[rim[i]] = origin.Count;
                origin.AddRange([mesh.Tip(rim[i]), mesh.Origin[rim[i]], mesh.VertexCount + hole]);
                twin.AddRange(
                    [rim[i], first + (3 * ((i + rim.Length - 1) % rim.Length)) + 2, first + (3 * ((i + 1) % rim.Length)) + 1]);
            }
        }

        Mesh = holes.Count == 0 ? mesh : new Triangulation(mesh.VertexCount + holes.Count, [.. origin], [.. twin]);
        Lengths = new double[Mesh.EdgeCount];
        island.Shape.Lengths.CopyTo(Lengths, 0);
        foreach (var rim in holes)
        {
            SetSpokes(island, rim);
        }
    }

    public Triangulation Mesh { get; }

    public double[] Lengths { get; }

    private void SetSpokes(Island island, int[] rim)
    {
        Vec3 At(int h) => (island.Positions[Mesh.Origin[h]] - island.Positions[Mesh.Origin[rim[0]]]) / island.Shape.Size;
        var perimeter = rim.Sum(h => Lengths[Mesh.Edge[h]]);
        var centre = rim.Aggregate(
            default(Vec3), (sum, h) => sum + (Lengths[Mesh.Edge[h]] / perimeter / 2 * (At(h) + At(Triangulation.Next(h)))));

        // The centre of a slit lies on its rim. Lifting it keeps every triangle of the fan real.
        var lift = Math.Max(0.02 * perimeter, RestShape.LeastHeight);
        foreach (var h in rim)
        {
            Lengths[Mesh.Edge[Triangulation.Next(Mesh.Twin[h])]] = Math.Sqrt((At(h) - centre).LengthSquared + (lift * lift));
        }
    }
}
