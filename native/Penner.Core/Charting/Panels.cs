using Penner.Core.Input;
using Penner.Core.Topology;

namespace Penner.Core.Charting;

/// <summary>
/// A model as an artist sees it: flat faces, cylinders, the bevels between them, and smooth skins. A facet is a set of
/// coplanar triangles. The facets of one curved panel are of like size, where a bevel's are far smaller than its faces.
/// </summary>
internal sealed class Panels
{
    // What rounding leaves of a bend between faces that were made coplanar.
    private const double NoBend = 0.15 * Math.PI / 180;

    // A part is hard if this share of it lies in exact planes. Any other is a skin.
    private const double HardShare = 0.5;

    // The ratio of two facets' areas, beside a round number so that rounding decides nothing.
    private const double LikeSize = 3.1;

    // A coarse skin bends a lot at every edge.
    private const double SkinCrease = 70.5 * Math.PI / 180;

    // Of its part's area. Less is no feature of its own, unless creases set it off on a hard part.
    private const double HardCrumb = 1e-3;
    private const double SkinCrumb = 1e-2;
    private const int CrumbRounds = 6;

    // A crumb would bend a flat face, so that counts for less as its neighbour.
    private const double FlatHost = 0.3;

    private readonly ModelSurface surface;
    private readonly EdgeMirror mirror;
    private readonly DisjointSets panels;
    private readonly bool[] isHard;
    private readonly bool[] isFlatFace;
    private readonly int[] panelOf;

    /// <param name="partsWalls">No panel of a hard part is to be both wall and roof.</param>
    public Panels(ModelSurface surface, EdgeMirror mirror, bool partsWalls)
    {
        (this.surface, this.mirror, panels) = (surface, mirror, new DisjointSets(surface.Areas.Length));
        isHard = FindHardParts();
        JoinAcross(h => surface.IsDiagonal[h] || surface.Bends[h] < ModelSurface.FlatBend
            || (mirror.IsLopsided[h] && surface.Bends[h] < SkinCrease));

        var facets = Areas();
        bool IsWall(int face) => partsWalls && Walls.IsWall(surface.Normals[face]);
        bool AreAlike(int face, int other) => IsWall(face) == IsWall(other)
            && Math.Max(facets[face], facets[other]) < LikeSize * Math.Min(facets[face], facets[other]);
        JoinAcross(h => IsHard(h / 3)
            ? surface.Bends[h] < ModelSurface.CreaseBend && AreAlike(h / 3, surface.Neighbour(h))
            : surface.Bends[h] < SkinCrease);

        isFlatFace = [.. Areas().Select((area, face) => area > 0 && area == facets[face] && IsHard(face))];
        for (var round = 0; round < CrumbRounds; round++)
        {
            JoinCrumbs();
        }

        panelOf = panels.Label().Labels;
    }

    public bool IsHard(int face) => isHard[surface.PartOf[face]];

    /// <summary>The triangle lies in a plane that is a feature of its own, and no facet of something round.</summary>
    public bool IsFlatFace(int face) => isFlatFace[face];

    public Island[] Of(Island part)
    {
        int Panel(int h) => panelOf[part.Sources[h].Triangle];
        var mesh = part.Mesh;
        return part.Split(Array.ConvertAll(mesh.HalfedgeOf, h => mesh.Twin[h] >= 0 && Panel(h) != Panel(mesh.Twin[h])));
    }

    private bool[] FindHardParts()
    {
        var surplus = new double[surface.Parts.Length];
        foreach (var face in surface.Faces)
        {
            var isPlanar = Enumerable.Range(3 * face, 3).Any(h => surface.Twin[h] >= 0 && surface.Bends[h] < NoBend);
            surplus[surface.PartOf[face]] += surface.Areas[face] * ((isPlanar ? 1 : 0) - HardShare);
        }

        // Mirror images must be treated alike, whatever their diagonals.
        var hard = new bool[surplus.Length];
        foreach (var group in mirror.PartGroups.Where(group => group.Sum(part => surplus[part]) > 0))
        {
            Array.ForEach(group, part => hard[part] = true);
        }

        return hard;
    }

    private void JoinAcross(Predicate<int> joins) => Array.ForEach(Array.FindAll(surface.Edges, joins), Join);

    private void Join(int h)
    {
        panels.Join(h / 3, surface.Neighbour(h));
        if (mirror.Image(h) is var image and >= 0)
        {
            panels.Join(image / 3, surface.Neighbour(image));
        }
    }

    /// <summary>Per face: the area of its panel so far.</summary>
    private double[] Areas()
    {
        var areas = new double[surface.Areas.Length];
        Array.ForEach(surface.Faces, face => areas[panels.Find(face)] += surface.Areas[face]);
        return [.. areas.Select((_, face) => areas[panels.Find(face)])];
    }

    /// <summary>Each crumb joins the neighbour that it continues best, and its mirror image does the same.</summary>
    private void JoinCrumbs()
    {
        var (areas, before, joined) = (Areas(), panels.Label().Labels, new HashSet<int>());
        bool MayLeave(int h) => before[h / 3] != before[surface.Neighbour(h)]
            && areas[h / 3] < (IsHard(h / 3) ? HardCrumb : SkinCrumb) * PartArea(h / 3)
            && (!IsHard(h / 3) || surface.Bends[h] < ModelSurface.CreaseBend);
        double Merit(int h) =>
            surface.Side(h).Length * (isFlatFace[surface.Neighbour(h)] ? FlatHost : 1) / (0.5 + surface.Bends[h]);
        int[] exits = [.. surface.Edges.Where(MayLeave), .. surface.Edges.Select(h => surface.Twin[h]).Where(MayLeave)];
        foreach (var crumb in exits.GroupBy(h => before[h / 3]).Where(crumb => !joined.Contains(crumb.Key)))
        {
            var exit = crumb.GroupBy(h => before[surface.Neighbour(h)]).OrderBy(side => side.Sum(Merit)).Last().First();
            Join(exit);
            if (mirror.Image(exit) is var image and >= 0)
            {
                joined.UnionWith([before[image / 3], before[surface.Neighbour(image)]]);
            }
        }
    }

    private double PartArea(int face) => surface.Parts[surface.PartOf[face]].Shape.Area / surface.Size / surface.Size;
}
