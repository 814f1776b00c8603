using System.Numerics;
using System.Runtime.CompilerServices;

namespace Penner.Core.Polishing;

/// <summary>What one corner of each triangle of a batch adds to the gradient and the Hessian.</summary>
internal struct CornerTerms
{
    private Vec2Batch shape;
    private Vec2Batch alongP;
    private Vec2Batch alongQ;
    private Vector<double> gradientX, gradientY;
    private Vector<double> ownXX, ownXY, ownYY;
    private Vector<double> sharedXX, sharedXY, sharedYX, sharedYY;

    /// <param name="hat">Half the gradient of the corner's hat function.</param>
    public void SetGradient(in Vec2Batch hat, in Vec2Batch p, in Vec2Batch q, in DensityTerms terms)
    {
        shape = hat;
        alongP = hat.Times(p);
        alongQ = q.TimesConjugate(hat);
        gradientX = 2 * ((terms.ByP * alongP.X) + (terms.ByQ * alongQ.X));
        gradientY = 2 * ((terms.ByP * alongP.Y) + (terms.ByQ * alongQ.Y));
    }

    /// <summary>Both corners must have their gradients.</summary>
    public void SetHessian(in CornerTerms next, in DensityTerms terms)
    {
        var forPX = (terms.PP * alongP.X) + (terms.PQ * alongQ.X);
        var forPY = (terms.PP * alongP.Y) + (terms.PQ * alongQ.Y);
        var forQX = (terms.PQ * alongP.X) + (terms.QQ * alongQ.X);
        var forQY = (terms.PQ * alongP.Y) + (terms.QQ * alongQ.Y);
        var own = (terms.Twist + terms.Flip) * shape.Dot(shape);
        ownXX = own + (forPX * alongP.X) + (forQX * alongQ.X);
        ownXY = (forPY * alongP.X) + (forQY * alongQ.X);
        ownYY = own + (forPY * alongP.Y) + (forQY * alongQ.Y);
        var even = (terms.Twist + terms.Flip) * shape.Dot(next.shape);
        var odd = (terms.Twist - terms.Flip) * next.shape.Cross(shape);
        sharedXX = even + (forPX * next.alongP.X) + (forQX * next.alongQ.X);
        sharedXY = (forPX * next.alongP.Y) + (forQX * next.alongQ.Y) - odd;
        sharedYX = (forPY * next.alongP.X) + (forQY * next.alongQ.X) + odd;
        sharedYY = even + (forPY * next.alongP.Y) + (forQY * next.alongQ.Y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vec2 Gradient(int lane) => new(At(in gradientX, lane), At(in gradientY, lane));

    /// <summary>The block of the corner's point with itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Block Own(int lane) =>
        new(At(in ownXX, lane), At(in ownXY, lane), At(in ownXY, lane), At(in ownYY, lane));

    /// <summary>Its block with the next corner's point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Block Shared(int lane) =>
        new(At(in sharedXX, lane), At(in sharedXY, lane), At(in sharedYX, lane), At(in sharedYY, lane));

    // Indexing a vector by a variable would copy it first.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double At(ref readonly Vector<double> vector, int lane) =>
        Unsafe.Add(ref Unsafe.As<Vector<double>, double>(ref Unsafe.AsRef(in vector)), lane);
}
