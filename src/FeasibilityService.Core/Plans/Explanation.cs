using System.Runtime.InteropServices;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>
/// Turns a component's blocked demands into bottlenecks. It keeps them, and the load of each product in them, from one change
/// to the next, so that explaining never walks the orders.
/// </summary>
internal sealed class Explanation(Ledger ledger)
{
    private readonly Component _component = ledger.Component;
    private readonly Cells _cells = ledger.Component.Cells;
    private readonly ConnectedParts _connected = new(ledger.Component.Cells);
    private Part?[] _partOfDemand = [];
    private List<Part> _parts = [];
    private int _version = -1;
    private bool _isCurrent;

    public void Book(int demand, int product, ExactLoad change)
    {
        _isCurrent = false;
        if (demand < _partOfDemand.Length)
            _partOfDemand[demand]?.Book(product, change);
    }

    public IReadOnlyList<Bottleneck> Bottlenecks()
    {
        if (_isCurrent)
            return _parts.ConvertAll(part => part.Bottleneck!);

        var overload = ledger.Method.Explain();
        if (_version != overload.Version)
        {
            Adopt(_connected.Of(ledger.Demands, overload.Demands));
            _version = overload.Version;
        }

        var pricing = _parts.Exists(part => part.Bottleneck is null) ? ledger.Method.Price() : null;
        foreach (var part in _parts)
            part.Bottleneck ??= pricing is null ? Describe(part) : Describe(part, pricing);
        _isCurrent = true;
        return _parts.ConvertAll(part => part.Bottleneck!);
    }

    /// <summary>Lets each new part take over an old one, so that only the demands that changed sides move their products' loads.</summary>
    private void Adopt(List<(List<MachineSpan> Spans, List<int> Demands)> found)
    {
        Growth.Ensure(ref _partOfDemand, ledger.Demands.Count);
        var unclaimed = _parts.ToHashSet();
        var previous = _parts.ConvertAll(part => part.Demands);
        var stays = new bool[ledger.Demands.Count];
        _parts = [];
        foreach (var (spans, demands) in found.OrderByDescending(part => part.Demands.Count))
        {
            var part = demands.Select(demand => _partOfDemand[demand]).FirstOrDefault(old => old is not null && unclaimed.Remove(old))
                ?? new Part();
            if (!part.Spans.SequenceEqual(spans))
                part.Bottleneck = null;
            part.Spans = spans;
            part.Demands = demands;
            _parts.Add(part);
            foreach (var demand in demands)
            {
                stays[demand] = true;
                if (_partOfDemand[demand] != part)
                    Move(demand, part);
            }
        }

        foreach (var demands in previous)
        {
            foreach (var demand in demands)
            {
                if (!stays[demand])
                    Move(demand, null);
            }
        }
    }

    private void Move(int demand, Part? to)
    {
        foreach (var (product, load) in ledger.Origins.Of(demand))
        {
            _partOfDemand[demand]?.Book(product, -load);
            to?.Book(product, load);
        }

        _partOfDemand[demand] = to;
    }

    private Bottleneck Describe(Part part)
    {
        long load = 0;
        foreach (var demand in part.Demands)
            load += ledger.Demands[demand].Load.Floor;

        long capacity = 0;
        foreach (var (machine, periods) in part.Spans)
        {
            foreach (var cell in _component.Capacities.AsSpan(_cells.Of(machine, periods)))
                capacity += cell.Ceil;
        }

        return new Bottleneck(InFactory(part.Spans), load, capacity, part.HeaviestProducts(), Prices: null);
    }

    /// <summary>
    /// At any prices, the shortfall is at least the price of the load, at most 1 for each unit, less that of the capacity. Both sums are
    /// computed here from the prices alone. The shortfall is proved when their difference is what the placement leaves out.
    /// </summary>
    private Bottleneck Describe(Part part, Pricing pricing)
    {
        var load = default(Sum);
        double leftOut = 0;
        foreach (var number in part.Demands)
        {
            load.Add(ledger.Demands[number].Load.Fine * pricing.OfDemand[number]);
            leftOut += pricing.LeftOut(number);
        }

        var capacity = default(Sum);
        var prices = new List<CellPrice>(part.Spans.Sum(span => span.Periods.Length));
        foreach (var (machine, periods) in part.Spans)
        {
            for (var period = periods.From; period <= periods.To; period++)
            {
                var cell = _cells.Of(machine, period);
                capacity.Add(pricing.OfCell[cell] * _component.Capacities[cell].Fine);

                // The last digits of a price are rounding.
                prices.Add(new CellPrice(_component.Machines[machine], period, Math.Round(pricing.OfCell[cell] * 1e12) / 1e12));
            }
        }

        var shortfall = load.Value - capacity.Value;
        if (!(Math.Abs(shortfall - leftOut) <= 1 + (Tolerances.DualityGap * load.Value)))
            throw new SolverException($"Rounding left the shortfall undecided, between {shortfall / 1e6} and {leftOut / 1e6}.");

        // An overload has been found, so it is never rounded away.
        var rounded = (long)Math.Round(capacity.Value);
        return new Bottleneck(
            InFactory(part.Spans), rounded + Math.Max(1, (long)Math.Round(shortfall)), rounded, part.HeaviestProducts(), prices);
    }

    private List<MachineSpan> InFactory(List<MachineSpan> spans) =>
        spans.ConvertAll(span => span with { Machine = _component.Machines[span.Machine] });

    private sealed class Part
    {
        private readonly Dictionary<int, ExactLoad> _productLoads = [];

        /// <summary>With machines as positions in the component.</summary>
        public List<MachineSpan> Spans { get; set; } = [];

        public List<int> Demands { get; set; } = [];

        /// <summary>Null when something in the part has changed since it was described.</summary>
        public Bottleneck? Bottleneck { get; set; }

        public void Book(int product, ExactLoad change)
        {
            ref var load = ref CollectionsMarshal.GetValueRefOrAddDefault(_productLoads, product, out _);
            load += change;
            if (load == default)
                _productLoads.Remove(product);
            Bottleneck = null;
        }

        /// <summary>Most load first, and then in the factory's order.</summary>
        public int[] HeaviestProducts()
        {
            var heaviest = new PriorityQueue<int, (long Load, int Rank)>(Bottleneck.MaxProducts);
            foreach (var (product, load) in _productLoads)
            {
                if (load.Ceil <= 0)
                    continue;
                if (heaviest.Count < Bottleneck.MaxProducts)
                    heaviest.Enqueue(product, (load.Floor, -product));
                else
                    heaviest.EnqueueDequeue(product, (load.Floor, -product));
            }

            var products = new int[heaviest.Count];
            for (var i = products.Length - 1; i >= 0; i--)
                products[i] = heaviest.Dequeue();
            return products;
        }
    }
}
