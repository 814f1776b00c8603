using Penner.Core.Linear;
using Penner.Core.Topology;

namespace Penner.Core.Input;

/// <summary>Finds the vertices of a triangle soup that are meant as one. Nothing is merged or moved.</summary>
public static class Welding
{
    /// <summary>Of the diagonal of an object's bounding box.</summary>
    private const double Reach = 1e-6;

    /// <summary>Per vertex: the first vertex of its object that lies in the same place.</summary>
    public static int[] Representatives(MeshInput input)
    {
        var (objectOf, numbers) = (Vectors.Filled(input.Positions.Length, -1), new Dictionary<int, int>());
        for (var vertex = 0; vertex < objectOf.Length; vertex++)
        {
            if (input.Positions[vertex].Length < InputCheck.LargestCoordinate)
            {
                var number = input.VertexObjects.Length > 0 ? input.VertexObjects[vertex] : 0;
                objectOf[vertex] = numbers.TryAdd(number, numbers.Count) ? numbers.Count - 1 : numbers[number];
            }
        }

        int[] representatives = [.. Enumerable.Range(0, objectOf.Length)];
        var objects = new Groups(objectOf, numbers.Count);
        for (var number = 0; number < objects.Count; number++)
        {
            WeldObject(input.Positions, objects[number].ToArray(), representatives);
        }

        return representatives;
    }

    /// <summary>The same input, in which a mark on one copy of a vertex stands on all of them.</summary>
    public static MeshInput ShareMarks(MeshInput input, int[] representatives)
    {
        var angles = new double[representatives.Length];
        for (var vertex = 0; vertex < input.ConeAngles.Length; vertex++)
        {
            if (input.ConeAngles[vertex] != 0)
            {
                angles[representatives[vertex]] = input.ConeAngles[vertex];
            }
        }

        return input with { ConeAngles = Array.ConvertAll(representatives, vertex => angles[vertex]) };
    }

    private static void WeldObject(Vec3[] positions, int[] vertices, int[] representatives)
    {
        var points = Array.ConvertAll(vertices, vertex => positions[vertex] - positions[vertices[0]]);
        double Range(Func<Vec3, double> axis) => points.Max(axis) - points.Min(axis);
        var reach = Reach * new Vec3(Range(p => p.X), Range(p => p.Y), Range(p => p.Z)).Length;
        if (reach == 0)
        {
            return;
        }

        bool StandsForItself(int i) => representatives[vertices[i]] == vertices[i];
        var grid = new PointGrid(points, reach);
        for (var i = 0; i < points.Length; i++)
        {
            foreach (var other in StandsForItself(i) ? grid.Near(points[i]) : [])
            {
                if (other > i && StandsForItself(other) && (points[other] - points[i]).Length <= reach)
                {
                    representatives[vertices[other]] = vertices[i];
                }
            }
        }
    }
}
