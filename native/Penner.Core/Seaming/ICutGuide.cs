using Penner.Core.Input;

namespace Penner.Core.Seaming;

/// <summary>What is known of a model that a piece of it cannot see.</summary>
internal interface ICutGuide
{
    /// <summary>
    /// Per plane of which the part is its own image: each edge's image, and each vertex on the plane.
    /// </summary>
    (int[] Edges, bool[] IsOnMiddle)[] Planes(Island part);

    /// <summary>A factor on the cost of a cut along the halfedge.</summary>
    double Reluctance(Island part, int h);
}
