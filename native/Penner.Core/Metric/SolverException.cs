namespace Penner.Core.Metric;

/// <summary>The numerics gave up on one island. The message says why, in an artist's words.</summary>
public sealed class SolverException(string message) : Exception(message);
