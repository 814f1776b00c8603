namespace Penner.Core.Reporting;

public enum Severity
{
    Info,
    Warning,
}

/// <summary>Something the artist should know, written to follow an object's name and a colon.</summary>
/// <param name="Face">An input face of the part that it is about, or -1.</param>
public readonly record struct Notice(Severity Severity, string Text, int Face);
