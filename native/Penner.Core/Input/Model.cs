using Penner.Core.Reporting;

namespace Penner.Core.Input;

/// <summary>The input of one run, checked, welded and parted into islands.</summary>
/// <param name="Welded">Per vertex: the one that stands for all in its place. Null without welding.</param>
public sealed record Model(MeshInput Input, Island[] Islands, int[]? Welded)
{
    /// <summary>The side of a square with the model's area.</summary>
    public double Size { get; } = Math.Sqrt(Islands.Sum(island => island.Shape.Area));

    /// <summary>Islands that were selected but not touched. They keep their UVs.</summary>
    public Island[] Staying { get; init; } = [];

    /// <param name="inPlace">The islands are those of the old UVs, pinned where they meet unselected faces.</param>
    /// <exception cref="UnwrapException">The input is unsound.</exception>
    public static Model Read(MeshInput input, bool weld, bool splitAtSeams, NoticeBoard notices, bool inPlace = false)
    {
        InputCheck.Validate(input);
        var welded = weld ? Welding.Representatives(input) : null;
        input = welded is null ? input : Welding.ShareMarks(input, welded);
        input = inPlace ? SelectionRim.Hold(input, welded) : input;
        var finder = new IslandFinder(input, splitAtSeams, welded);
        if (finder.PartsWindings)
        {
            notices.Inform("cut between faces whose normals disagree. Recalculate the normals for fewer cuts.");
        }

        finder.OneSided.ForEach(face => notices.Warn(
            "an island has only one side, like a Möbius strip, and was cut across.", face));
        finder.MixedWinding.ForEach(face => notices.Warn(
            "an island has mixed winding, so the texture is mirrored on some faces. Recalculate its normals.", face));
        return new Model(input, finder.Islands, welded);
    }

    /// <summary>Only the islands with a <see cref="CornerMarks.Touched"/> corner, if there are any.</summary>
    /// <param name="acrossSeams">And all that seams tie to them.</param>
    public Model Touched(bool acrossSeams)
    {
        bool IsTouched(Island island) => island.Sources.Any(source => Input.Has(source.Corner, CornerMarks.Touched));
        if (!Array.Exists(Input.CornerMarks, own => (own & CornerMarks.Touched) != 0) || !Islands.Any(IsTouched))
        {
            return this;
        }

        var parts = acrossSeams ? new IslandFinder(Input, splitAtSeams: false, Welded).Islands : Islands;
        var input = Input.Selecting(parts.Where(IsTouched));
        var islands = Islands.ToLookup(island => input.IsSelected(island.Face), island => island.In(input));
        return new Model(input, [.. islands[true]], Welded) { Staying = [.. islands[false]] };
    }
}
