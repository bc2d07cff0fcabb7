using System.Runtime.InteropServices;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Rated;

/// <summary>
/// An option that becomes as cheap as its demand's key at this step. Steps are z while prices rise, and -z while they fall.
/// </summary>
internal readonly record struct Breakpoint(int Option, double Step);

/// <summary>Hands out, in order, the breakpoints that the free tree's prices meet during one pivot of <see cref="DualSimplex"/>.</summary>
/// <remarks>
/// <para>
/// Model: most steps are short, and most demands are far from a tie. So the prices are moved by a trial step, and the
/// <see cref="Switches"/> find the few demands that would move by then. Only for those is the breakpoint worked out.
/// </para>
/// <para>Invariant: every breakpoint up to the trial step is in the queue. The trial step grows until the pivot has found its end.</para>
/// <para>Cost of a trial: the options in the free tree, or a quicker scan of all those in its periods, whichever is less.</para>
/// </remarks>
internal sealed class RatioTest(Options options, Switches switches, Timelines timelines, Basis basis, bool hasCosts)
{
    // What following a slot's list to an option costs, and what looking at a demand does, in options of a scan.
    private const int CostOfListing = 12;
    private const int CostOfLooking = 100;
    private const double LeastReach = 1e-4;
    private const double BeyondEveryPrice = 1e100;

    // With costs, a price matters by its size beside those, which are about 1.
    private readonly double _priceScale = hasCosts ? 1 : 0;
    private readonly PriorityQueue<int, double> _queue = new();
    private readonly List<int> _found = [];
    private readonly List<int> _freeSegments = [];

    // By node. Outside the free tree, its price.
    private double[] _trialPrices = [];
    private long _pivot;
    private int _direction;
    private Window _dues;
    private long _listingCost;
    private double _start;
    private double _limit;
    private double _trial;

    // A reach is the greatest share by which a step moves a price.
    private double _reachPerStep;
    private double _reach;
    private double _usualReach = 0.01;

    /// <summary>
    /// The step at which the higher of two prices comes down to the lower. It is computed from z = 0 and not from the present z, so it is
    /// precise even when prices fall by many orders of magnitude.
    /// </summary>
    public static double Crossing(int direction, double lowPrice, double lowSlope, double highPrice, double highSlope)
    {
        var closing = direction * (lowSlope - highSlope);
        return closing > Tolerances.Parallel * highSlope ? (highPrice - lowPrice) / closing : double.PositiveInfinity;
    }

    /// <summary>Starts a pivot in which prices rise (1) or fall (-1), at most until this step.</summary>
    public void Begin(int direction, double limit)
    {
        _pivot++;
        _direction = direction;
        _limit = limit;
        _reachPerStep = 0;
        _dues = Window.None;
        _listingCost = 0;
        _queue.Clear();
        _freeSegments.Clear();
        switches.CatchUp();
        if (_trialPrices.Length < basis.Nodes.Length)
            _trialPrices = Array.ConvertAll(basis.Nodes, node => node.Price);
        _trialPrices[timelines.NewestSegment] = basis.Nodes[timelines.NewestSegment].Price;
        foreach (var node in basis.FreeTree)
        {
            if (!basis.Nodes[node].IsDemand)
                TakeIn(node);
        }

        Try(_usualReach);
        var isCrowded = _queue.Count * CostOfLooking > Math.Min(_listingCost, switches.CountIn(_dues));
        _usualReach = Math.Clamp(_usualReach * (isCrowded && _queue.Count > 8 ? 0.8 : 1.1), LeastReach, 1);
    }

    public bool TryNext(out Breakpoint next)
    {
        while (_trial < _limit && !(_queue.TryPeek(out _, out var first) && first <= _trial))
            Try(6 * _reach);
        var found = _queue.TryDequeue(out var option, out var step);
        next = new Breakpoint(option, step);
        return found;
    }

    /// <summary>Queues the demand's next breakpoint.</summary>
    public void LookAt(int number)
    {
        ref var demand = ref options.Demands[number];
        demand.Seen = _pivot;
        var nodes = basis.Nodes;
        var own = switches.Of(number);
        var first = (Position: -1, Step: _limit);
        for (var i = 0; i < own.Length; i++)
        {
            ref readonly var way = ref own[i];
            ref var from = ref nodes[way.From];
            ref var to = ref nodes[way.To];
            var step = Crossing(_direction, from.Price, from.Slope, way.Cost + (way.Ratio * to.Price), way.Ratio * to.Slope);
            if (step < first.Step)
                first = (i, step);
        }

        if (first.Position >= 0)
            _queue.Enqueue(Switches.OptionAt(demand, first.Position), first.Step);
    }

    /// <summary>Once the basis has its new prices.</summary>
    public void End() => SetTrialPrices(0);

    private void SetTrialPrices(double z)
    {
        Growth.Ensure(ref _trialPrices, basis.Nodes.Length - 1);
        foreach (var node in basis.FreeTree)
            _trialPrices[node] = basis.Nodes[node].Price + (z * basis.Nodes[node].Slope);
    }

    private void TakeIn(int segment)
    {
        ref var node = ref basis.Nodes[segment];
        var reachPerStep = node.Slope / (Math.Abs(node.LastPrice) + _priceScale);
        if (reachPerStep > _reachPerStep)
        {
            _reachPerStep = reachPerStep;
            _start = _direction * (node.LastPrice - node.Price) / node.Slope;
        }

        _freeSegments.Add(segment);
        _dues = _dues.Spanning(timelines.DuesOf(segment));
        _listingCost += CostOfListing * timelines.OptionsIn(segment);
    }

    private void Try(double reach)
    {
        _reach = reach;
        _trial = reach < 1 ? Math.Min(_limit, _start + (reach / _reachPerStep)) : _limit;
        SetTrialPrices(_direction * Math.Min(_trial, BeyondEveryPrice));

        _found.Clear();
        if (_listingCost < switches.CountIn(_dues))
            switches.FindInSegments(_trialPrices, CollectionsMarshal.AsSpan(_freeSegments), leaving: _direction > 0, _found);
        else
            switches.FindInPeriods(_trialPrices, _dues, _found);
        foreach (var demand in _found)
        {
            if (options.Demands[demand].Seen != _pivot)
                LookAt(demand);
        }
    }
}
