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
        var points = Points.Of(surface);
        foreach (var (seen, weight) in Workers.Map(eyes, _ => 1, eye => Seen(surface, points, eye)).Zip(weights))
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
    private static float[] Seen(ModelSurface surface, Points points, Vec3 eye)
    {
        var across = new Vec3(-eye.Y, eye.X, 0) / Math.Sqrt(1 - (eye.Z * eye.Z));
        var (up, frame, image) = (eye.Cross(across), Bounds.Empty, new (Vec2 At, double Depth)[points.Places.Length]);
        for (var point = 0; point < image.Length; point++)
        {
            var place = points.Places[point];
            image[point] = (new Vec2(place.Dot(across), place.Dot(up)), -place.Dot(eye));
            frame = frame.Including(image[point].At);
        }

        var zoom = (Pixels - 1) / Math.Max(Math.Max(frame.Size.X, frame.Size.Y), 1e-9);
        foreach (ref var point in image.AsSpan())
        {
            point = (zoom * (point.At - frame.Min), zoom * point.Depth);
        }

        var depths = Vectors.Filled(Pixels * Pixels, double.PositiveInfinity);
        var (facings, named) = (new float[surface.Areas.Length], points.OfCorner);
        foreach (var face in surface.Faces)
        {
            Draw(depths, image[named[3 * face]], image[named[(3 * face) + 1]], image[named[(3 * face) + 2]]);
            facings[face] = (float)Math.Abs(surface.Normals[face].Dot(eye));
        }

        var seen = new float[surface.Edges.Length];
        for (var edge = 0; edge < seen.Length; edge++)
        {
            var h = surface.Edges[edge];
            var (from, to) = (image[named[h]], image[named[surface.Twin[h]]]);
            var (at, depth) = (0.5 * (from.At + to.At), 0.5 * (from.Depth + to.Depth));
            var isSeen = depth < depths[((int)(at.Y + 0.5) * Pixels) + (int)(at.X + 0.5)] + DepthSlack;
            seen[edge] = isSeen ? (facings[h / 3] + facings[surface.Neighbour(h)]) / 2 : 0;
        }

        return seen;
    }

    private static void Draw(
        double[] depths, in (Vec2 At, double Depth) a, in (Vec2 At, double Depth) b, in (Vec2 At, double Depth) c)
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

    /// <summary>The vertices of all parts, so that each is projected once.</summary>
    private sealed record Points(Vec3[] Places, int[] OfCorner)
    {
        public static Points Of(ModelSurface surface)
        {
            var (places, ofCorner) = (new List<Vec3>(), new int[surface.Corners.Length]);
            foreach (var part in surface.Parts)
            {
                for (var h = 0; h < part.Mesh.HalfedgeCount; h++)
                {
                    ofCorner[part.InModel(h)] = places.Count + part.Mesh.Origin[h];
                }

                places.AddRange(part.Positions.Select(surface.InUnits));
            }

            return new Points([.. places], ofCorner);
        }
    }
}
