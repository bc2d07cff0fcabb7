using System.Runtime.InteropServices;

namespace FeasibilityService.Solver.Schedules;

/// <summary>A schedule, and by how much it misses the deadlines of the search that found it.</summary>
internal sealed record Attempt(Run[] Runs, double Miss, bool WasCutShort);

/// <summary>
/// Moves runs until every order keeps a given deadline. Each step takes an order that misses its own, makes the best move on its
/// critical path even if that is for the worse, and forbids undoing it for a while.
/// <para>
/// Invariant: the graph is a valid schedule after every step, so the one of least <see cref="Cost"/> along the way goes to the incumbent,
/// whatever the deadlines were.
/// </para>
/// <para>Cost: a step is at worst linear in the runs.</para>
/// </summary>
internal sealed class TabuSearch
{
    // For how many steps a move may not be undone.
    private const int MinTenure = 6;
    private const int MaxTenure = 16;

    // From a fifth of a second to two, by the plan's size. Then other methods get a turn, and progress is shown.
    private const long MinTurn = 20_000_000;
    private const long MaxTurn = 200_000_000;
    private const long TurnPerRun = 5_000;

    private readonly Shop _shop;
    private readonly Incumbent _incumbent;
    private readonly Random _random;
    private readonly Pace _pace;
    private readonly ScheduleGraph _graph;
    private readonly TabuList _tabu = new();
    private readonly Neighbourhood _neighbourhood;
    private readonly List<int> _late = [];
    private readonly List<Run> _closest = [];
    private readonly List<Run> _cheapest = [];
    private readonly List<Run> _edited = [];

    public TabuSearch(Shop shop, Incumbent incumbent, Random random, Pace pace)
    {
        _shop = shop;
        _incumbent = incumbent;
        _random = random;
        _pace = pace;
        _graph = new ScheduleGraph(shop);
        _neighbourhood = new Neighbourhood(shop, _graph, _tabu, random);
    }

    public long Effort => _graph.Effort + _neighbourhood.Effort + (Steps * (10 + (_shop.Orders.Length / 8)));

    public long Steps { get; private set; }

    /// <summary>Each order's finish in these runs. The array is valid until the next call.</summary>
    public long[] FinishesOf(Run[] runs)
    {
        _graph.Load(runs);
        return _graph.Finishes;
    }

    /// <summary>The same schedule, listed by start.</summary>
    public Run[] ByStart(Run[] runs)
    {
        _graph.Load(runs);
        var sorted = _graph.Runs[.._graph.Count];
        long[] starts = [.. _graph.Nodes.Take(_graph.Count).Select(node => node.Calendar.StartAt(node.Start))];
        Array.Sort(starts, sorted);
        return sorted;
    }

    /// <summary>
    /// Searches until the deadlines are kept, or for <paramref name="patience"/> steps without coming closer. With
    /// <paramref name="keepsTightening"/> they are all one moment, just before the best makespan so far, and the miss is that makespan.
    /// </summary>
    public Attempt Run(Run[] start, ReadOnlySpan<long> deadlines, bool keepsTightening, int patience)
    {
        deadlines.CopyTo(_graph.Deadlines);
        _graph.Load(start);
        _tabu.Clear();
        var cost = new Cost(_shop);
        Cost? leastCost = null;
        var leastMiss = double.PositiveInfinity;
        var idle = 0;
        var maxEffort = Effort + Math.Clamp(TurnPerRun * start.Length, MinTurn, MaxTurn);
        do
        {
            cost.Measure(_graph.Finishes);
            if (leastCost is null || cost.IsBelow(leastCost))
            {
                leastCost = cost;
                cost = new Cost(_shop);
                _graph.CopyTo(_cheapest);
            }

            var miss = keepsTightening ? FindLast() : FindLate();
            idle++;
            if (miss < leastMiss)
            {
                leastMiss = miss;
                idle = 0;
                _graph.CopyTo(_closest);
                if (keepsTightening)
                    Tighten();
            }
        }
        while (_late.Count > 0 && idle <= patience && Effort < maxEffort && _pace.MayGoOn() && Step());

        _incumbent.Offer(new Solution([.. _cheapest], leastCost));
        return new Attempt([.. _closest], leastMiss, WasCutShort: Effort >= maxEffort);
    }

    private double FindLate()
    {
        var miss = 0.0;
        _late.Clear();
        for (var order = 0; order < _graph.Finishes.Length; order++)
        {
            if (_graph.Finishes[order] <= _graph.Deadlines[order])
                continue;
            miss += _graph.Finishes[order] - _graph.Deadlines[order];
            _late.Add(order);
        }

        return miss;
    }

    private double FindLast()
    {
        var last = 0L;
        _late.Clear();
        for (var order = 0; order < _graph.Finishes.Length; order++)
        {
            if (_graph.Finishes[order] < last || _graph.Deadlines[order] == Clock.Never)
                continue;
            if (_graph.Finishes[order] > last)
                _late.Clear();
            last = _graph.Finishes[order];
            _late.Add(order);
        }

        return last;
    }

    private void Tighten()
    {
        foreach (ref var deadline in _graph.Deadlines.AsSpan())
        {
            if (deadline != Clock.Never)
                deadline = _graph.Finishes[_late[0]] - 1;
        }

        _graph.RefreshTails();
    }

    /// <summary>False when no late order has a move.</summary>
    private bool Step()
    {
        Steps++;
        _tabu.Tick();
        var offset = _random.Next(_late.Count);
        for (var i = 0; i < _late.Count; i++)
        {
            var order = _late[(offset + i) % _late.Count];
            if (_shop.Orders[order].First < _shop.Orders[order].End && _neighbourhood.BestMove(order) is { } move)
            {
                Forbid(move);
                Make(move);
                return true;
            }
        }

        return false;
    }

    private void Forbid(Move move)
    {
        var nodes = _graph.Nodes;
        var run = _graph.Runs[move.Node];
        var tenure = _random.Next(MinTenure, MaxTenure);
        if (move.Unit != run.Unit)
        {
            _tabu.ForbidUnit(run.Operation, run.Unit, tenure);
        }
        else if (move.After != Node.None && nodes[move.After].Position > nodes[move.Node].Position)
        {
            for (var passed = move.After; passed != move.Node; passed = nodes[passed].Previous)
                _tabu.ForbidOrder(run.Operation, _graph.Runs[passed].Operation, tenure);
        }
        else
        {
            for (var passed = nodes[move.Node].Previous; passed != move.After; passed = nodes[passed].Previous)
                _tabu.ForbidOrder(_graph.Runs[passed].Operation, run.Operation, tenure);
        }
    }

    private void Make(Move move)
    {
        var run = _graph.Runs[move.Node];
        var joins = move.Unit != run.Unit && move.After != Node.None && _graph.Runs[move.After].Operation == run.Operation;
        if (!joins && move.Quantity == run.Quantity)
        {
            _graph.Move(move.Node, move.Option, move.Unit, move.After);
            return;
        }

        // The graph's nodes are fixed, so a change of quantities loads it anew.
        var position = _graph.Nodes[move.Node].Position;
        _graph.CopyTo(_edited);
        _edited[position] = run with { Quantity = run.Quantity - move.Quantity };
        if (joins)
        {
            var sibling = _graph.Runs[move.After];
            _edited[_graph.Nodes[move.After].Position] = sibling with { Quantity = sibling.Quantity + move.Quantity };
            if (move.Quantity == run.Quantity)
                _edited.RemoveAt(position);
            _graph.Load(CollectionsMarshal.AsSpan(_edited));
            return;
        }

        // The new run begins right behind the old one, and is moved from there.
        _edited.Insert(position + 1, run with { Quantity = move.Quantity });
        var after = move.After == Node.None ? Node.None : _graph.Nodes[move.After].Position;
        _graph.Load(CollectionsMarshal.AsSpan(_edited));
        if (after != Node.None)
            after = _graph.NodeAt(after > position ? after + 1 : after);
        _graph.Move(_graph.NodeAt(position + 1), move.Option, move.Unit, after);
    }
}
