using Penner.Core.Flattening;
using Penner.Core.Metric;
using Penner.Core.Planning;
using Penner.Core.Polishing;
using Penner.Core.Reporting;
using Penner.Core.Seaming;
using Penner.Core.Threading;
using static Penner.Core.Topology.Triangulation;

namespace Penner.Core.Charting;

/// <summary>Spends a little stretch on straight borders, which pack well and show no stairs.</summary>
internal sealed class Straightener(SeamGuide guide, AtlasCost cost, AtlasRules rules, CancellationToken cancel)
{
    // What rounding leaves of the distortion of a piece that unrolls.
    private const double Exact = 1e-7;

    // In radians. A border that turns by less at a vertex is a curve, and one that turns by less in all is straight.
    private const double LeastCorner = 0.8;
    private const double Straight = 0.05;

    // In radians: how far from the grain the sides may be that are drawn onto it, in a bold and a cautious try.
    private const double BoldReach = 0.2;
    private const double CautiousReach = 0.08;
    private const double Level = 0.01;

    // Of the border. With fewer sides near it, a piece has no grain.
    private const double LeastGrain = 0.35;

    // The edges of a finer piece are a few texels long, and holding them takes more time and memory than all else.
    private const int MostFacesToSnap = 250_000;

    // A piece that is at a limit already may pass it by this factor.
    private const double Leeway = 1.05;

    // A flat rim is the one flat face that is bent: if its sides turn this much, and it takes this share of the limit.
    private const double RimTurning = Math.PI;
    private const double RimShare = 0.4;

    private static readonly IslandRules Squaring = new() { MayAddVertices = false, MayBalanceCones = false };

    /// <summary>A flat face is never bent, unless the piece that it is in is bent already.</summary>
    public bool MayBend(PricedPiece piece) =>
        piece.Flat.Distortion > Exact || !piece.Flat.Island.Sources.Any(side => guide.Panels.IsFlatFace(side.Triangle));

    /// <summary>The piece with its curved sides straight and its corners right, if that costs less.</summary>
    public PricedPiece Squared(PricedPiece piece) =>
        FindCorners(piece.Flat, MayBend(piece)) is { } marks ? Cheapest(piece, Square(piece.Flat, marks)) : piece;

    /// <summary>The piece with the sides that nearly follow its grain drawn onto it, if that costs less.</summary>
    public PricedPiece Snapped(PricedPiece piece) => MayBend(piece) && piece.Flat.Map.Count <= MostFacesToSnap
        ? Cheapest(piece, Workers.Map([BoldReach, CautiousReach], _ => 0, reach => Snap(piece, reach)))
        : piece;

    private PricedPiece Cheapest(PricedPiece piece, params FlatPiece?[] others)
    {
        bool IsAllowed(FlatPiece other) => KeepsDistortion(piece, other)
            && other.WorstStretch() <= Leeway * Math.Max(rules.NoticedStretch, piece.Flat.WorstStretch())
            && other.Overlapping.Count == 0;
        return others.OfType<FlatPiece>().Where(IsAllowed).Select(cost.Price)
            .Aggregate(piece, (best, other) => other.Cost < best.Cost ? other : best);
    }

    private bool KeepsDistortion(PricedPiece piece, FlatPiece other) =>
        other.Distortion <= Math.Max(rules.MaxDistortion, Leeway * piece.Flat.Distortion);

    /// <summary>Per vertex: its angle in a polygon of right angles that is near the outline. Null if none is.</summary>
    private double[]? FindCorners(FlatPiece piece, bool mayBend)
    {
        var (outline, marks) = (piece.Outline(), new double[piece.Map.Uvs.Length]);
        var (quarters, bending, curving, length) = (0, 0.0, 0.0, 0.0);
        foreach (var (before, h) in outline.Prepend(outline[^1]).Zip(outline))
        {
            var turn = piece.Side(before).AngleTo(piece.Side(h));
            var quarter = Math.Abs(turn) < LeastCorner ? 0 : Math.Sign(turn);
            if (quarter == 0 && before / 3 == h / 3)
            {
                // Two sides of one triangle cannot lie on one line.
                return null;
            }

            marks[piece.Island.Mesh.Origin[h]] = quarter == 0 ? 0 : Math.PI - (quarter * Math.PI / 2);
            quarters += quarter;
            bending += Math.Abs(turn - (quarter * Math.PI / 2));
            curving += quarter == 0 ? Math.Abs(turn) : 0;
            length += piece.Side(h).Length;
        }

        // A strip of this curvature and width, made straight, has a third of this strain's square as its distortion.
        var strain = bending / length * (2 / length);
        var allowed = rules.MaxDistortion * (mayBend ? 1 : curving > RimTurning ? RimShare : 0);
        return quarters == 4 && bending > Straight && strain * strain / 3 < allowed ? marks : null;
    }

    private FlatPiece? Square(FlatPiece piece, double[] marks)
    {
        try
        {
            var (unheard, monitor) = (new NoticeBoard(), new RunMonitor(cancel));
            var plan = new FlatteningPlan(piece.Island, marks, straightBorder: true, mayBalance: false);
            var mapped = new IslandMapper(unheard, monitor, blends: null).Map(plan, Squaring);
            return FlatPiece.Of(piece.Island, GroupPolisher.Polish([mapped], unheard, cancel)[0].Map, guide);
        }
        catch (Exception error) when (error is SolverException or UnwrapException)
        {
            return null;
        }
    }

    private FlatPiece? Snap(PricedPiece piece, double reach)
    {
        var (flat, mesh, grain) = (piece.Flat, piece.Flat.Island.Mesh, Grain.Of(piece.Border, reach).Axis);
        double Slant(int h) => Math.IEEERemainder(grain.AngleTo(flat.Side(h)), Math.PI / 2);
        bool WouldCollapse(int h) => (mesh.Twin[Next(h)] < 0 || mesh.Twin[Previous(h)] < 0)
            && Math.Min(flat.Island.Shape.Angle(h), flat.Island.Shape.Angle(Next(h))) < 2 * reach;
        var sides = Array.FindAll(piece.Halfedges, h => Math.Abs(Slant(h)) < reach && !WouldCollapse(h));
        if (piece.Size * sides.Sum(h => flat.Side(h).Length) < LeastGrain * piece.Perimeter
            || sides.All(h => Math.Abs(Slant(h)) < Level))
        {
            return null;
        }

        var map = flat.Map with { Uvs = [.. flat.Map.Uvs] };
        UvConstraint OnGrain(int h) => UvConstraint.Component(
            new UvEdge(mesh.Origin[h], mesh.Tip(h)),
            Vec2.FromAngle(flat.Side(h).Angle - Slant(h)).Perpendicular,
            0,
            flat.Side(h).Length);
        var (weights, held) = (Polisher.AreaWeights(map, flat.Island.Importance), Array.ConvertAll(sides, OnGrain));
        new Polisher(map, weights, cancel) { Tolerance = 0.02, StepLimit = 10 }.Run(held);
        var snapped = flat.Moved(map.Uvs, isRelaxed: true);

        // Limiting adds distortion, so it cannot make a try pay.
        var limiter = new StretchLimiter(rules.NoticedStretch, cancel);
        return map.CountInverted() == 0 && KeepsDistortion(piece, snapped) && cost.Price(snapped).Cost < piece.Cost
            ? limiter.Steps(snapped, held).LastOrDefault(snapped).WithoutOverlap(cancel)
            : null;
    }
}
