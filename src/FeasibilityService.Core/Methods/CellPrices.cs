using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods;

/// <summary>A price for the capacity of each cell. Every no, shortfall, quote and peak is proved with these.</summary>
/// <remarks>
/// Wherever a load goes, it takes capacity that costs at least <see cref="Of"/> for each unit. So at any prices, loads that fit cost no
/// more than all capacity does (weak duality). With prices of 0 and 1 this is the paper's test of one power union. A cell that cannot be
/// used, because it is closed or part of a bottleneck, has an infinite price.
/// </remarks>
public sealed class CellPrices
{
    private readonly double[] _prices;

    // The next cell with a lower price. Prices change seldom along a machine, so a window's least is a few steps away.
    private readonly int[] _nextLower;

    public CellPrices(Cells cells, double[] prices)
    {
        Cells = cells;
        _prices = prices;
        _nextLower = new int[prices.Length];
        for (var cell = prices.Length - 1; cell >= 0; cell--)
        {
            var next = cell + 1;
            while (next < prices.Length && prices[next] >= prices[cell])
                next = _nextLower[next];
            _nextLower[cell] = next;
        }
    }

    public Cells Cells { get; }

    public double this[int cell] => _prices[cell];

    public double Least(int machine, Window window)
    {
        var cell = Cells.Of(machine, window.From);
        var last = Cells.Of(machine, window.To);
        while (_nextLower[cell] <= last)
            cell = _nextLower[cell];
        return _prices[cell];
    }

    /// <summary>The price of one unit of standard load: the least price × ratio among its cells.</summary>
    public double Of(MachineSet set, Window window)
    {
        var least = double.PositiveInfinity;
        var machines = set.Machines;
        for (var i = 0; i < machines.Length && least > 0; i++)
            least = double.MinNative(least, Least(machines[i], window) * set.Ratio(i));
        return least;
    }

    /// <summary>
    /// The price of the usable capacity, less that of the load that can use it. Negative only if they do not fit. Exact where all prices
    /// are 0 or 1.
    /// </summary>
    public decimal Slack(ReadOnlySpan<ExactLoad> capacities, ReadOnlySpan<Demand> demands)
    {
        var slack = default(PricedSum);
        for (var cell = 0; cell < capacities.Length; cell++)
            slack.Add(_prices[cell], capacities[cell], sign: 1);
        foreach (ref readonly var demand in demands)
        {
            if (demand.Load != default)
                slack.Add(Of(demand.Set, demand.Window), demand.Load, sign: -1);
        }

        return slack.Value;
    }

    private struct PricedSum
    {
        private ExactLoad _whole;
        private Sum _priced;

        public readonly decimal Value => _whole.Value + (decimal)Math.Max(_priced.Value / 1e6, -1e27);

        public void Add(double price, ExactLoad amount, int sign)
        {
            if (price == 1)
                _whole = sign > 0 ? _whole + amount : _whole - amount;
            else if (price is > 0 and < double.PositiveInfinity)
                _priced.Add(sign * price * amount.Fine);
        }
    }
}
