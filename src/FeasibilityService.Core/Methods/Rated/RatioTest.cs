using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Rated;

/// <summary>
/// An option that becomes as cheap as its demand's key at this step. Steps are z while prices rise, and -z while they fall.
/// </summary>
internal readonly record struct Breakpoint(int Option, double Step)
{
    public static Breakpoint None { get; } = new(-1, double.PositiveInfinity);
}

/// <summary>Hands out, in order, the breakpoints that the free tree's prices meet during one pivot of <see cref="DualSimplex"/>.</summary>
/// <remarks>
/// <para>
/// Model: most steps are short, and most demands are far from a tie. So the prices are moved by a trial step, and one tight scan of the
/// <see cref="Switches"/> finds the few demands that would move by then. Only for those is the breakpoint worked out.
/// </para>
/// <para>Invariant: every breakpoint up to the trial step is in the queue. The trial step grows until the pivot has found its end.</para>
/// <para>Cost: a nanosecond or two for each option in the tree's periods, in each scan. A small tree lists its own options instead.</para>
/// </remarks>
internal sealed class RatioTest(Options options, Switches switches, Timelines timelines, Basis basis, bool hasCosts)
{
    // Looking at this many demands costs about as much as scanning once more.
    private const int DemandsForOneLook = 64;
    private const double LeastReach = 1e-4;
    private const double BeyondEveryPrice = 1e100;

    // With costs, a price matters by its size beside those, which are about 1.
    private readonly double _priceScale = hasCosts ? 1 : 0;
    private readonly PriorityQueue<int, double> _queue = new();
    private readonly List<int> _found = [];
    private double[] _trialPrices = [];
    private long _pivot;
    private int _direction;
    private double _start;
    private double _limit;
    private double _trial;

    // A reach is the greatest share by which a step moves a price.
    private double _reachPerStep;
    private double _reach;
    private double _usualReach = 0.01;

    /// <summary>Starts a pivot in which prices rise (1) or fall (-1).</summary>
    public void Begin(int direction)
    {
        _pivot++;
        _direction = direction;
        _reachPerStep = 0;
        _queue.Clear();
        foreach (var number in basis.Inner)
        {
            ref var node = ref basis.Nodes[number];
            if (node.IsDemand || node.Slope <= _reachPerStep * (Math.Abs(node.LastPrice) + _priceScale))
                continue;
            _reachPerStep = node.Slope / (Math.Abs(node.LastPrice) + _priceScale);
            _start = direction * (node.LastPrice - node.Price) / node.Slope;
        }
    }

    /// <summary>Starts looking for the breakpoints, before this step, of demands that are not split.</summary>
    public void LookUpTo(double limit)
    {
        _limit = limit;
        var demandsInTree = 0;
        foreach (var number in basis.Inner)
            demandsInTree += basis.Nodes[number].Slope == 0 ? 0 : basis.Nodes[number].Load.Count;

        if (demandsInTree > options.DemandCount / DemandsForOneLook)
        {
            Scan(_usualReach);
            var factor = _queue.Count > options.DemandCount / DemandsForOneLook ? 0.8 : 1.1;
            _usualReach = Math.Clamp(_usualReach * factor, LeastReach, 1);
            return;
        }

        _trial = limit;
        foreach (var number in basis.Inner)
        {
            if (basis.Nodes[number] is { IsDemand: false, Slope: > 0 })
                LookInto(number);
        }
    }

    public bool TryNext(out Breakpoint next)
    {
        while (_trial < _limit && !(_queue.TryPeek(out _, out var first) && first <= _trial))
            Scan(6 * _reach);
        var found = _queue.TryDequeue(out var option, out var step);
        next = new Breakpoint(option, step);
        return found;
    }

    /// <summary>Queues the demand's next breakpoint.</summary>
    public void LookAt(ref Options.Group demand)
    {
        demand.Seen = _pivot;
        var next = BreakpointOf(demand);
        if (next.Step < _limit)
            _queue.Enqueue(next.Option, next.Step);
    }

    public void End(double step)
    {
        foreach (var number in basis.Inner)
        {
            ref var node = ref basis.Nodes[number];
            node.LastPrice = node.Price + (_direction * step * node.Slope);
        }
    }

    public Breakpoint BreakpointOf(in Options.Group demand)
    {
        var all = options.All;
        var slots = timelines.Slots;
        var nodes = basis.Nodes;
        ref var key = ref all[demand.Key];
        ref var home = ref nodes[slots[key.Slot].Segment];
        var keyPrice = key.Cost + (key.PricedRatio * home.Price);
        var keySlope = key.PricedRatio * home.Slope;

        var first = Breakpoint.None;
        for (var number = demand.First; number < demand.End; number++)
        {
            ref var option = ref all[number];
            ref var node = ref nodes[slots[option.Slot].Segment];
            var ratio = option.PricedRatio;
            var step = Crossing(keyPrice, keySlope, option.Cost + (ratio * node.Price), ratio * node.Slope);
            if (step < first.Step)
                first = new Breakpoint(number, step);
        }

        return first;
    }

    /// <summary>
    /// The step at which the higher of two prices comes down to the lower. It is computed from z = 0 and not from the present z, so it is
    /// precise even when prices fall by many orders of magnitude.
    /// </summary>
    public double Crossing(double lowPrice, double lowSlope, double highPrice, double highSlope)
    {
        var closing = _direction * (lowSlope - highSlope);
        return closing > Tolerances.Parallel * highSlope ? (highPrice - lowPrice) / closing : double.PositiveInfinity;
    }

    private void Scan(double reach)
    {
        _reach = reach;
        _trial = reach < 1 ? Math.Min(_limit, _start + (reach / _reachPerStep)) : _limit;
        var z = _direction * Math.Min(_trial, BeyondEveryPrice);

        Growth.Ensure(ref _trialPrices, timelines.SlotCount);
        var prices = _trialPrices;
        var nodes = basis.Nodes;
        var slots = timelines.Slots.AsSpan(0, timelines.SlotCount);
        for (var slot = 0; slot < slots.Length; slot++)
        {
            ref var node = ref nodes[slots[slot].Segment];
            prices[slot] = node.Price + (z * node.Slope);
        }

        var dues = Window.None;
        foreach (var number in basis.Inner)
        {
            if (nodes[number] is { IsDemand: false, Slope: > 0 })
                dues = dues.Spanning(timelines.DuesOf(number));
        }

        _found.Clear();
        switches.FindThoseThatPay(prices, dues, _found);
        foreach (var demand in _found)
            Consider(demand);
    }

    private void LookInto(int segment)
    {
        foreach (var slot in timelines.SlotsNear(segment))
        {
            if (timelines.Slots[slot].Segment != segment)
                continue;
            for (var option = timelines.Slots[slot].FirstOption; option >= 0; option = options.All[option].NextOfSlot)
            {
                // Rising prices drive demands out of the tree, and falling ones draw them in.
                var demand = options.All[option].Demand;
                if (options.Demands[demand].Key == option == _direction > 0)
                    Consider(demand);
            }
        }
    }

    private void Consider(int number)
    {
        ref var demand = ref options.Demands[number];
        if (demand is { Load: > 0, Node: < 0 } && demand.Seen != _pivot)
            LookAt(ref demand);
    }
}
