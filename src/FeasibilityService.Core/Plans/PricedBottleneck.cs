using FeasibilityService.Core.Methods;

namespace FeasibilityService.Core.Plans;

/// <summary>A bottleneck's load and capacity, in millionths, at the prices of its linear program.</summary>
/// <remarks>
/// For any prices y ≥ 0, shortfall ≥ Σ load × min(1, least y × ratio) − Σ y × capacity. Both sums are computed here from the prices
/// alone. The shortfall is proved when their difference equals the load that the network has left unplaced.
/// </remarks>
internal sealed record PricedBottleneck(long Load, long Capacity, Dictionary<int, double> Prices)
{
    public static PricedBottleneck Prove(Ledger ledger, List<int> cells, List<int> demands, Pricing pricing)
    {
        var capacities = ledger.Component.FineCapacities;
        var prices = cells.ToDictionary(cell => cell, cell => capacities[cell] > 0 ? AtMostOne(pricing.Prices[cell]) : 1);
        var worths = demands.ConvertAll(demand => Choices(ledger, demand).Min(choice => AtMostOne(prices[choice.Cell] * choice.Ratio)));
        var capacity = cells.Sum(cell => prices[cell] * capacities[cell]);
        var load = demands.Zip(worths, (demand, worth) => ledger.Demands[demand].Load.Fine * worth).Sum();
        var unplaced = demands.Sum(pricing.Unplaced.GetValueOrDefault);
        if (!(Math.Abs(load - capacity - unplaced) <= 1 + (1e-9 * load)))
            throw new SolverException($"Rounding left the shortfall undecided, between {(load - capacity) / 1e6} and {unplaced / 1e6}.");

        // Any high price would do for a closed cell. The one to report is that of the best use it would have.
        foreach (var cell in cells.Where(cell => capacities[cell] == 0))
            prices[cell] = 0;
        foreach (var (demand, worth) in demands.Zip(worths))
        {
            foreach (var (cell, ratio) in Choices(ledger, demand).Where(choice => capacities[choice.Cell] == 0))
                prices[cell] = Math.Max(prices[cell], worth / ratio);
        }

        // The network has proved an overload, so it is never rounded away.
        var rounded = (long)Math.Round(capacity);
        return new PricedBottleneck(rounded + Math.Max(1, (long)Math.Round(load - capacity)), rounded, prices);
    }

    // A price of 1 often comes back from its logarithm a little short, which would show in a very large load.
    private static double AtMostOne(double price) => price > 1 - 1e-11 ? 1 : price;

    private static IEnumerable<(int Cell, double Ratio)> Choices(Ledger ledger, int demand)
    {
        var (set, window) = (ledger.Demands[demand].Set, ledger.Demands[demand].Window);
        for (var i = 0; i < set.Machines.Length; i++)
        {
            for (var period = window.From; period <= window.To; period++)
                yield return ((set.Machines[i] * ledger.Component.Periods) + period, set.Ratio(i));
        }
    }
}
