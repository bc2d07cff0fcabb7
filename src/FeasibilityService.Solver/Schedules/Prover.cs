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
        Plan PlanOn(bool useReserve)
        {
            var plan = new Plan(Layout.Of(factory, useReserve), factory.FirstPeriod(options.AsOf)) { Cancellation = stop };
            foreach (var order in orders)
            {
                stop.ThrowIfCancellationRequested();
                plan.Add(order);
            }

            return plan;
        }

        try
        {
            var verdict = PlanOn(options.UseReserve).Judge();
            return verdict.Feasible ? null : new ScheduleProof(ProofKind.Bottleneck, verdict);
        }
        catch (SolverException)
        {
            return null;
        }
    }

    /// <summary>A small plan's search ends in a proof, or in a schedule for the incumbent, or at the limit.</summary>
    public static ScheduleProof? ByExhaustion(Shop shop, Incumbent incumbent, TimeSpan limit, CancellationToken stop)
    {
        if (shop.Orders.Any(order => shop.Clock.PeriodOf(order.Earliest) > order.DuePeriod))
            return new ScheduleProof(ProofKind.LateOrder);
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
