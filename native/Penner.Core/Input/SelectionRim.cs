namespace Penner.Core.Input;

/// <summary>Where the selected faces hang together with the others, in the UVs from before the run.</summary>
public static class SelectionRim
{
    /// <summary>The input with seams where its UVs part, and pins where an unselected face shares a corner.</summary>
    /// <param name="welded">As <see cref="Welding.Representatives"/> gives them. Null without welding.</param>
    public static MeshInput Hold(MeshInput input, int[]? welded)
    {
        if (input.CornerUvs.Length == 0)
        {
            return input;
        }

        var (faceOf, parts) = (input.FaceOfCorners(), UvBorders.Find(input, welded));
        (int, Vec2) Point(int corner) =>
            (welded?[input.CornerVertices[corner]] ?? input.CornerVertices[corner], input.CornerUvs[corner]);
        var corners = Enumerable.Range(0, faceOf.Length);
        var staying = corners.Where(corner => !input.IsSelected(faceOf[corner])).Select(Point).ToHashSet();
        CornerMarks Marks(int corner) => (parts[corner] ? CornerMarks.Seam : 0)
            | (input.Has(corner, CornerMarks.Pinned) || staying.Contains(Point(corner)) ? CornerMarks.Pinned : 0);
        return input with { CornerMarks = [.. corners.Select(Marks)] };
    }

    /// <summary>A selected face that new UVs part from an unselected one where there is no seam, or null.</summary>
    public static int? TornFace(MeshInput input, int[]? welded, Vec2[] newUvs)
    {
        if (input.CornerUvs.Length == 0 || !input.FaceSelected.Contains(false))
        {
            return null;
        }

        var faceOf = input.FaceOfCorners();
        var sides = new SideMatcher(input with { FaceSelected = [] }, faceOf, welded);
        foreach (var (side, opposite) in sides.Opposite.Index())
        {
            if (opposite >= 0 && input.IsSelected(faceOf[side]) && !input.IsSelected(faceOf[opposite])
                && !input.Has(side, CornerMarks.Seam) && !input.Has(opposite, CornerMarks.Seam)
                && input.CornerUvs[side] != input.CornerUvs[input.NextCorner(faceOf[side], side)]
                && !sides.AreParted(side, input.CornerUvs) && sides.AreParted(side, newUvs))
            {
                return faceOf[side];
            }
        }

        return null;
    }
}
