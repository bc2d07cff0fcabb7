using FeasibilityService.Core;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Solver.Repairs;

/// <summary><paramref name="Order"/> is a position in the list of orders. <paramref name="NewDue"/> is null if it fits nowhere.</summary>
public readonly record struct Delay(int Order, DateOnly? NewDue);

/// <summary>Proposes later due dates with which all orders fit. The same orders give the same proposal.</summary>
/// <remarks>
/// The plan is built up priority by priority, the most urgent first. Of each priority, as many orders as can be found keep their dates,
/// and then each of the others takes the earliest date that fits. From then on the plan only grows. So no order waits for a less urgent
/// one, and none could be earlier while the others keep their dates.
/// </remarks>
public static class DelayRepair
{
    /// <summary>In the order of the orders.</summary>
    /// <exception cref="SolverException">No checked proposal was found.</exception>
    public static IReadOnlyList<Delay> Propose(
        Factory factory, IReadOnlyList<Order> orders, bool useReserve, DateOnly? asOf, CancellationToken cancellation)
    {
        Plan NewPlan() => new(Layout.Of(factory, useReserve), factory.FirstPeriod(asOf)) { Cancellation = cancellation };

        var plan = NewPlan();
        var delays = new SortedDictionary<int, DateOnly?>();
        foreach (var priority in orders.Index().GroupBy(order => (long?)order.Item.Priority ?? long.MaxValue).OrderBy(group => group.Key))
        {
            var peers = priority.ToArray();
            var delayed = OnTimeSelection.Add(plan, Array.ConvertAll(peers, peer => peer.Item)).Select(position => peers[position]);

            // Small ones first: more of them then find a date at all.
            foreach (var (index, order) in delayed.OrderBy(peer => plan.Layout.RoughLoad(peer.Item)))
            {
                cancellation.ThrowIfCancellationRequested();
                delays[index] = plan.EarliestPeriod([order], notBefore: plan.WindowOf(order).To + 1) is { } period
                    ? factory.Horizon!.LastDay(period)
                    : null;
                if (delays[index] is { } due)
                    plan.Add(order with { Due = due });
            }
        }

        plan.Reset();
        var check = NewPlan();
        check.IsJudgedOnce = true;
        foreach (var (index, order) in orders.Index())
        {
            if (!delays.TryGetValue(index, out var due))
                check.Add(order);
            else if (due is not null)
                check.Add(order with { Due = due });
        }

        return check.Judge(explain: false).Feasible
            ? [.. delays.Select(delay => new Delay(delay.Key, delay.Value))]
            : throw new SolverException("The new dates failed their check.");
    }
}
