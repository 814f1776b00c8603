namespace Penner.Core.Flattening;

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
