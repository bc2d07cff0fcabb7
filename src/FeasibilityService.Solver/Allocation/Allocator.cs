using FeasibilityService.Core;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Solver.Programs;

namespace FeasibilityService.Solver.Allocation;

/// <summary>
/// Assigns orders to machines and periods. The exact engine decides whether they fit; the rest only places them, component by
/// component, and the result is verified before it is returned. The same input gives the same result.
/// </summary>
public sealed class Allocator(int mostVariables = int.MaxValue)
{
    /// <exception cref="SolverException">No verified allocation was found.</exception>
    public AllocationResult Allocate(
        Factory factory,
        IReadOnlyList<Order> orders,
        AllocationOptions options,
        Action<AllocationStage>? report,
        CancellationToken cancellation)
    {
        Plan PlanOn(bool useReserve)
        {
            var plan = new Plan(factory.Layout(useReserve), factory.FirstPeriod(options.AsOf));
            foreach (var order in orders)
                plan.Add(plan.LineOf(options.LatePenalty is null ? order : order with { Due = null }));
            plan.Cancellation = cancellation;
            return plan;
        }

        report?.Invoke(AllocationStage.Checking);
        var verdict = PlanOn(options.UseReserve).Judge(explain: true, () => PlanOn(useReserve: true));
        if (!verdict.Feasible && !options.Partial)
            return new AllocationResult(verdict, null);

        var overloaded = verdict.Bottlenecks!.SelectMany(bottleneck => bottleneck.Machines).ToHashSet();
        var balance = options.Objective == Objective.Balance;

        // A bottleneck fills its machines, which settles the peak, unless all of them are closed.
        var peakIsFull = verdict.Bottlenecks!.Any(bottleneck => bottleneck.Capacity > 0);
        var layout = factory.Layout(options.UseReserve);
        var demands = new Demands(layout, orders, options, isShort: component => component.Machines.Any(overloaded.Contains));
        foreach (var (component, batches) in demands.ByComponent.Where(group => group.Component.Machines.Length > 0))
        {
            report?.Invoke(AllocationStage.Placing);
            var isShort = demands.IsShort(component);
            if ((isShort && balance && !peakIsFull) || !FirstChoices.TryPlace(component, batches, balance, isShort, cancellation))
                Solve(component, batches, balance, isShort, cancellation);
            if (balance)
            {
                report?.Invoke(AllocationStage.Levelling);
                new Leveller(component, batches).Run(cancellation);
            }
        }

        report?.Invoke(AllocationStage.Verifying);
        var handout = new Handout(demands);
        return new AllocationResult(verdict, new Verifier(layout, orders, options).Verify(handout, verdict));
    }

    private void Solve(Component component, List<Batch> batches, bool balance, bool isShort, CancellationToken cancellation)
    {
        // A plan that fits only within the engine's rounding has to leave that much out of the program, too.
        foreach (var mayLeaveOut in isShort ? (bool[])[true] : [false, true])
        {
            using var program = new PlacementProgram(component, batches, mayLeaveOut, balance, mostVariables);
            if (program.Place(cancellation))
                return;
        }

        throw new SolverException("The LP solver found no allocation, though one exists.");
    }
}
