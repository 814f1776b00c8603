using Penner.Core.Mapping;
using Penner.Core.Polishing;
using Penner.Core.Topology;

namespace Penner.Core.Unwrapping;

/// <summary>
/// Polishes islands that matched seams tie together, as one map. Where the objective is not the least distortion,
/// it only makes the least change that meets the constraints which the metric could not hold.
/// </summary>
public sealed class GroupPolisher(
    SolvedIsland[] islands, UnwrapOptions options, NoticeBoard notices, CancellationToken cancel)
{
    private const int CoarseningRounds = 4;

    /// <summary>The solved islands, in the groups that have to be polished together.</summary>
    public static SolvedIsland[][] Groups(SolvedIsland[] all, Seams seams)
    {
        var solved = Array.FindAll(all, island => island.Map is not null);
        var sets = new DisjointSets(solved.Length);
        foreach (var (one, other) in seams == Seams.Matched ? SeamSides(solved) : [])
        {
            sets.Join(one.Island, other.Island);
        }

        var groups = solved.Index().GroupBy(entry => sets.Find(entry.Index), entry => entry.Item);
        return [.. groups.Select(group => group.ToArray())];
    }

    public void Run()
    {
        foreach (var island in islands.Where(_ => options.LowersDistortion))
        {
            var map = island.Map!;

            // A hard map starts too small. While all of it grows, no part is squeezed to let another grow.
            var (distortion, scale) = map.ToUvMesh().Distortion();
            var factor = double.IsFinite(distortion) ? scale * Math.Pow(Math.Max(1, distortion / 2), -0.3) : 1;
            map.Transform(new Vec2(factor, 0));
            if (islands.Length == 1 && !options.HoldsLengths && HoleGuard.IsNeeded(island, distortion))
            {
                new HoleGuard(island, cancel).Polish();
                return;
            }
        }

        var violation = Polish();
        for (var round = 0; round < CoarseningRounds && options.LowersDistortion && islands.Sum(Simplify) > 0; round++)
        {
            violation = Polish();
        }

        if (violation > Polisher.Met)
        {
            notices.Warn(
                "the lengths and corners asked of an island allow no map without flips. "
                    + $"They are off by up to {violation:P1}.",
                islands[0].Island.Face);
        }
    }

    /// <summary>Both sides of each seam between the islands, or within one.</summary>
    private static IEnumerable<((int Island, int Halfedge) One, (int Island, int Halfedge) Other)> SeamSides(
        SolvedIsland[] islands)
    {
        var waiting = new Dictionary<int, (int, int)>();
        foreach (var (index, solved) in islands.Index())
        {
            foreach (var h in MapConstraints.MeasurableBorder(solved.Island))
            {
                if (waiting.Remove(solved.Island.Sources[h].Opposite, out var other))
                {
                    yield return ((index, h), other);
                }
                else if (solved.Island.Sources[h].Opposite >= 0)
                {
                    waiting[solved.Island.Sources[h].Side] = (index, h);
                }
            }
        }
    }

    /// <summary>A smoother map may need fewer added vertices, or may now let its flipped faces turn over.</summary>
    private int Simplify(SolvedIsland island)
    {
        var (map, mesh) = (island.Map!, island.Map!.ToUvMesh());
        var inverted = mesh.CountInverted();
        if (inverted == 0)
        {
            return Coarsening.RemoveNeedlessSplits(map, cancel);
        }

        new Untangler(mesh, MapConstraints.Locks(island.Plan!, map), cancel).Run();
        return inverted - mesh.CountInverted();
    }

    private double Polish()
    {
        var joint = new JointMap(islands);
        var constraints = Constraints(joint);
        var violation = new ConstraintForces(constraints, joint.Mesh.Uvs).Violation(joint.Mesh.Uvs);
        var isFinal = !options.LowersDistortion || islands.All(island => island.IsPolished);
        if (isFinal && violation < 1e-7)
        {
            return violation;
        }

        var upright = joint.Mesh.Upright();
        if (upright.Count > 0)
        {
            var weights = Polisher.AreaWeights(upright, joint.Importance);
            var shaped = options.LowersDistortion ? upright : upright.AtRest();
            violation = new Polisher(shaped, weights, cancel).Run(constraints);
            joint.WriteBack();
        }

        return violation;
    }

    private List<UvConstraint> Constraints(JointMap joint)
    {
        var constraints = new List<UvConstraint>();
        foreach (var (index, solved) in islands.Index())
        {
            var (plan, map) = (solved.Plan!, solved.Map!);
            var own = MapConstraints.Of(plan, map)
                .Concat(options.Boundary == Boundary.Lengths ? MapConstraints.BorderLengths(solved.Island, map) : []);
            var (offset, scale) = (joint.FirstPoint(index), joint.Scale(index));
            constraints.AddRange(own.Select(constraint => constraint.Moved(offset, scale)));
        }

        UvEdge Chord((int Island, int Halfedge) side) =>
            MapConstraints.Chord(islands[side.Island].Map!, side.Halfedge).Shifted(joint.FirstPoint(side.Island));

        // Sides that keep their own lengths match already.
        var needsMatching = options.Seams == Seams.Matched && options.Boundary != Boundary.Lengths;
        foreach (var (one, other) in needsMatching ? SeamSides(islands) : [])
        {
            var island = islands[one.Island].Island;
            var length = joint.Scale(one.Island) * island.Shape.Lengths[island.Mesh.Edge[one.Halfedge]];
            constraints.Add(new UvConstraint(ConstraintKind.Length, Chord(one), Chord(other), 0, length));
        }

        return constraints;
    }
}
