using FeasibilityService.Core;
using FeasibilityService.Core.Layouts;

namespace FeasibilityService.Solver.Allocation;

/// <summary>
/// Costs that differ by machine in the same way for all work, as hourly rates do. Unless they <paramref name="AreWhole"/>, some work has a
/// cost of its own on top, which matters only for what is left out.
/// </summary>
/// <remarks>
/// Without rates, filling the machines cheapest first is then optimal: an augmenting path takes load off no machine. At the optimum of the
/// share program nearly all options would tie, which is its slowest case.
/// </remarks>
internal sealed record MachineCosts(double[] ByMachine, bool AreWhole)
{
    /// <summary>Null if the costs are not of that kind.</summary>
    public static MachineCosts? Of(Component component, List<CostedDemand> demands)
    {
        if (component.IsRated || demands.Exists(demand => demand.MayBeLate || demand.Work.IsLastResort.Contains(true)))
            return null;

        var costs = new double?[component.Machines.Length];
        List<Work> left = [.. demands.Select(demand => demand.Work).Distinct<Work>(ReferenceEqualityComparer.Instance)];
        var noise = 10 * Tolerances.Rounding * left.Max(work => work.Costs.Max(Math.Abs));
        var areWhole = true;
        while (left.Count > 0)
        {
            // Work that shares a machine with earlier work comes first, since that machine tells its own cost.
            var linked = left.ToLookup(work => Array.Exists(work.Set.Machines, machine => costs[machine] is not null));
            foreach (var work in linked.Contains(true) ? linked[true] : linked[false].Take(1))
            {
                var own = work.Costs.Select((cost, i) => cost - costs[work.Set.Machines[i]]).FirstOrDefault(rest => rest is not null) ?? 0;
                areWhole &= Math.Abs(own) <= noise;
                foreach (var (i, machine) in work.Set.Machines.Index())
                {
                    if (Math.Abs(work.Costs[i] - own - (costs[machine] ??= work.Costs[i] - own)) > noise)
                        return null;
                }
            }

            left = [.. linked[false].Skip(linked.Contains(true) ? 0 : 1)];
        }

        return new MachineCosts(Array.ConvertAll(costs, cost => cost ?? 0), areWhole);
    }
}
