namespace Penner.Core.Geometry;

/// <summary>The plane of square texels, where maps are solved. UV space squeezes the image's long side.</summary>
/// <param name="Aspect">The image's width over its height.</param>
/// <param name="Mirror">UV space is also the mirror image.</param>
public readonly record struct TexelSpace(double Aspect, bool Mirror = false)
{
    private Vec2 Stretch => new(Math.Max(Aspect, 1), (Mirror ? -1 : 1) * Math.Max(1 / Aspect, 1));

    public Vec2 FromUv(Vec2 uv) => new(uv.X * Stretch.X, uv.Y * Stretch.Y);

    public Vec2 ToUv(Vec2 point) => new(point.X / Stretch.X, point.Y / Stretch.Y);
}
