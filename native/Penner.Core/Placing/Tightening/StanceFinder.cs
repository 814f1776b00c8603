namespace Penner.Core.Placing.Tightening;

/// <summary>A stance that was tried, and the pressure there.</summary>
internal readonly record struct Trial(Stance Stance, Pressure Pressure);

/// <summary>Finds a better stance for one body of a crowd, near where it is or anywhere.</summary>
/// <param name="depthToIgnore">A stance that presses no deeper is good enough.</param>
internal sealed class StanceFinder(Crowd crowd, PressureGauge gauge, Random random, double depthToIgnore)
{
    // Going a little past the model's least pressure hands a push on to the neighbours sooner.
    private const double Overshoot = 1.3;
    private const double FirstDamping = 0.02;
    private const double DampingAfterMiss = 0.3;

    // Few samples and steps, because many cheap hops find more than a few thorough ones.
    private const int Samples = 10;
    private const int StepsAfterHop = 2;
    private const int PointsPerSample = 6;

    // Of the samples. In a dense crowd, the room that a body leaves is the likeliest to take it.
    private const double NearbyShare = 0.4;

    private static readonly Vec2[] QuarterTurns = [new(1, 0), new(0, 1), new(-1, 0), new(0, -1)];

    /// <summary>Takes Gauss-Newton steps from the trial that was measured last.</summary>
    public Trial Slide(int body, Trial trial, int steps)
    {
        var radius = crowd.Bodies[body].Freedom == Freedom.AnyTurn ? crowd.Bodies[body].Radius : 0;
        var (model, damping, hasMissed) = (default(PressureModel), FirstDamping, false);
        for (var step = 0; step < steps && trial.Pressure.Deepest > depthToIgnore; step++)
        {
            if (!hasMissed)
            {
                gauge.Linearize(out model);
            }

            var (shift, angle) = model.Step(damping, radius);
            var turn = trial.Stance.Turn.Times(new Vec2(1, Overshoot * angle));
            var stance = new Stance(trial.Stance.Origin + (Overshoot * shift), turn / turn.Length, trial.Stance.Tile);
            var pressure = gauge.Measure(body, stance, trial.Pressure.Energy);
            hasMissed = !(pressure.Energy < trial.Pressure.Energy && stance.Origin.IsFinite);
            (trial, damping) = hasMissed ? (trial, DampingAfterMiss + (4 * damping)) : (new(stance, pressure), damping);
        }

        return trial;
    }

    /// <summary>Tries the body in random stances, and slides it from the best of them.</summary>
    public Trial Hop(int body)
    {
        var best = new Trial(default, new Pressure(double.MaxValue, double.MaxValue));
        for (var sample = 0; sample < Samples && best.Pressure.Energy > 0; sample++)
        {
            var stance = IntoTile(body, Sample(body));
            var pressure = gauge.Measure(body, stance, best.Pressure.Energy);
            best = pressure.Energy < best.Pressure.Energy ? new Trial(stance, pressure) : best;
        }

        gauge.Measure(body, best.Stance);
        return Slide(body, best, StepsAfterHop);
    }

    /// <summary>A random turn, either near the body's place or with its core on the roomiest of a few points.</summary>
    private Stance Sample(int body)
    {
        var (shape, now) = (crowd.Bodies[body], crowd.Stances[body]);
        var turn = shape.Freedom == Freedom.None ? now.Turn
            : shape.Freedom == Freedom.AnyTurn ? RandomTurn()
            : QuarterTurns[random.Next(4)];
        if (random.NextDouble() < NearbyShare)
        {
            var jolt = new Vec2(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            return new Stance(now.Origin + (shape.Radius * jolt), turn, now.Tile);
        }

        var (best, most) = (now, double.MinValue);
        for (var attempt = 0; attempt < PointsPerSample && most < shape.CoreRadius + crowd.Gap; attempt++)
        {
            var point = new Vec2(random.NextDouble() * crowd.TileSize.X, random.NextDouble() * crowd.TileSize.Y);
            var tile = random.Next(crowd.Tiles);
            if (gauge.Clearance(point, tile, body) is var clearance && clearance > most)
            {
                (best, most) = (new Stance(point - (crowd.Growth * shape.Core.Times(turn)), turn, tile), clearance);
            }
        }

        return best;
    }

    /// <summary>It takes no sine, which each system rounds in its own way.</summary>
    private Vec2 RandomTurn()
    {
        var direction = new Vec2(1, (2 * random.NextDouble()) - 1);
        return (direction / direction.Length).Times(QuarterTurns[random.Next(4)]);
    }

    private Stance IntoTile(int body, Stance stance)
    {
        var box = crowd.BoxOf(body, stance);
        var (low, high) = (-box.Min, crowd.TileSize - box.Max);
        var inward = new Vec2(Math.Max(0, low.X) + Math.Min(0, high.X), Math.Max(0, low.Y) + Math.Min(0, high.Y));
        return stance with { Origin = stance.Origin + inward };
    }
}
