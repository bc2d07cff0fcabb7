using System.Diagnostics;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// Runs the searches side by side, and ends them. One thread first asks the check, the allocation and the exhaustive search, as far as
/// they apply, and then searches like the others. It cannot pause during those, so it is the one that goes on when requests need a
/// core. None of the threads outlives <see cref="Run"/>.
/// </summary>
internal sealed class SearchThreads(
    Factory factory, IReadOnlyList<Order> orders, ScheduleOptions options, Shop shop, Incumbent incumbent, CancellationToken cancellation)
    : IDisposable
{
    private const int ReportMilliseconds = 250;

    // Each searching thread has its own graph. Together they hold no more operations than this, unless there is only one.
    private const int MaxOperationsInAllGraphs = 500_000;

    private readonly CancellationTokenSource _searchEnd = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly CancellationTokenSource _checkEnd = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly long _started = Stopwatch.GetTimestamp();
    private volatile ScheduleProof? _proof;
    private volatile bool _isLeading = true;

    private TimeSpan TimeLeft => options.TimeLimit - Stopwatch.GetElapsedTime(_started);

    /// <summary>Improves the incumbent, and returns a proof that it cannot be on time if one is found.</summary>
    public ScheduleProof? Run(Action report)
    {
        if (incumbent.IsOptimal && incumbent.IsOnTime)
            return null;
        if (options.TimeLimit > TimeSpan.Zero)
            _searchEnd.CancelAfter(options.TimeLimit);
        else
            _searchEnd.Cancel();
        _checkEnd.CancelAfter(options.TimeLimit + options.CheckGrace);

        var searchers = Math.Clamp(MaxOperationsInAllGraphs / (shop.Operations.Length + 1), 1, Math.Max(1, options.MaxThreads));
        var helpers = Enumerable.Range(1, Math.Max(1, searchers - 1)).Select(seed => Start(() => Help(seed)));
        var threads = Task.WhenAll([Start(() => Lead(searches: searchers > 1)), .. helpers]);
        try
        {
            do
                report();
            while (Task.WaitAny([threads], ReportMilliseconds, CancellationToken.None) < 0);
        }
        finally
        {
            EndAll();
            threads.GetAwaiter().GetResult();
        }

        return _proof;
    }

    public void Dispose()
    {
        _searchEnd.Dispose();
        _checkEnd.Dispose();
    }

    private Task Start(Action work) => Task.Factory.StartNew(
        () =>
        {
            try
            {
                work();
            }
            catch (OperationCanceledException)
            {
                // Time is up, another thread has settled the matter, or the caller has cancelled and finds that out itself.
            }
            catch
            {
                EndAll();
                throw;
            }

            if (incumbent.IsOnTime)
                _checkEnd.Cancel();
            if (incumbent.IsOnTime && incumbent.IsOptimal)
                _searchEnd.Cancel();
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private void Lead(bool searches)
    {
        try
        {
            if (!incumbent.IsOnTime)
                _proof = Prover.ByCheck(factory, orders, options, _checkEnd.Token) ?? Prover.ByEarliestFinish(shop, orders);
            var pace = new Pace(givesWay: null, _searchEnd.Token);
            var quotas = _proof is null && pace.MayGoOn() ? Quotas.Find(shop, factory, orders, options, _searchEnd.Token) : null;
            var search = new LocalSearch(shop, incumbent, seed: 0, pace);
            if (quotas is not null)
                search.Follow(quotas);
            if (_proof is null && !incumbent.IsOnTime)
                _proof = Prover.ByExhaustion(shop, incumbent, TimeLeft / 2, _searchEnd.Token);
            if (searches)
                search.Run();
        }
        finally
        {
            _isLeading = false;
        }
    }

    private void Help(int seed)
    {
        bool GivesWay() => (_isLeading || seed > 1) && options.RequestsNeedCore?.Invoke() == true;
        new LocalSearch(shop, incumbent, seed, new Pace(GivesWay, _searchEnd.Token)).Run();
    }

    private void EndAll()
    {
        _searchEnd.Cancel();
        _checkEnd.Cancel();
    }
}
