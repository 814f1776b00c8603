using Penner.Core.Input;
using Penner.Core.Mapping;
using Penner.Core.Metric;
using Penner.Core.Polishing;
using Penner.Core.Reporting;
using Penner.Core.Topology;

namespace Penner.Core.Flattening;

/// <summary>
/// Bends a solved map until a similarity takes its pinned points to their old UVs. A fixed outline is all pins.
/// The points are pulled there without a flip if they can be, and else put there and the rest untangled.
/// </summary>
public sealed class PinFitter
{
    // Pins are single-precision numbers, so no map meets three of them more closely.
    private const double StoredPrecision = 3e-7;

    // Two corners of a vertex that lie farther apart in UV are meant to.
    private const double SamePlace = 1e-5;

    // Pins count as mirrored if that leaves this much less of a miss, and wins by this share of their spread.
    private const double FarBetter = 4;
    private const double ClearLead = 0.01;

    private readonly MappedIsland mapped;
    private readonly Island island;
    private readonly NoticeBoard notices;
    private readonly CancellationToken cancel;
    private readonly bool isFixed;
    private readonly Dictionary<int, Vec2> places;

    // A copy, which is bent in place.
    private readonly SurfaceMap map;

    private PinFitter(MappedIsland mapped, NoticeBoard notices, CancellationToken cancel)
    {
        (this.mapped, island, this.notices, this.cancel) = (mapped, mapped.Island, notices, cancel);
        (map, isFixed) = (mapped.Map.Copy(), mapped.Rules.KeepsOutline);
        places = FindPins();
    }

    /// <exception cref="SolverException">A fixed outline cannot be kept.</exception>
    public static (SurfaceMap Map, Pins Pins) Fit(MappedIsland mapped, NoticeBoard notices, CancellationToken cancel)
    {
        var fitter = new PinFitter(mapped, notices, cancel);
        var areMirrored = mapped.Rules.FollowsOldUvs ? fitter.OldOutlineArea() < 0 : fitter.ArePinsMirrored();
        var pins = new Pins(fitter.places, areMirrored);
        if (pins.Count >= 2)
        {
            fitter.Meet(pins);
        }

        return (fitter.map, pins);
    }

    private bool ArePinsMirrored()
    {
        if (places.Count < 2)
        {
            return false;
        }

        var (plain, mirrored) = (Pairs(mirror: false), Pairs(mirror: true));
        var centre = Similarity.Fit(plain.ConvertAll(pair => (default(Vec2), pair.To))).Shift;
        var lead = ClearLead * new Similarity(default, centre).Miss(plain);
        return Similarity.Fit(mirrored).Miss(mirrored) + lead < Similarity.Fit(plain).Miss(plain) / FarBetter;
    }

    private void Meet(Pins pins)
    {
        if (pins.AreMirrored && !mapped.Rules.StaysInPlace)
        {
            notices.Warn(
                "the pinned UVs of an island run the other way round, so all of it is flipped like a mirror image.",
                island.Face);
        }

        var pairs = Pairs(pins.AreMirrored);
        var fit = Similarity.Fit(pairs);
        if (fit.Factor != default && fit.Miss(pairs) > pairs.Count * StoredPrecision * StoredPrecision)
        {
            var texels = new TexelSpace(mapped.Rules.Aspect, pins.AreMirrored);
            Bend(uv => fit.Undo(texels.FromUv(uv)));
        }

        if (fit.Factor == default || map.ToUvMesh().CountInverted() > 0)
        {
            if (isFixed)
            {
                throw new SolverException("no map without flips was found inside its fixed outline");
            }

            notices.Warn(
                mapped.Rules.StaysInPlace
                    ? "the UVs that stay around the selection allow no map without flips. Select more faces."
                    : "the pins of an island allow no map without flips. They are kept; move or clear some.",
                island.Face);
        }
    }

    private Dictionary<int, Vec2> FindPins()
    {
        var (input, pins) = (island.Input, new Dictionary<int, Vec2>());
        if (mapped.Rules.StaysInPlace && (input.CornerUvs.Length == 0 || !(Math.Abs(OldOutlineArea()) > 0)))
        {
            throw new SolverException("it has no UVs to relax in place. Unwrap it first");
        }

        if (input.CornerUvs.Length == 0)
        {
            return isFixed ? throw new SolverException("it has no UV outline yet to keep fixed") : pins;
        }

        var onBorder = isFixed ? map.Opened.BorderVertices() : null;
        for (var h = 0; h < island.Sources.Length; h++)
        {
            var (point, corner) = (map.Opened.Origin[h], island.Sources[h].Corner);
            if (onBorder?[point] == true || input.Has(corner, CornerMarks.Pinned))
            {
                var uv = input.CornerUvs[corner];
                if (!uv.IsFinite)
                {
                    throw new SolverException("a UV that is to stay is NaN or infinite");
                }

                if (!pins.TryAdd(point, uv) && (pins[point] - uv).Length > SamePlace)
                {
                    if (isFixed)
                    {
                        throw new SolverException("its present UV outline does not follow its seams");
                    }

                    notices.Warn(
                        "a vertex is pinned at two places with no seam between them. Both are kept.", island.Face);
                }
            }
        }

        return pins;
    }

    private Vec2 OldUv(int h) => island.Input.CornerUvs[island.Sources[h].Corner];

    private double OldOutlineArea() => Enumerable.Range(0, map.Opened.HalfedgeCount).Where(h => map.Opened.Twin[h] < 0)
        .Sum(h => OldUv(h).Cross(OldUv(Triangulation.Next(h))));

    private List<(Vec2 From, Vec2 To)> Pairs(bool mirror)
    {
        var texels = new TexelSpace(mapped.Rules.Aspect, mirror);
        return [.. places.Select(pin => (map.Uvs[pin.Key], texels.FromUv(pin.Value)))];
    }

    /// <param name="toMap">From UV space to the map's.</param>
    private void Bend(Func<Vec2, Vec2> toMap)
    {
        var (mesh, goals) = (map.ToUvMesh(), places.ToDictionary(pin => pin.Key, pin => toMap(pin.Value)));
        var shaped = mapped.Rules.LowersDistortion || mesh.CountInverted() > 0 ? mesh : mesh.AtRest();
        var own = MapConstraints.Of(mapped.Plan, map);
        var locked = MapConstraints.Locks(mapped.Plan, map) ?? new bool[mesh.Uvs.Length];
        Vec2[] free = [.. mesh.Uvs];
        Vec2[] Pulled()
        {
            var unit = island.Shape.Lengths.Average();
            var pulls = goals.SelectMany(goal => UvConstraint.Placed(goal.Key, goal.Value, unit));
            Polish(shaped, [.. own, .. pulls], null);
            return [.. mesh.Uvs];
        }

        // Where the pull got stuck it has crushed faces, and the unbent map is the better start.
        foreach (var start in (Vec2[][])[SoundOldMap(toMap) ?? Pulled(), free])
        {
            start.CopyTo(mesh.Uvs, 0);
            foreach (var (point, goal) in goals)
            {
                (mesh.Uvs[point], locked[point]) = (goal, true);
            }

            if (new Untangler(mesh, locked, cancel).Run())
            {
                break;
            }
        }

        // The pins decide the size of the map, so the surface is measured at the size that suits them best.
        var scale = shaped.Distortion().Scale;
        var pinned = locked.Select((_, point) => goals.ContainsKey(point)).ToArray();
        Polish(shaped with { Rest = Array.ConvertAll(shaped.Rest, corner => corner / scale) }, own, pinned);
    }

    /// <summary>The old UVs of an island that is relaxed in place, if they have no flip. They meet its pins.</summary>
    private Vec2[]? SoundOldMap(Func<Vec2, Vec2> toMap)
    {
        if (!mapped.Rules.StaysInPlace)
        {
            return null;
        }

        var old = map.ToUvMesh() with { Uvs = new Vec2[map.Uvs.Length] };
        for (var h = 0; h < map.Opened.HalfedgeCount; h++)
        {
            old.Uvs[map.Opened.Origin[h]] = toMap(OldUv(h));
        }

        return old.CountInverted() == 0 ? old.Uvs : null;
    }

    private void Polish(UvMesh mesh, List<UvConstraint> constraints, bool[]? locked)
    {
        var upright = mesh.Upright();
        if (upright.Count > 0)
        {
            var weights = Polisher.AreaWeights(upright, island.Importance);
            new Polisher(upright, weights, cancel) { Locked = locked }.Run(constraints);
        }
    }
}
