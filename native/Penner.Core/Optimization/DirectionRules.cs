using Penner.Core.Linear;

namespace Penner.Core.Optimization;

/// <summary>A step that was taken, and the change of the gradient over it.</summary>
public sealed record Secant(double[] Move, double[] GradientChange)
{
    public double Curvature { get; } = Vectors.Dot(Move, GradientChange);

    /// <summary>The multiple of the gradient that best stands in for the inverse Hessian.</summary>
    public double Compliance => Curvature / Vectors.Dot(GradientChange, GradientChange);
}

/// <summary>
/// How a first-order method picks its next move. MathNet's minimizers cannot serve here: they run to their end
/// without showing an iterate, throw at their limit, and try steps too long for the projection.
/// </summary>
public interface IDirectionRule
{
    bool NeedsExactSearch => false;

    /// <summary>The move for which a step of 1 is the best guess. The last step has positive curvature.</summary>
    void Propose(ReadOnlySpan<double> gradient, Secant last, Span<double> move);
}

/// <summary>Gradient descent, with the step lengths of Barzilai and Borwein.</summary>
public sealed class SteepestDescent : IDirectionRule
{
    public void Propose(ReadOnlySpan<double> gradient, Secant last, Span<double> move)
    {
        move.Clear();
        Vectors.Step(move, -Vectors.Dot(last.Move, last.Move) / last.Curvature, gradient, move);
    }
}

/// <summary>
/// Nonlinear conjugate gradients by Hestenes and Stiefel, restarted where their factor turns negative.
/// </summary>
public sealed class ConjugateGradients : IDirectionRule
{
    public bool NeedsExactSearch => true;

    public void Propose(ReadOnlySpan<double> gradient, Secant last, Span<double> move)
    {
        var kept = Math.Max(0, Vectors.Dot(gradient, last.GradientChange) / last.Curvature);
        move.Clear();
        Vectors.Step(move, last.Compliance * kept, last.Move, move);
        Vectors.Step(move, -last.Compliance, gradient, move);
    }
}

/// <summary>Nocedal's limited-memory BFGS.</summary>
public sealed class LimitedMemoryBfgs : IDirectionRule
{
    private const int Memory = 12;

    private readonly List<Secant> history = [];

    public void Propose(ReadOnlySpan<double> gradient, Secant last, Span<double> move)
    {
        history.Add(last);
        history.RemoveRange(0, Math.Max(0, history.Count - Memory));
        Span<double> shares = stackalloc double[history.Count];
        gradient.CopyTo(move);
        for (var i = history.Count - 1; i >= 0; i--)
        {
            shares[i] = Vectors.Dot(history[i].Move, move) / history[i].Curvature;
            Vectors.Step(move, -shares[i], history[i].GradientChange, move);
        }

        var scale = -last.Compliance;
        foreach (ref var entry in move)
        {
            entry *= scale;
        }

        for (var i = 0; i < history.Count; i++)
        {
            var overlap = Vectors.Dot(history[i].GradientChange, move) / history[i].Curvature;
            Vectors.Step(move, -shares[i] - overlap, history[i].Move, move);
        }
    }
}
