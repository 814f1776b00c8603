using Penner.Core.Mapping;
using Penner.Core.Optimization;
using Penner.Core.Polishing;

namespace Penner.Core.Flattening;

/// <summary>
/// Polish of a much distorted island with holes. Left free, a hole turns inside out and lets one part of the map slide
/// over another, which lowers the distortion and ruins the texture. So the holes are first held open by light fans,
/// and then let go only for as long as that makes no overlap.
/// </summary>
public sealed class HoleGuard(MappedIsland mapped, CancellationToken cancel)
{
    // A milder island does not strain its holes enough to turn them.
    private const double HardStart = 3;
    private const double FanImportance = 0.02;

    // Of the island's area.
    private const double ToleratedOverlap = 0.01;
    private const int StepsPerCheck = 3;
    private const int Checks = 30;
    private const double Converged = 3e-3;

    private readonly UvMesh mesh = mapped.Map.ToUvMesh();

    public static bool IsNeeded(MappedIsland mapped, double startDistortion) =>
        startDistortion > HardStart && !mapped.IsPolished && mapped.Plan is { IsFree: true, Border.Holes.Count: > 0 }
        && mapped.Map.ToUvMesh().CountInverted() == 0;

    public void Polish()
    {
        // One inverted triangle in a fan would leave its hole a way out.
        var filled = Filled();
        filled = new Untangler(filled, null, cancel) { LargestRegion = 2000 }.Run() ? filled : Filled().Upright();
        double Importance(int face) => face < mesh.Count ? mapped.Island.Importance(face) : FanImportance;
        new Polisher(filled, Polisher.AreaWeights(filled, Importance), cancel).Run();
        filled.Uvs.AsSpan(0, mesh.Uvs.Length).CopyTo(mesh.Uvs);

        var free = new Polisher(mesh, Polisher.AreaWeights(mesh, Importance), cancel) { StepLimit = StepsPerCheck };
        var (limit, distortion) = (Overlap() + ToleratedOverlap, mesh.Distortion().Distortion);
        for (var check = 0; check < Checks; check++)
        {
            Vec2[] before = [.. mesh.Uvs];
            free.Run();
            if (Overlap() > limit)
            {
                before.CopyTo(mesh.Uvs, 0);
                return;
            }

            var lower = mesh.Distortion().Distortion;
            if (lower > (1 - Converged) * distortion)
            {
                return;
            }

            distortion = lower;
        }
    }

    /// <summary>The rest shape has an area of 1.</summary>
    private double Overlap() => Overlaps.Find(mesh.Uvs, mesh.Triangles).Sum(mesh.RestArea);

    /// <summary>The map with a point in the middle of each hole, and the plan's fans around them.</summary>
    private UvMesh Filled()
    {
        var (plan, own) = (mapped.Plan, mapped.Island.Mesh);
        var (surface, lengths) = (plan.Filled.Mesh, plan.Filled.Lengths);
        Vec2 Middle(int[] rim) => rim.Aggregate(default(Vec2), (sum, h) => sum + mesh.Uvs[own.Origin[h]]) / rim.Length;
        double Side(int face, int side) => lengths[surface.Edge[(3 * face) + side]];
        Vec2[] Fan(int face) => UvMesh.Fattened(Side(face, 0), Side(face, 1), Side(face, 2));
        return new UvMesh(
            [.. mesh.Uvs[..own.VertexCount], .. plan.Border.Holes.Select(Middle)],
            surface.Origin,
            [.. mesh.Rest, .. Enumerable.Range(own.FaceCount, surface.FaceCount - own.FaceCount).SelectMany(Fan)],
            [.. Enumerable.Range(0, surface.FaceCount)]);
    }
}
