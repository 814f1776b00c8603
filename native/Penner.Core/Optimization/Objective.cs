namespace Penner.Core.Optimization;

public enum Objective
{
    Isometric,
    Conformal,
    Area,
    LogLength,
    LogLengthP,
    ScaleResidual,
    Blend,
}

public enum Solver
{
    Auto,
    Newton,
    ProjectedGradient,
    ShearGradient,
    ShearCg,
    ShearLbfgs,
}
