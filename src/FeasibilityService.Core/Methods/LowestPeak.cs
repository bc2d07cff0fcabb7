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
            var load = cut.Demands.Select((demand, i) => (cut.DemandPrices?[i] ?? 1) * demands[demand].Load).Sum();
            var capacity = cut.Cells.Select((cell, i) => (cut.CellPrices?[i] ?? 1) * capacities[cell]).Sum();
            peak = Math.Min(1, Math.Max(peak, load / capacity) * (1 + 1e-12));
            network.Widen(Share(peak));
        }

        return network;
    }
}
