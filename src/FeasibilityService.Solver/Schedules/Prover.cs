using FeasibilityService.Core;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Solver.Schedules;

/// <summary>The proofs that no schedule keeps every date.</summary>
internal static class Prover
{
    /// <summary>The check's no, if it gives one.</summary>
    public static ScheduleProof? ByCheck(Factory factory, IReadOnlyList<Order> orders, ScheduleOptions options, CancellationToken stop)
    {
        var plan = new Plan(Layout.Of(factory, options.UseReserve), factory.FirstPeriod(options.AsOf)) { Cancellation = stop };
        try
        {
            foreach (var (index, order) in orders.Index())
            {
                stop.ThrowIfCancellationRequested();
                plan.Add(order, index);
            }

            var verdict = plan.Judge();
            var kind = verdict.LateOrderCount > 0 ? ProofKind.LateOrder : ProofKind.Bottleneck;
            return verdict.Feasible ? null : new ScheduleProof(kind, verdict);
        }
        catch (SolverException)
        {
            return null;
        }
    }

    /// <summary>The check divides pieces, so it can miss that a single one takes too long.</summary>
    public static ScheduleProof? ByEarliestFinish(Shop shop, IReadOnlyList<Order> orders)
    {
        int PeriodOf(int order) => shop.Clock.PeriodOf(shop.Orders[order].Earliest);
        int[] late = [.. Enumerable.Range(0, orders.Count).Where(order => PeriodOf(order) > shop.Orders[order].DuePeriod)];
        var named = late
            .Take(Verdict.MaxLateOrders)
            .Select(order => new LateOrder(order, orders[order].Id, PeriodOf(order) < shop.Clock.Periods ? PeriodOf(order) : null));
        var verdict = new Verdict(Feasible: false, Bottlenecks: []) { LateOrderCount = late.Length, LateOrders = [.. named] };
        return late.Length == 0 ? null : new ScheduleProof(ProofKind.LateOrder, verdict);
    }

    /// <summary>A small plan's search ends in a proof, or in a schedule for the incumbent, or at the limit.</summary>
    public static ScheduleProof? ByExhaustion(Shop shop, Incumbent incumbent, TimeSpan limit, CancellationToken stop)
    {
        if (limit <= TimeSpan.Zero || !ExhaustiveSearch.Suits(shop))
            return null;

        var (isImpossible, runs) = ExhaustiveSearch.Run(shop, limit, stop);
        if (runs is not null)
        {
            var graph = new ScheduleGraph(shop);
            graph.Load(runs);
            incumbent.Offer(new Solution(runs, Cost.Of(shop, graph.Finishes)));
        }

        return isImpossible ? new ScheduleProof(ProofKind.ExhaustedSearch) : null;
    }
}
