using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods;
using FeasibilityService.Core.Methods.Flow;
using FeasibilityService.Core.Methods.Rated;

namespace FeasibilityService.Solver.Allocation;

/// <summary>
/// Places each demand on time, on the open machines that it likes best. If they all fit so, there is nothing to trade off, and that is
/// optimal. If they do not, some machine is full, so only here can the peak be below 1.
/// </summary>
/// <remarks>
/// The lowest peak is found by Newton's method: the prices of each refusal give a share of capacity that is needed. Where the
/// <see cref="MachineCosts"/> are all that counts, every machine is a choice, and they are filled cheapest first.
/// </remarks>
internal sealed class FirstChoices
{
    private readonly Component _component;
    private readonly double[] _capacities;
    private readonly List<(CostedDemand Demand, MachineSet Set, int[] Alternatives)> _choices = [];
    private readonly double[] _machineCosts;
    private readonly CancellationToken _cancellation;

    private FirstChoices(
        Component component, double[] capacities, List<CostedDemand> demands, double[] machineCosts, CancellationToken cancellation)
    {
        _machineCosts = machineCosts;
        _component = component;
        _cancellation = cancellation;
        _capacities = capacities;

        var closed = new CellPrices(component.Cells, Array.ConvertAll(_capacities, capacity => capacity > 0 ? 0 : double.PositiveInfinity));
        var known = new Dictionary<Work, (MachineSet Set, int[] Alternatives)>(ReferenceEqualityComparer.Instance);
        foreach (var demand in demands)
        {
            if (!known.TryGetValue(demand.Work, out var choice))
            {
                choice = Choose(demand.Work, _ => true);
                known[demand.Work] = choice;
            }

            // Late work on a closed machine may still be the cheapest, which is for the full program to say.
            if (!demand.MayBeLate && closed.Of(choice.Set, demand.Window) > 0)
                choice = Choose(demand.Work, i => closed.Least(demand.Set.Machines[i], demand.Window) == 0);
            if (choice.Alternatives.Length > 0)
                _choices.Add((demand, choice.Set, choice.Alternatives));
        }
    }

    /// <summary>Says whether that is an optimal placement. If not, nothing is placed.</summary>
    public static bool TryPlace(
        Component component, double[] capacities, List<CostedDemand> demands, bool balance, CancellationToken cancellation)
    {
        bool Try(double[] machineCosts, bool mayLeaveOut)
        {
            var choices = new FirstChoices(component, capacities, demands, machineCosts, cancellation);
            if ((component.IsRated ? choices.PlaceWithRates(balance) : choices.PlaceByFlow(balance)) || mayLeaveOut)
                return true;
            demands.ForEach(demand => demand.Pieces.Clear());
            return false;
        }

        // What is left out is a free choice if no load costs anything.
        return Try([], mayLeaveOut: demands.TrueForAll(IsIndifferent))
            || (MachineCosts.Of(component, demands) is { } costs && Try(costs.ByMachine, costs.AreWhole));
    }

    private static bool IsIndifferent(CostedDemand demand) =>
        !demand.MayBeLate && !demand.Work.IsLastResort.Contains(true) && !demand.Work.Costs.ContainsAnyExcept(0);

    private (MachineSet, int[]) Choose(Work work, Func<int, bool> isOpen)
    {
        int[] open = [.. Enumerable.Range(0, work.Costs.Length).Where(isOpen)];
        var best = open.Select(i => (work.IsLastResort[i], work.Costs[i])).DefaultIfEmpty().Min();
        var chosen = Array.FindAll(open, i => _machineCosts.Length > 0 || (work.IsLastResort[i], work.Costs[i]) == best);
        if (chosen.Length == work.Costs.Length)
            return (work.Set, chosen);
        return (new MachineSet(Array.ConvertAll(chosen, i => work.Set.Machines[i]), Array.ConvertAll(chosen, work.Set.Ratio)), chosen);
    }

    private bool PlaceWithRates(bool balance)
    {
        var program = new ShareProgram(_component.Cells, _capacities);
        program.MakeRoom(_choices.Count, _choices.Sum(choice => choice.Alternatives.Length));
        foreach (var (demand, set, _) in _choices)
            program.SetLoad(program.AddDemand(set, demand.Window), (double)demand.Load);

        var fits = RaisePeak(balance, peak =>
        {
            program.SetCapacities(Array.ConvertAll(_capacities, capacity => capacity * peak));
            program.Solve(_cancellation);
            return program.LeavesOut ? new CellPrices(program.Cells, program.Prices()) : null;
        });
        foreach (var (number, option, period, load) in program.Place())
            _choices[number].Demand.Pieces.Add(new Piece(_choices[number].Alternatives[option], period, load));
        return fits;
    }

    private bool PlaceByFlow(bool balance)
    {
        // The finest decimal unit in which no sum overflows.
        var cells = _component.Cells;
        var total = Math.Max((decimal)_capacities.Sum(), _choices.Sum(choice => choice.Demand.Load));
        var scale = 1e12m;
        while (total * scale > 4.1e18m)
            scale /= 10;
        var capacities = Array.ConvertAll(_component.Capacities, capacity => (long)Math.Ceiling(capacity.Value * scale));

        var network = new FlowNetwork(cells, new long[cells.Count]) { PacksEarly = !balance };
        foreach (var (demand, set, _) in _choices)
        {
            network.AddDemand(set, demand.Window);
            network.Change(network.DemandCount - 1, (long)(demand.Load * scale));
        }

        foreach (var cost in _machineCosts.Distinct().Order().SkipLast(1))
        {
            network.Widen([.. capacities.Select((capacity, cell) => _machineCosts[cells.MachineOf(cell)] <= cost ? capacity : 0)]);
            network.FindCut(_cancellation);
        }

        var fits = RaisePeak(balance, peak =>
        {
            network.Widen(peak == 1 ? capacities : Array.ConvertAll(capacities, full => Math.Min(full, (long)Math.Ceiling(full * peak))));
            return network.FindCut(_cancellation);
        });
        foreach (var (number, (demand, set, alternatives)) in _choices.Index())
        {
            foreach (var (cell, load) in network.PlacementOf(number))
            {
                var alternative = alternatives[Array.BinarySearch(set.Machines, cells.MachineOf(cell))];
                demand.Pieces.Add(new Piece(alternative, cells.PeriodOf(cell), load / (double)scale));
            }
        }

        return fits;
    }

    /// <summary>Offers ever larger shares of capacity until the load fits, and says whether it does.</summary>
    private bool RaisePeak(bool balance, Func<double, CellPrices?> findCutAt)
    {
        var peak = balance ? ShareNeeded(new CellPrices(_component.Cells, Array.ConvertAll(_capacities, _ => 1.0))) : 1;
        for (var nudge = 1e-13; peak < 1; nudge *= 2)
        {
            if (findCutAt(peak) is not { } cut)
                return true;
            peak = Math.Max(peak, ShareNeeded(cut)) * (1 + nudge);
        }

        return findCutAt(1) is null;
    }

    private double ShareNeeded(CellPrices prices)
    {
        double load = 0;
        foreach (var (demand, set, _) in _choices)
            load += (double)demand.Load * prices.Of(set, demand.Window);

        double capacity = 0;
        for (var cell = 0; cell < _capacities.Length; cell++)
            capacity += _capacities[cell] > 0 ? prices[cell] * _capacities[cell] : 0;
        return load > 0 ? load / capacity : 1;
    }
}
