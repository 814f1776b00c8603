using Penner.Core.Linear;
using Penner.Core.Threading;

namespace Penner.Core.Charting;

/// <summary>How much each edge of a model is seen, from depth images taken all around it.</summary>
internal static class Exposure
{
    private const int Views = 24;
    private const int Pixels = 128;

    // In pixels: an edge this far behind the depth image is still its surface.
    private const double DepthSlack = 2.5;

    // Models face −Y and stand on the ground. These are logarithms of how much more a view counts.
    private const double FrontWeight = 1.8;
    private const double TopWeight = 0.6;

    /// <summary>Per entry of <see cref="ModelSurface.Edges"/>. On a ball the mean is 1.</summary>
    public static double[] Of(ModelSurface surface)
    {
        Vec3[] eyes = [.. Enumerable.Range(0, Views).Select(Eye)];
        var weights = Array.ConvertAll(eyes, eye => Math.Exp((TopWeight * eye.Z) - (FrontWeight * eye.Y)));
        var (exposure, ballsMean) = (new double[surface.Edges.Length], weights.Sum() / 4);
        foreach (var (seen, weight) in Workers.Map(eyes, _ => 1, eye => Seen(surface, eye)).Zip(weights))
        {
            for (var i = 0; i < exposure.Length; i++)
            {
                exposure[i] += weight * seen[i] / ballsMean;
            }
        }

        return exposure;
    }

    /// <summary>On a Fibonacci spiral, which spreads them evenly.</summary>
    private static Vec3 Eye(int view)
    {
        var height = 1 - (((2 * view) + 1.0) / Views);
        var around = Math.Sqrt(1 - (height * height)) * Vec2.FromAngle(view * Math.PI * (3 - Math.Sqrt(5)));
        return new Vec3(around.X, around.Y, height);
    }

    /// <summary>Per edge: how squarely it faces the eye, or 0 if it is hidden.</summary>
    private static float[] Seen(ModelSurface surface, Vec3 eye)
    {
        var across = new Vec3(-eye.Y, eye.X, 0) / Math.Sqrt(1 - (eye.Z * eye.Z));
        var (up, frame) = (eye.Cross(across), Bounds.Empty);
        Vec2 Flat(Vec3 point) => new(point.Dot(across), point.Dot(up));
        foreach (var face in surface.Faces)
        {
            var corners = surface.Corners.AsSpan(3 * face, 3);
            frame = frame.Including(Flat(corners[0])).Including(Flat(corners[1])).Including(Flat(corners[2]));
        }

        var zoom = (Pixels - 1) / Math.Max(Math.Max(frame.Size.X, frame.Size.Y), 1e-9);
        (Vec2 At, double Depth) Project(Vec3 point) => (zoom * (Flat(point) - frame.Min), -zoom * point.Dot(eye));
        var depths = Vectors.Filled(Pixels * Pixels, double.PositiveInfinity);
        foreach (var face in surface.Faces)
        {
            var corners = surface.Corners.AsSpan(3 * face, 3);
            Draw(depths, Project(corners[0]), Project(corners[1]), Project(corners[2]));
        }

        float Facing(int face) => (float)Math.Abs(surface.Normals[face].Dot(eye));
        return Array.ConvertAll(surface.Edges, h =>
        {
            var (at, depth) = Project(surface.Middle(h));
            var isSeen = depth < depths[((int)(at.Y + 0.5) * Pixels) + (int)(at.X + 0.5)] + DepthSlack;
            return isSeen ? (Facing(h / 3) + Facing(surface.Neighbour(h))) / 2 : 0;
        });
    }

    private static void Draw(
        double[] depths, (Vec2 At, double Depth) a, (Vec2 At, double Depth) b, (Vec2 At, double Depth) c)
    {
        var (box, area) = (new Bounds(a.At, a.At).Including(b.At).Including(c.At), Vec2.DoubleArea(a.At, b.At, c.At));
        for (var y = (int)Math.Ceiling(box.Min.Y); y <= box.Max.Y; y++)
        {
            for (var x = (int)Math.Ceiling(box.Min.X); x <= box.Max.X; x++)
            {
                var (pixel, index) = (new Vec2(x, y), (y * Pixels) + x);
                var (u, v) = (Vec2.DoubleArea(pixel, b.At, c.At) / area, Vec2.DoubleArea(a.At, pixel, c.At) / area);
                if (u >= 0 && v >= 0 && u + v <= 1)
                {
                    depths[index] = Math.Min(depths[index], (u * a.Depth) + (v * b.Depth) + ((1 - u - v) * c.Depth));
                }
            }
        }
    }
}
