using Penner.Core.Placing;
using Penner.Core.Threading;

namespace Penner.Tests.Threading;

public class WorkersTests
{
    private static readonly TimeSpan Forever = TimeSpan.FromMinutes(1);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void NestedLoopsRunEachItemOnceOnNoMoreThreadsThanAllowed(int threads)
    {
        var (runs, runners) = (new int[8000], new int[8000]);
        Run(threads, 20, a => Workers.For(20, b => Workers.For(20, c =>
        {
            var item = (400 * a) + (20 * b) + c;
            Interlocked.Increment(ref runs[item]);
            runners[item] = Environment.CurrentManagedThreadId;
        })));
        Assert.All(runs, count => Assert.Equal(1, count));
        Assert.InRange(runners.Distinct().Count(), 1, threads);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void AThreadWithNothingLeftHelpsTheOther(int large)
    {
        using var meeting = new Barrier(2);
        Run(2, 2, item =>
        {
            Assert.True(meeting.SignalAndWait(Forever));
            Workers.For(item == large ? 2 : 0, _ => Assert.True(meeting.SignalAndWait(Forever)));
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void TheLowestFailureIsThrown(int threads)
    {
        var error = Assert.Throws<InvalidOperationException>(() => Run(threads, 100, item =>
        {
            Thread.Sleep(item == 7 ? 20 : 0);
            _ = item < 7 ? item : throw new InvalidOperationException($"{item}");
        }));
        Assert.Equal("7", error.Message);
    }

    [Fact]
    public void MapKeepsTheOrderOfItsItems() =>
        Assert.Equal([2, 6, 4], Workers.With(3, () => Workers.Map([1, 3, 2], item => item, item => 2 * item)));

    [Fact]
    public void MapLeavesHugeItemsToTheCallersThread()
    {
        int[] sizes = [2_000_000, 5, 1_000_000, 7];
        var results = Workers.With(
            3, () => Workers.Map(sizes, size => size, size => (size, thread: Environment.CurrentManagedThreadId)));
        Assert.Equal(sizes, results.Select(result => result.size));
        Assert.All([results[0], results[2]], huge => Assert.Equal(Environment.CurrentManagedThreadId, huge.thread));
    }

    private static void Run(int threads, int count, Action<int> body) => Workers.With(threads, () =>
    {
        Workers.For(count, body);
        return 0;
    });
}
