using System.Globalization;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Solver.Schedules;

/// <summary>Tells in one pass over the orders whether a plan is too large to schedule.</summary>
public static class ScheduleSize
{
    // Memory follows the operations and the units. The time of a dispatching pass follows the choices of a unit for an operation.
    private const int ChoicesPerOperation = 100;

    /// <summary>Why the plan is refused, in words for the user, or null if it is not.</summary>
    public static string? Refusal(Factory factory, IReadOnlyList<Order> orders, ScheduleOptions options)
    {
        var alternatives = new List<Alternative>();
        var machines = new HashSet<int>();
        long operations = 0;
        long choices = 0;
        foreach (var (product, count) in orders.CountBy(order => order.Product))
        {
            var (first, end) = factory.OperationsOf(product);
            operations += (long)count * (end - first);
            for (var operation = first; operation < end; operation++)
            {
                factory.GetAlternatives(operation, options.UseReserve, alternatives);
                foreach (var alternative in alternatives)
                {
                    machines.Add(alternative.Machine);
                    choices += (long)count * factory.Machines[alternative.Machine].Units;
                }
            }
        }

        var units = machines.Sum(machine => (long)factory.Machines[machine].Units);
        var limit = options.MaxOperations;
        return Over(operations, limit, "operations", "Schedule fewer orders, such as those due soonest.")
            ?? Over(units, Math.Max(limit, ScheduleOptions.DefaultMaxOperations), "units of machines", "Give the machines fewer units.")
            ?? Over(choices, (long)ChoicesPerOperation * limit, "choices of a unit for an operation", "Schedule fewer orders.");
    }

    private static string? Over(long count, long limit, string what, string remedy) => count <= limit
        ? null
        : string.Create(
            CultureInfo.InvariantCulture,
            $"The plan has {count:N0} {what}, and a schedule may have {limit:N0} (Limits:ScheduleOperations). {remedy}");
}
