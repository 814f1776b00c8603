namespace Penner.Core.Input;

/// <summary>In single precision, as hosts keep it: a model has six for each vertex.</summary>
public readonly record struct ShadingNormal(float X, float Y, float Z)
{
    public static implicit operator ShadingNormal(Vec3 normal) =>
        new((float)normal.X, (float)normal.Y, (float)normal.Z);

    public double AngleTo(ShadingNormal other) => new Vec3(X, Y, Z).AngleTo(new Vec3(other.X, other.Y, other.Z));
}
