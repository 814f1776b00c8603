using Penner.Core.Polishing;
using Penner.Core.Seaming;

namespace Penner.Core.Charting;

/// <summary>
/// The least mean stretch leaves a few faces with far more. This spreads theirs, and that of painted faces, over their
/// neighbours, by polishing again with more weight on them.
/// </summary>
internal static class StretchLimiter
{
    private const int Rounds = 4;

    // A face's weight grows as this power of its excess, up to a limit per round.
    private const double GainPower = 5;
    private const double LargestGain = 30;

    // Weights only draw a face towards the goal, so one this near it has arrived.
    private const double NearEnough = 1.04;

    public static FlatPiece Apply(FlatPiece piece, double goal, UvConstraint[] held, CancellationToken cancel)
    {
        var weights = Polisher.AreaWeights(piece.Map, piece.Island.Importance);
        var isPainted = piece.Island.Input.VertexWeights.Length > 0;
        for (var round = 0; round < Rounds; round++)
        {
            if (piece.WorstStretch() < NearEnough * goal && !(isPainted && round == 0))
            {
                break;
            }

            var map = piece.Map with { Uvs = [.. piece.Map.Uvs] };
            for (var face = 0; face < map.Count; face++)
            {
                weights[face] *= Math.Clamp(Math.Pow(piece.Stretch(face) / goal, GainPower), 1, LargestGain);
            }

            new Polisher(map, weights, cancel) { StepLimit = 2 }.Run(held);
            if (piece.Moved(map.Uvs, isRelaxed: true).WithoutOverlap(cancel) is not { } better)
            {
                break;
            }

            piece = better;
        }

        return piece;
    }
}
