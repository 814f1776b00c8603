using System.Collections.Concurrent;

namespace Penner.Core.Reporting;

/// <summary>Collects notices from all threads, and gives them back in an order that does not depend on them.</summary>
public sealed class NoticeBoard
{
    private readonly ConcurrentQueue<Notice> notices = new();

    public void Post(Notice notice) => notices.Enqueue(notice);

    public void Warn(string text, int face = -1) => notices.Enqueue(new Notice(Severity.Warning, text, face));

    public void Inform(string text, int face = -1) => notices.Enqueue(new Notice(Severity.Info, text, face));

    /// <summary>Each notice as it was given, to be posted on another board.</summary>
    public IEnumerable<Notice> Posted => notices;

    /// <summary>Warnings first. A text that many islands share stands once, with their number.</summary>
    public Notice[] ToArray() =>
    [
        .. notices.Distinct().OrderBy(notice => notice.Face).ThenBy(notice => notice.Text, StringComparer.Ordinal)
            .GroupBy(notice => notice.Text)
            .Select(same => same.Count() == 1
                ? same.First()
                : same.First() with { Text = $"{same.Key} ({same.Count()} islands)" })
            .OrderByDescending(notice => notice.Severity),
    ];
}
