using Penner.Core.Placing;
using Penner.Core.Reporting;

namespace Penner.Tests.Placing;

/// <summary>Runs the packer, and checks its layouts triangle by triangle.</summary>
internal static class Packings
{
    public static PackTarget Margin(double margin, double aspect = 1) => new(Placement.Pack, margin, aspect, false);

    /// <summary>In thousandths of the image's longer side.</summary>
    public static PackTarget Padding(int pixels) => Margin(0) with { TextureSize = 1000, Padding = pixels };

    /// <summary>Returns the warnings.</summary>
    public static string Pack(Chart[] charts, PackTarget target, params Chart[] staying)
    {
        var notices = new NoticeBoard();
        new Packer(target, notices, default).Pack(charts, staying);
        return string.Join(' ', notices.Posted.Where(n => n.Severity == Severity.Warning).Select(n => n.Text));
    }

    public static Vec2 TileOf(Chart chart) => new(Math.Floor(chart.Uvs[0].X), Math.Floor(chart.Uvs[0].Y));

    /// <summary>As they are stored, each lies in one tile and keeps the gap from all others.</summary>
    /// <param name="gap">Along the image's longer side.</param>
    public static void AssertApart(Chart[] charts, double gap, double aspect = 1, Chart[]? staying = null)
    {
        var texels = new Vec2(Math.Min(aspect, 1), Math.Min(1 / aspect, 1));
        foreach (var chart in charts)
        {
            Assert.All(chart.Uvs.Select(uv => uv.ToSingle() - TileOf(chart) - new Vec2(0.5, 0.5)), uv => Assert.InRange(
                Math.Min((0.5 - Math.Abs(uv.X)) * texels.X, (0.5 - Math.Abs(uv.Y)) * texels.Y), gap / 2, 0.5));
        }

        Chart[] all = [.. staying ?? [], .. charts];
        var stored = Array.ConvertAll(all, chart => Array.ConvertAll(
            chart.Uvs, uv => new Vec2((float)uv.X * texels.X, (float)uv.Y * texels.Y)));
        var radii = stored.Select(uvs => uvs.Max(uv => (uv - uvs[0]).Length)).ToArray();
        var triangles = all.Select((chart, index) =>
            chart.Triangles.Select(vertex => stored[index][vertex]).Chunk(3).ToArray()).ToArray();
        for (var a = all.Length - charts.Length; a < all.Length; a++)
        {
            for (var b = 0; b < a; b++)
            {
                if ((stored[a][0] - stored[b][0]).Length <= radii[a] + radii[b] + gap)
                {
                    var least = triangles[a].Min(first => triangles[b].Min(second =>
                        Math.Min(Distance(first, second), Distance(second, first))));
                    Assert.True(least > 0 && least >= gap, $"Charts {a} and {b} are {least} apart.");
                }
            }
        }
    }

    /// <summary>From the first triangle's corners to the second; zero where they cross or one lies inside.</summary>
    private static double Distance(Vec2[] first, Vec2[] second)
    {
        var least = double.MaxValue;
        for (var corner = 0; corner < 3; corner++)
        {
            var (p, q) = (first[corner], first[(corner + 1) % 3]);
            var sides = 0;
            for (var edge = 0; edge < 3; edge++)
            {
                var (a, b) = (second[edge], second[(edge + 1) % 3]);
                var crosses = Vec2.DoubleArea(a, b, p) * Vec2.DoubleArea(a, b, q) < 0
                    && Vec2.DoubleArea(p, q, a) * Vec2.DoubleArea(p, q, b) < 0;
                var share = a == b ? 0 : Math.Clamp((p - a).Dot(b - a) / (b - a).LengthSquared, 0, 1);
                least = crosses ? 0 : Math.Min(least, (p - Vec2.Lerp(a, b, share)).Length);
                sides += Math.Sign(Vec2.DoubleArea(a, b, p));
            }

            least = Math.Abs(sides) == 3 ? 0 : least;
        }

        return least;
    }
}
