using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods;

/// <summary>
/// Places load within the least share of every cell's capacity, by Newton's method: each cut gives a share that is needed.
/// </summary>
public static class LowestPeak
{
    /// <summary>The network has the full capacities, and pending load, if even those do not hold everything.</summary>
    public static Network Place(
        IReadOnlyList<(MachineSet Set, Window Window, long Load)> demands, long[] capacities, int periods, CancellationToken cancellation)
    {
        long[] Share(double peak) =>
            peak == 1 ? capacities : Array.ConvertAll(capacities, capacity => Math.Min(capacity, (long)Math.Ceiling(capacity * peak)));

        var peak = Math.Min(1, demands.Sum(demand => demand.Load) / Math.Max(1.0, capacities.Sum()));
        var network = Network.Of(demands, Share(peak), periods);
        while (peak < 1 && network.FindCut(cancellation) is { } cut)
        {
            peak = Math.Min(1, Math.Max(peak, ShareNeeded(cut, demands, capacities, periods)) * (1 + 1e-12));
            network.Widen(Share(peak));
        }

        return network;
    }

    /// <summary>Counts every demand that is confined to the cut, also those that the network has not come to yet.</summary>
    private static double ShareNeeded(
        Cut cut, IReadOnlyList<(MachineSet Set, Window Window, long Load)> demands, long[] capacities, int periods)
    {
        var prices = new double[capacities.Length];
        foreach (var (i, cell) in cut.Cells.Index())
            prices[cell] = cut.CellPrices?[i] ?? 1;

        double load = 0;
        foreach (var (set, window, amount) in demands)
        {
            var least = double.MaxValue;
            for (var i = 0; i < set.Machines.Length && least > 0; i++)
            {
                foreach (var price in prices.AsSpan((set.Machines[i] * periods) + window.From, window.Length))
                    least = Math.Min(least, price * set.Ratio(i));
            }

            load += least * amount;
        }

        return load / cut.Cells.Sum(cell => prices[cell] * capacities[cell]);
    }
}
