using System.Runtime.InteropServices;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>
/// Turns a component's blocked cells into bottlenecks. It keeps them, and the load of each product in them, from one change
/// to the next, so that explaining never walks the orders.
/// </summary>
internal sealed class Explanation(Ledger ledger)
{
    private readonly Component _component = ledger.Component;
    private readonly int[] _positionOfCell = new int[ledger.Component.Capacities.Length];
    private Part?[] _partOfDemand = [];
    private List<Part> _parts = [];
    private int _blockedVersion = -1;

    public void Book(int demand, int product, ExactLoad change)
    {
        if (demand < _partOfDemand.Length)
            _partOfDemand[demand]?.Book(product, change);
    }

    public IReadOnlyList<Bottleneck> Bottlenecks(CancellationToken cancellation)
    {
        var network = ledger.Method.AsNetwork();
        if (_blockedVersion != network.BlockedVersion)
        {
            Adopt(ConnectedParts(network));
            _blockedVersion = network.BlockedVersion;
        }

        Pricing? pricing = null;
        return [.. _parts.Select(part => part.Bottleneck ??= Describe(part, () => pricing ??= network.LeaveOutLeast(cancellation)!))];
    }

    /// <summary>Splits the blocked cells, ascending, and their demands into the parts that those demands connect.</summary>
    private List<(List<int> Cells, List<int> Demands)> ConnectedParts(Network network)
    {
        if (network.BlockedCells.Count == 0)
            return [([], [.. network.BlockedDemands])];

        int[] cells = [.. network.BlockedCells];
        Array.Sort(cells);
        for (var i = 0; i < cells.Length; i++)
            _positionOfCell[cells[i]] = i;

        // A demand joins its machines in its first period. One sweep then joins the periods that some window spans.
        var demands = ledger.Demands;
        var links = new DisjointSets(cells.Length);
        var windowEnds = new int[cells.Length];
        foreach (var demand in network.BlockedDemands)
        {
            foreach (var machine in demands[demand].Set.Machines)
            {
                var start = _positionOfCell[(machine * _component.Periods) + demands[demand].Window.From];
                links.Join(start, FirstPosition(demands[demand]));
                windowEnds[start] = Math.Max(windowEnds[start], start + demands[demand].Window.Length - 1);
            }
        }

        for (int i = 0, end = 0; i < cells.Length; i++)
        {
            if ((end = Math.Max(end, windowEnds[i])) > i)
                links.Join(i, i + 1);
        }

        var parts = new List<(List<int> Cells, List<int> Demands)>();
        var partOfRoot = new int[cells.Length];
        for (var i = 0; i < cells.Length; i++)
        {
            if (links.Find(i) == i)
            {
                partOfRoot[i] = parts.Count;
                parts.Add(([], []));
            }

            parts[partOfRoot[links.Find(i)]].Cells.Add(cells[i]);
        }

        foreach (var demand in network.BlockedDemands)
            parts[partOfRoot[links.Find(FirstPosition(demands[demand]))]].Demands.Add(demand);
        return parts;
    }

    private int FirstPosition(in Ledger.Demand demand) =>
        _positionOfCell[(demand.Set.Machines[0] * _component.Periods) + demand.Window.From];

    /// <summary>Lets each new part take over an old one, so that only the demands that changed sides move their products' loads.</summary>
    private void Adopt(List<(List<int> Cells, List<int> Demands)> found)
    {
        Growth.Ensure(ref _partOfDemand, ledger.Demands.Length);
        var unclaimed = _parts.ToHashSet();
        var previous = _parts.Select(part => part.Demands).ToList();
        var stays = new bool[ledger.Demands.Length];
        _parts = [];
        foreach (var (cells, demands) in found.OrderByDescending(part => part.Demands.Count))
        {
            var part = demands.Select(demand => _partOfDemand[demand]).FirstOrDefault(old => old is not null && unclaimed.Remove(old))
                ?? new Part();
            if (!part.Cells.SequenceEqual(cells))
                part.Bottleneck = null;
            (part.Cells, part.Demands) = (cells, demands);
            _parts.Add(part);
            foreach (var demand in demands)
            {
                stays[demand] = true;
                Move(demand, part);
            }
        }

        foreach (var demand in previous.SelectMany(demands => demands).Where(demand => !stays[demand]))
            Move(demand, null);
    }

    private void Move(int demand, Part? to)
    {
        var from = _partOfDemand[demand];
        if (from == to)
            return;
        foreach (var (product, load) in ledger.Shares.Of(demand))
        {
            from?.Book(product, -load);
            to?.Book(product, load);
        }

        _partOfDemand[demand] = to;
    }

    private Bottleneck Describe(Part part, Func<Pricing> price)
    {
        var (spans, products) = (Spans(part.Cells), part.HeaviestProducts());
        if (!_component.IsRated)
        {
            var load = part.Demands.Sum(demand => ledger.Demands[demand].Load.Floor);
            return new Bottleneck(spans, load, part.Cells.Sum(cell => _component.Capacities[cell]), products, Prices: null);
        }

        var priced = PricedBottleneck.Prove(ledger, part.Cells, part.Demands, price());
        return new Bottleneck(
            spans, priced.Load, priced.Capacity, products, [.. part.Cells.Select(cell => PriceOf(cell, priced.Prices[cell]))]);
    }

    // The last digits of a price are the rounding of its logarithm.
    private CellPrice PriceOf(int cell, double price) =>
        new(_component.Machines[cell / _component.Periods], cell % _component.Periods, Math.Round(price, 12));

    private List<MachineSpan> Spans(List<int> cells)
    {
        var spans = new List<MachineSpan>();
        foreach (var cell in cells)
        {
            var (machine, period) = (_component.Machines[cell / _component.Periods], cell % _component.Periods);
            if (spans is [.., var last] && last.Machine == machine && last.Periods.To == period - 1)
                spans[^1] = new MachineSpan(machine, last.Periods with { To = period });
            else
                spans.Add(new MachineSpan(machine, new Window(period, period)));
        }

        return spans;
    }

    private sealed class Part
    {
        private readonly Dictionary<int, ExactLoad> _productLoads = [];

        public List<int> Cells { get; set; } = [];

        public List<int> Demands { get; set; } = [];

        /// <summary>Null when something in the part has changed since it was described.</summary>
        public Bottleneck? Bottleneck { get; set; }

        public void Book(int product, ExactLoad change)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_productLoads, product, out _) += change;
            Bottleneck = null;
        }

        public int[] HeaviestProducts() =>
        [
            .. _productLoads
                .Where(product => product.Value.Ceil > 0)
                .Select(product => (Lightness: -product.Value.Floor, Product: product.Key))
                .Order()
                .Take(Bottleneck.MostProducts)
                .Select(product => product.Product),
        ];
    }
}
