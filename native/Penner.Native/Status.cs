using Penner.Core.Reporting;

namespace Penner.Native;

internal enum Status
{
    Ok,
    Running,
    Cancelled,
    InvalidArgument,
    UnknownJob,
    TooLarge,
    OutOfMemory,
    BadMesh,
    InternalError,
}

/// <summary>A call that the ABI turns down.</summary>
internal sealed class RefusalException(Status status, string message) : Exception(message)
{
    public Status Status { get; } = status;

    /// <summary>Refuses the call as having an invalid argument unless the condition holds.</summary>
    public static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new RefusalException(Status.InvalidArgument, message);
        }
    }
}

/// <summary>How a call or a job ended.</summary>
internal readonly record struct Outcome(Status Status, string Message, int Face = -1)
{
    public static Outcome Ok => new(Status.Ok, "");

    public static Outcome Running => new(Status.Running, "the job is still running");

    private static Outcome OutOfMemory =>
        new(Status.OutOfMemory, "there is not enough memory. Unwrap fewer faces at a time");

    /// <summary>Never throws: it runs in the last handler before the host's process would die.</summary>
    public static Outcome Of(Exception error)
    {
        try
        {
            while (error is AggregateException { InnerException: { } inner })
            {
                error = inner;
            }

            return error switch
            {
                RefusalException refusal => new(refusal.Status, refusal.Message),
                UnwrapException fault => new(Status.BadMesh, fault.Message, fault.Face),
                OperationCanceledException => new(Status.Cancelled, "the run was cancelled"),
                OutOfMemoryException => OutOfMemory,
                _ => new(Status.InternalError, $"internal error ({error.GetType().Name}: {error.Message})"),
            };
        }
        catch (OutOfMemoryException)
        {
            return OutOfMemory;
        }
    }
}
