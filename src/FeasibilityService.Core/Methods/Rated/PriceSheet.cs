using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Rated;

/// <summary>
/// What prices of the cells mean for the demands of a <see cref="ShareProgram"/>. It reads the options, and nothing of the basis.
/// </summary>
internal sealed class PriceSheet(Options options, Timelines timelines)
{
    private double[] _ofSlot = [];
    private double[] _ofDemand = [];

    /// <summary>By demand, the price of its cheapest option, leaving it out included. Valid until the next call.</summary>
    public double[] PriceDemands(CellPrices prices)
    {
        Growth.Ensure(ref _ofSlot, timelines.Slots.Count);
        Growth.Ensure(ref _ofDemand, options.DemandCount);
        var ofSlot = _ofSlot;
        ofSlot[Timelines.LeftOut] = 1;
        for (var slot = Timelines.LeftOut + 1; slot < timelines.Slots.Count; slot++)
            ofSlot[slot] = prices.Least(timelines.Slots[slot].Machine, timelines.Slots[slot].Window);

        var ofDemand = _ofDemand;
        Array.Fill(ofDemand, double.PositiveInfinity, 0, options.DemandCount);
        foreach (ref readonly var option in options.All.AsSpan(0, options.Count))
            ofDemand[option.Demand] = double.MinNative(ofDemand[option.Demand], option.Ratio * ofSlot[option.Slot]);
        for (var demand = 0; demand < options.DemandCount; demand++)
            ofDemand[demand] = options.Demands[demand].Load > 0 ? ofDemand[demand] : 0;
        return ofDemand;
    }

    /// <summary>
    /// After <see cref="PriceDemands"/>: gives each closed cell the price at which some demand would take it, if it were open.
    /// </summary>
    public void PriceClosedCells(Cells cells, double[] prices)
    {
        var bestUse = _ofSlot;
        Array.Clear(bestUse);
        foreach (ref readonly var option in options.All.AsSpan(0, options.Count))
            bestUse[option.Slot] = double.MaxNative(bestUse[option.Slot], _ofDemand[option.Demand] / option.Ratio);

        // Backwards through the periods, a Fenwick tree holds the best use among the windows that have not ended, by their start.
        var bestByStart = new double[cells.Periods + 1];
        for (var machine = 0; machine < cells.Machines; machine++)
        {
            Array.Clear(bestByStart);
            var slots = timelines.Slots.OfMachine(machine);
            for (var period = cells.Periods - 1; period >= 0; period--)
            {
                if (timelines.Capacities[cells.Of(machine, period)] > 0)
                    continue;

                for (; slots is [.., var slot] && timelines.Slots[slot].Window.To >= period; slots = slots[..^1])
                {
                    for (var i = timelines.Slots[slot].Window.From + 1; i <= cells.Periods && bestByStart[i] < bestUse[slot]; i += i & -i)
                        bestByStart[i] = bestUse[slot];
                }

                double price = 0;
                for (var i = period + 1; i > 0; i -= i & -i)
                    price = double.MaxNative(price, bestByStart[i]);
                prices[cells.Of(machine, period)] = price;
            }
        }
    }
}
