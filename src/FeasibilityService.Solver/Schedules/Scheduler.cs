using FeasibilityService.Core;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// Schedules orders as whole runs on single units. A first schedule is dispatched at once. Until the time limit, local searches then
/// improve it, while one thread looks for a proof that it cannot be on time. The best is verified before it is returned.
/// </summary>
public static class Scheduler
{
    /// <summary>Blocks until the schedule is ready. <paramref name="report"/> is called on this thread, a few times a second.</summary>
    /// <exception cref="SolverException">The plan is too large, or the schedule failed its verification.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled. Reaching the time limit is not that.</exception>
    public static ScheduleResult Schedule(
        Factory factory,
        IReadOnlyList<Order> orders,
        ScheduleOptions options,
        Action<ScheduleProgress>? report,
        CancellationToken cancellation)
    {
        if (ScheduleSize.Refusal(factory, orders, options) is { } refusal)
            throw new SolverException(refusal);

        report?.Invoke(new ScheduleProgress(ScheduleStage.Dispatching));
        var shop = ShopReader.Read(factory, orders, options, cancellation);
        var first = new Dispatcher(shop).Dispatch(DispatchRule.First(shop), new Pace(givesWay: null, cancellation));
        var incumbent = new Incumbent(shop, first);
        void Report(ScheduleStage stage)
        {
            var cost = incumbent.Best.Cost;
            report?.Invoke(new ScheduleProgress(stage, cost.LateOrderCount, shop.Clock.Read(cost.Finish)));
        }

        using var threads = new SearchThreads(factory, orders, options, shop, incumbent, cancellation);
        var proof = threads.Run(() => Report(ScheduleStage.Improving));
        cancellation.ThrowIfCancellationRequested();

        Report(ScheduleStage.Verifying);
        var result = ScheduleWriter.Write(shop, incumbent.Best, proof);
        new ScheduleVerifier(factory, orders, options).Verify(result, cancellation);
        return result;
    }
}
