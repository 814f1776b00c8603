using Penner.Core.Seaming;

namespace Penner.Core.Charting;

/// <summary>Makes one piece of the two at a seam. Most seams are to stay, so cheap estimates come first.</summary>
internal sealed class SeamCloser(
    SeamGuide guide,
    OpenSeams open,
    AtlasCost cost,
    PanelOpener opener,
    Straightener straightener,
    (double Distortion, double Stretch) limits,
    CancellationToken cancel)
{
    // Of the smaller perimeter. A piece that hangs by less is an island of its own to any eye.
    private const double Thread = 0.04;

    // In radians: an overlap of two corners that relaxing may still open.
    private const double ShallowOverlap = 0.05;

    // With a gap under this, the joined border is known well enough to be priced, up to this share of the seam's cost.
    private const double NearFit = 0.05;
    private const double NearFitDoubt = 0.3;

    // Of the square of the strain: the least distortion that bending a strip has been seen to take.
    private const double LeastBending = 0.3;

    // A piece of more faces is relaxed only near the seam, if that is less than this share of it.
    private const int LargePiece = 200;
    private const double LocalShare = 0.4;

    // It is mapped anew only if the seam costs this much per share of the model's faces, which bounds the time, and if
    // its predicted distortion is not much over the limit.
    private const double EffortPrice = 0.01;
    private const double PredictionDoubt = 1.2;

    // A mirror image may pass the limits by this factor, since its diagonals can differ.
    private const double MirrorLeeway = 1.15;

    // Pieces that are at a limit may pass it by this factor when they are joined.
    private const double Leeway = 1.015;

    // A seam that had to be relaxed in vain would fail again, until one of its pieces has grown by this factor.
    private const double Grown = 1.3;

    // By a seam's lowest halfedge and its number of edges: the areas of its pieces when it was last tried.
    private readonly Dictionary<(int, int), (double Smaller, double Larger)> tried = [];

    /// <summary>Null if the joined piece would cost more than the two, overlap itself, or stretch too much.</summary>
    public PricedPiece? CloseIfItPays(Seam seam)
    {
        var length = seam.Edges.Sum(h => open[h].Stroke.Side.Length);
        var isThread = length < Thread * Math.Min(seam.One.Perimeter, seam.Other.Perimeter);
        if (!seam.IsDart && (isThread || OverlapsAtAnEnd(seam)))
        {
            return null;
        }

        var (fit, now) = (new SeamFit(seam, open, guide.Surface.Twin), seam.Pieces.Sum(piece => piece.Cost));
        var saving = cost.OfSeam(seam.Edges.Sum(guide.Price));
        if (!fit.IsRigid && (!MayBend(seam) || BendingCost(seam, length) > saving))
        {
            return null;
        }

        if (fit.IsRigid || (fit.Gap < NearFit && !seam.IsDart))
        {
            var stretch = seam.Pieces.Sum(piece => cost.OfStretch(piece.Area, piece.Flat.Distortion));
            if (fit.Border() is not { Length: > 2 } border
                || cost.Of(BorderShape.Of(border)) + stretch > now + (fit.IsRigid ? 0 : NearFitDoubt * saving))
            {
                return null;
            }
        }

        var name = (seam.Edges.Min(h => Math.Min(h, guide.Surface.Twin[h])), seam.Edges.Length);
        var (smaller, larger) = (seam.Pieces.Min(piece => piece.Area), seam.Pieces.Max(piece => piece.Area));
        if (!fit.IsRigid && tried.TryGetValue(name, out var then)
            && smaller < Grown * then.Smaller && larger < Grown * then.Larger)
        {
            return null;
        }

        tried[name] = (smaller, larger);
        return Close(seam, fit, leeway: 1) is { } joined && joined.Cost < now ? joined : null;
    }

    /// <summary>For the mirror image of a seam that paid.</summary>
    public PricedPiece? Close(Seam seam) => Close(seam, new SeamFit(seam, open, guide.Surface.Twin), MirrorLeeway);

    private PricedPiece? Close(Seam seam, SeamFit fit, double leeway)
    {
        cancel.ThrowIfCancellationRequested();
        var distortion = leeway * Math.Max(limits.Distortion, Leeway * PricedPiece.Distortion(seam.Pieces));
        var stretch = leeway * Math.Max(limits.Stretch, Leeway * seam.Pieces.Max(piece => piece.Flat.WorstStretch()));
        if (Relax(seam, fit, distortion) is not { } joined
            || joined.Distortion > distortion || joined.WorstStretch() > stretch || joined.Overlapping.Count > 0)
        {
            return null;
        }

        return fit.IsRigid || !joined.IsRelaxed ? cost.Price(joined) : straightener.Squared(cost.Price(joined));
    }

    private FlatPiece? Relax(Seam seam, SeamFit fit, double limit)
    {
        var glued = fit.Glued(guide);
        var island = glued.Island;
        if (!island.CanLieFlat)
        {
            return null;
        }

        var (isSound, isLarge) = (glued.Map.CountInverted() == 0, island.Mesh.FaceCount > LargePiece);
        if (isSound && (fit.IsRigid || glued.Overlapping.Count > 0))
        {
            return glued;
        }

        if (isLarge && fit.FacesNear(glued) is var near && near.Length < LocalShare * island.Mesh.FaceCount)
        {
            return glued.RelaxedIn(near, cancel);
        }

        if (isSound && glued.Distortion < 1)
        {
            return glued.Relaxed(cancel);
        }

        var effort = EffortPrice * island.Mesh.FaceCount / guide.Surface.Faces.Length;
        var isPromising = !isLarge || (cost.OfSeam(seam.Edges.Sum(guide.Price)) > effort
            && AutoSeams.Predict(island, cancel) < PredictionDoubt * limit);
        return isPromising ? opener.Flatten(island) : null;
    }

    /// <summary>The two corners that meet there add up to more than a full turn.</summary>
    private bool OverlapsAtAnEnd(Seam seam)
    {
        var edges = seam.Edges.Concat(seam.Edges.Select(h => guide.Surface.Twin[h])).ToHashSet();
        return edges.Any(h => !edges.Contains(open[h].Next) && open.Parting(h) < -ShallowOverlap);
    }

    /// <summary>A crease is a good seam, and not worth bending a flat face for.</summary>
    private bool MayBend(Seam seam) =>
        seam.Edges.Sum(h => guide.Surface.Side(h).Length * (guide.Surface.Bends[h] - ModelSurface.CreaseBend)) < 0
        || seam.Pieces.All(straightener.MayBend);

    /// <summary>A low estimate: the narrower piece is a strip that has to bend by all the angles of parting.</summary>
    private double BendingCost(Seam seam, double length)
    {
        var (twin, edges) = (guide.Surface.Twin, seam.Edges.ToHashSet());
        var turning = seam.Edges.Where(h => edges.Contains(open[h].Next) || open[h].Next == twin[h])
            .Concat(seam.Edges.Where(h => open.Facing(h).Next == h).Select(h => twin[h]))
            .Sum(open.Parting);
        var width = Math.Min(length, seam.Pieces.Min(piece => 2 * piece.Area / piece.Perimeter));
        var strain = turning * width / length;
        return cost.OfStretch(length * width, LeastBending * strain * strain);
    }
}
