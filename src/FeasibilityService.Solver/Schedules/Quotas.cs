using FeasibilityService.Core;
using FeasibilityService.Core.Model;
using FeasibilityService.Solver.Allocation;

namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// How much of each operation an allocation gives to each machine, rounded to what a run may make. Dispatching looks at one operation
/// at a time, and so cannot see a division that only works as a whole; the allocation does. Where nothing but capacity and dates binds,
/// each machine can do its quotas earliest due first.
/// </summary>
internal sealed class Quotas
{
    // Keep the allocation's memory small beside the search's.
    private const int MaxOperations = 100_000;
    private const int MaxVariables = 100_000;

    private readonly (int Option, double Quantity)[][] _quotas;

    private Quotas(Shop shop, IReadOnlyList<Assignment> assignments)
    {
        var shares = assignments.ToLookup(assignment => (assignment.Order, assignment.Operation));
        var surplus = new Dictionary<int, double>();
        _quotas = [.. shop.Operations.Select(operation => Round(operation, shares[(operation.Order, operation.Number)], surplus))];
    }

    /// <summary>Null where quotas would not help, or no allocation is to be had.</summary>
    public static Quotas? Find(Shop shop, Factory factory, IReadOnlyList<Order> orders, ScheduleOptions options, CancellationToken stop)
    {
        if (shop.Operations.Length > MaxOperations || !shop.Operations.Any(operation => operation.CanSplit && operation.Options.Length > 1))
            return null;
        try
        {
            var wanted = shop.IsMakespan ? [.. orders.Select(order => order with { Due = null })] : orders;
            var balanced = new AllocationOptions(Objective.Balance, options.UseReserve, options.AsOf);
            var placement = new Allocator(MaxVariables).Allocate(factory, wanted, balanced, report: null, stop).Placement;
            return placement is null ? null : new Quotas(shop, placement.Assignments);
        }
        catch (SolverException)
        {
            return null;
        }
    }

    /// <summary>They add up to the operation's quantity, or there are none and dispatching is free to choose.</summary>
    public ReadOnlySpan<(int Option, double Quantity)> Of(int operation) => _quotas[operation];

    /// <summary>Rounds down, and gives what is left to the machines that rounding has so far cost the most time.</summary>
    private static (int, double)[] Round(Operation operation, IEnumerable<Assignment> shares, Dictionary<int, double> surplus)
    {
        var quotas = shares
            .GroupBy(share => Array.FindIndex(operation.Options, option => option.Machine == share.Machine))
            .Where(group => group.Key >= 0)
            .Select(group => (Option: group.Key, Quantity: (double)group.Sum(share => share.Quantity)))
            .ToArray();
        void Give(int index, double quantity)
        {
            var option = operation.Options[quotas[index].Option];
            quotas[index].Quantity += quantity;
            surplus[option.Machine] = surplus.GetValueOrDefault(option.Machine) + (quantity * option.Rate);
        }

        var left = operation.Quantity;
        for (var i = 0; i < quotas.Length; i++)
        {
            var rounded = Math.Min(left, Math.Floor((quotas[i].Quantity / operation.Grain) + 1e-6) * operation.Grain);
            Give(i, rounded - quotas[i].Quantity);
            quotas[i].Quantity = rounded;
            left -= rounded;
        }

        int[] neediest = [.. Enumerable.Range(0, quotas.Length).OrderBy(i => surplus[operation.Options[quotas[i].Option].Machine])];
        foreach (var i in neediest)
        {
            var extra = i == neediest[^1] ? left : Math.Min(left, operation.Grain);
            Give(i, extra);
            left -= extra;
        }

        return [.. quotas.Where(quota => quota.Quantity > operation.Negligible)];
    }
}
