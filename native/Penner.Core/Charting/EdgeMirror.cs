using Penner.Core.Input;
using Penner.Core.Linear;
using Penner.Core.Topology;

namespace Penner.Core.Charting;

/// <summary>
/// Each edge's mirror image: across the model's plane, or else across its part's own. Only the vertices need to be
/// symmetric, and not quite all of them.
/// </summary>
internal sealed class EdgeMirror
{
    // A plane that mirrors this share of the vertices comes before any that does not.
    private const double WholeShare = 0.975;

    // As shares of the edges matched: one cut can run along a plane that has edges in it, and left and right win a tie.
    private const double MiddleBonus = 0.02;
    private const double SidesBonus = 0.001;

    private readonly ModelSurface surface;
    private readonly int[] images;

    /// <param name="findsImages">If not, no edge has one.</param>
    public EdgeMirror(ModelSurface surface, bool findsImages = true)
    {
        (this.surface, images) = (surface, Vectors.Filled(surface.Twin.Length, -1));
        IsLopsided = new bool[images.Length];
        var cuttable = Array.FindAll(surface.Edges, h => findsImages && !surface.IsDiagonal[h]);
        Match(surface.Parts, cuttable);
        foreach (var edges in cuttable.GroupBy(h => surface.PartOf[h / 3]))
        {
            if (surface.Parts.Length > 1 && edges.All(h => images[h] < 0))
            {
                Match([surface.Parts[edges.Key]], [.. edges]);
            }
        }

        var sets = new DisjointSets(surface.Parts.Length);
        foreach (var h in cuttable.Where(h => images[h] >= 0))
        {
            sets.Join(surface.PartOf[h / 3], surface.PartOf[images[h] / 3]);
        }

        PartGroups = [.. Enumerable.Range(0, surface.Parts.Length).GroupBy(sets.Find).Select(Enumerable.ToArray)];
    }

    /// <summary>Per halfedge: both its ends have images, which no edge joins.</summary>
    public bool[] IsLopsided { get; }

    /// <summary>The numbers of the parts, in the groups whose cuts depend on each other.</summary>
    public int[][] PartGroups { get; }

    /// <summary>The lower halfedge of the image, or -1.</summary>
    public int Image(int h) => images[h];

    private void Match(Island[] parts, int[] edges)
    {
        var (plane, found) = MirrorPlane.Of([.. parts.SelectMany(p => p.Positions).Distinct().Select(surface.InUnits)])
            .Where(_ => edges.Length > 0)
            .Select(plane => (Plane: plane, Images: plane.Images(surface, edges)))
            .OrderByDescending(entry => (entry.Plane.Share > WholeShare, Merit(edges, entry.Images, entry.Plane.Axis)))
            .FirstOrDefault();
        for (var i = 0; plane is not null && i < edges.Length; i++)
        {
            var (h, twin) = (edges[i], surface.Twin[edges[i]]);
            images[h] = images[twin] = found[i] >= 0 && found[found[i]] == i ? edges[found[i]] : -1;
            IsLopsided[h] = IsLopsided[twin] =
                found[i] < 0 && plane.HasImage(surface.Corners[h]) && plane.HasImage(surface.Corners[twin]);
        }
    }

    private double Merit(int[] edges, int[] found, Vec3 axis)
    {
        var (all, matched, hasMiddle) = (double.Epsilon, 0.0, false);
        foreach (var (i, h) in edges.Index().Where(edge => surface.Bends[edge.Item] > ModelSurface.FlatBend))
        {
            var side = surface.Side(h);
            (all, matched) = (all + side.Length, matched + (found[i] >= 0 ? side.Length : 0));
            hasMiddle |= found[i] == i && Math.Abs(side.Dot(axis)) < side.Length / 2;
        }

        return Math.Round(matched / all, 2) + (hasMiddle ? MiddleBonus : 0) + (SidesBonus * axis.X);
    }
}
