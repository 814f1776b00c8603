namespace Penner.Core.Placing;

/// <summary>Finds the pieces that have one shape, and lays them on each other.</summary>
internal static class Stacks
{
    // Of a piece's radius. Mirror halves with other diagonals unwrap this nearly alike.
    private const double Tolerance = 0.004;

    /// <summary>One piece for each shape.</summary>
    public static UprightChart[] Gather(UprightChart[] pieces, CancellationToken cancel)
    {
        var stacks = new List<(Shape First, List<(UprightChart, Similarity, bool)> Others)>();
        foreach (var shape in pieces.Select(piece => new Shape(piece)).OrderBy(shape => shape.Radius))
        {
            cancel.ThrowIfCancellationRequested();
            var isStacked = false;
            var leastRadius = (1 - Tolerance) * shape.Radius;
            for (var i = stacks.Count - 1; i >= 0 && !isStacked && stacks[i].First.Radius >= leastRadius; i--)
            {
                if (shape.MoveOnto(stacks[i].First) is var (move, mirrors))
                {
                    stacks[i].Others.Add((shape.Piece, move, mirrors));
                    isStacked = true;
                }
            }

            if (!isStacked)
            {
                stacks.Add((shape, []));
            }
        }

        return [.. stacks.Select(stack => new UprightChart(stack.First.Piece, stack.Others))];
    }

    private sealed class Shape
    {
        private readonly Vec2 centre;
        private readonly Vec2[] corners;

        // Tells a dome from the disc that it unwraps to.
        private readonly double spreadInScene;
        private PointGrid? grid;

        public Shape(UprightChart piece)
        {
            Piece = piece;
            corners = Array.ConvertAll(piece.Edges, edge => piece.Uvs[edge.From]);
            centre = corners.Aggregate(default(Vec2), (sum, corner) => sum + corner) / Math.Max(corners.Length, 1);
            corners = Array.ConvertAll(corners, corner => corner - centre);
            Radius = corners.Select(corner => corner.Length).DefaultIfEmpty().Max();
            var positions = piece.Chart.Positions;
            var middle = positions.Aggregate((sum, position) => sum + position) / positions.Length;
            spreadInScene = positions.Max(position => (position - middle).Length);
        }

        public UprightChart Piece { get; }

        public double Radius { get; }

        /// <summary>The least turn that lays it on the other, after mirroring V if only that will do.</summary>
        public (Similarity Move, bool Mirrors)? MoveOnto(Shape other)
        {
            var reach = Tolerance * Radius;
            if (corners.Length != other.corners.Length || !(Piece.Area > 0)
                || Math.Abs(Piece.Area - other.Piece.Area) > 2 * Tolerance * Piece.Area
                || Math.Abs(spreadInScene - other.spreadInScene) > 2 * Tolerance * spreadInScene)
            {
                return null;
            }

            var anchor = corners.MaxBy(corner => corner.LengthSquared);
            foreach (var mirrors in (bool[])(Piece.Chart.MayMirror ? [false, true] : [false]))
            {
                Vec2 Image(Vec2 point) => mirrors ? point.Conjugate : point;
                var turns = other.corners.Where(corner => corner.Length >= Radius - reach)
                    .Select(corner => Allowed(corner.Over(Image(anchor)), mirrors))
                    .OrderByDescending(turn => mirrors ? -turn.X : turn.X);
                foreach (var turn in turns)
                {
                    if (corners.All(corner => other.HasCorner(Image(corner).Times(turn))))
                    {
                        return (new Similarity(turn, other.centre - Image(centre).Times(turn)), mirrors);
                    }
                }
            }

            return null;
        }

        /// <summary>The nearest turn that the piece may take. Mirroring V and a half turn keep it upright.</summary>
        private Vec2 Allowed(Vec2 turn, bool mirrors) => Piece.Freedom switch
        {
            Freedom.None => new Vec2(mirrors ? -1 : 1, 0),
            Freedom.QuarterTurns => Upright.NearestAxis(turn),
            _ => turn / turn.Length,
        };

        private bool HasCorner(Vec2 point)
        {
            static Vec3 Lifted(Vec2 point) => new(point.X, point.Y, 0);
            grid ??= new PointGrid(Array.ConvertAll(corners, Lifted), Tolerance * Radius);
            foreach (var near in grid.Near(Lifted(point)))
            {
                if ((corners[near] - point).Length <= Tolerance * Radius)
                {
                    return true;
                }
            }

            return false;
        }
    }
}
