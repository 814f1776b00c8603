namespace Penner.Core.Unwrapping;

/// <summary>The UV map of one run. Every new UV is already rounded to single precision, as Blender stores it.</summary>
public sealed record UnwrapResult
{
    /// <summary>Per input corner. Corners of faces that were not unwrapped keep their old value.</summary>
    public required Vec2[] CornerUvs { get; init; }

    /// <summary>Per input face: its index in <see cref="Islands"/>, or -1 if it was not selected.</summary>
    public required int[] FaceIslands { get; init; }

    /// <summary>Per input corner: whether the run cut the edge to the next corner, though it is no seam.</summary>
    public required bool[] CornerCuts { get; init; }

    public required IslandReport[] Islands { get; init; }

    /// <summary>Vertices to add. They are numbered on from the input's last vertex.</summary>
    public required AddedVertex[] AddedVertices { get; init; }

    /// <summary>
    /// The triangles that replace each unwrapped face that touches an added vertex, grouped by face.
    /// A face that was not unwrapped only gains the vertices on its edges.
    /// </summary>
    public required RefinedTriangle[] RefinedTriangles { get; init; }

    public required Notice[] Notices { get; init; }

    /// <summary>With <see cref="UnwrapOptions.KeepMetric"/>: one per island that was solved.</summary>
    public IslandMetric[] Metrics { get; init; } = [];
}

/// <summary>An island's optimized metric, in scene units, with the paper's measures against the input.</summary>
/// <param name="Face">One of its input faces.</param>
/// <param name="TriangleVertices">
/// Three input vertices per Delaunay triangle. An island with a border is doubled across it first, so a triangle can
/// reach into the mirror half, where vertex v is written as -2 - v. The centre of a filled hole is -1.
/// </param>
/// <param name="TriangleLengths">Three per triangle: the side from each vertex to the next.</param>
/// <param name="Vertices">Input vertices. One on a seam stands once for each of its sides.</param>
/// <param name="ScaleFactors">Per entry of <paramref name="Vertices"/>: the best-fit logarithmic scale factor.</param>
/// <param name="EdgeVertices">Two input vertices per edge of the input's triangles.</param>
/// <param name="ScaleResiduals">Per edge: the change of λ that the scale factors leave unexplained.</param>
/// <param name="EdgeStretches">Per edge: the larger of ℓ / ℓ⁰ and ℓ⁰ / ℓ.</param>
public sealed record IslandMetric(
    int Face,
    int[] TriangleVertices,
    double[] TriangleLengths,
    int[] Vertices,
    double[] ScaleFactors,
    int[] EdgeVertices,
    double[] ScaleResiduals,
    double[] EdgeStretches);

public enum IslandStatus
{
    Unwrapped,

    /// <summary>The island keeps its old UVs, and a notice says why.</summary>
    Failed,
}

/// <param name="Face">One of its input faces.</param>
/// <param name="FlippedFaces">Faces with a triangle that is inverted or collapsed in the stored UVs.</param>
/// <param name="Area">Its surface in scene units.</param>
/// <param name="Distortion">The area mean of the symmetric Dirichlet energy minus 4, at the best scale.</param>
/// <param name="AngleError">The largest miss of a prescribed angle in radians, before rounding the UVs.</param>
public readonly record struct IslandReport(
    IslandStatus Status, int Face, int Triangles, int FlippedFaces, double Area, double Distortion, double AngleError);

/// <summary>A point at <paramref name="Share"/> of the way between two input vertices.</summary>
/// <param name="Face">A face that has the two as the ends of an edge, or of a diagonal between its triangles.</param>
public readonly record struct AddedVertex(int From, int To, double Share, int Face);

public readonly record struct RefinedCorner(int Vertex, Vec2 Uv);

/// <summary>A piece of an input triangle, wound like its face.</summary>
public readonly record struct RefinedTriangle(
    int Face, int InputTriangle, RefinedCorner A, RefinedCorner B, RefinedCorner C);

public enum Severity
{
    Info,
    Warning,
}

/// <summary>Something the artist should know, written to follow an object's name and a colon.</summary>
/// <param name="Face">An input face of the part that it is about, or -1.</param>
public readonly record struct Notice(Severity Severity, string Text, int Face);
