using FeasibilityService.Core;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Solver.Allocation;

/// <summary>
/// Assigns orders to machines and periods. The exact engine decides whether they fit; the rest only places them, component by
/// component, and the result is verified before it is returned. The same input gives the same result.
/// </summary>
public sealed class Allocator(int maxVariables = int.MaxValue)
{
    /// <exception cref="SolverException">No verified allocation was found.</exception>
    public AllocationResult Allocate(
        Factory factory,
        IReadOnlyList<Order> orders,
        AllocationOptions options,
        Action<AllocationStage>? report,
        CancellationToken cancellation)
    {
        report?.Invoke(AllocationStage.Checking);
        var verdict = Check(factory, orders, options, cancellation);
        if (!verdict.Feasible && !options.Partial)
            return new AllocationResult(verdict, null);

        var bottlenecks = verdict.Bottlenecks!.Where(bottleneck => bottleneck.Spans.Count > 0)
            .ToLookup(bottleneck => bottleneck.Spans[0].Machine);
        double ShortfallIn(Component component) =>
            component.Machines.SelectMany(machine => bottlenecks[machine]).Sum(b => b.Shortfall) / 1e6;

        var balance = options.Objective == Objective.Balance;
        var layout = Layout.Of(factory, options.UseReserve);
        try
        {
            return new AllocationResult(verdict, Place(margin: 0));
        }
        catch (SolverException) when (factory.HasRates)
        {
            // The check's margin would show in every quantity, so it is used only for a plan that needs it.
            return new AllocationResult(verdict, Place(2 * Tolerances.Margin));
        }

        Placement Place(double margin)
        {
            report?.Invoke(AllocationStage.Placing);
            var aggregation = new Aggregation(layout, orders, options, isShort: component => ShortfallIn(component) > 0);
            foreach (var (component, demands) in aggregation.ByComponent.Where(group => group.Component.Machines.Length > 0))
            {
                report?.Invoke(AllocationStage.Placing);
                var capacities = Array.ConvertAll(component.Capacities, capacity => (double)capacity.Value * (1 + margin));
                if (!FirstChoices.TryPlace(component, capacities, demands, balance, cancellation))
                    LeastCost.Place(component, capacities, demands, ShortfallIn(component), maxVariables, cancellation);
                if (balance)
                {
                    report?.Invoke(AllocationStage.Levelling);
                    new Leveller(component, demands).Run(cancellation);
                }
            }

            report?.Invoke(AllocationStage.Verifying);
            var result = new Disaggregation(aggregation);
            return new Verifier(layout, orders, options).Verify(result.Assignments, result.Unplaced, result.ForcedLoad, verdict);
        }
    }

    private static Verdict Check(Factory factory, IReadOnlyList<Order> orders, AllocationOptions options, CancellationToken cancellation)
    {
        Plan PlanOn(bool useReserve)
        {
            var plan = new Plan(Layout.Of(factory, useReserve), factory.FirstPeriod(options.AsOf))
            {
                Cancellation = cancellation,
                IsJudgedOnce = true,
            };
            foreach (var (index, order) in orders.Index())
                plan.Add(options.LatePenalty is null ? order : order with { Due = null }, index);
            return plan;
        }

        return PlanOn(options.UseReserve).Judge(explain: true, () => PlanOn(useReserve: true));
    }
}
