using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods;
using FeasibilityService.Solver.Programs;

namespace FeasibilityService.Solver.Allocation;

/// <summary>
/// Places a component with the engine's own network where that is provably optimal: when every batch fits on time on the
/// machines that it likes best, there is nothing for a linear program to trade off.
/// </summary>
internal sealed class FirstChoices
{
    private readonly List<Batch> _batches;
    private readonly Dictionary<Work, (MachineSet Set, int[] Alternatives)> _choices = new(ReferenceEqualityComparer.Instance);
    private readonly long[] _capacities;
    private readonly long[] _loads;
    private readonly int _periods;
    private readonly double _unit;

    private FirstChoices(Component component, List<Batch> batches)
    {
        (_batches, _periods) = (batches, component.Periods);
        foreach (var batch in batches.Where(batch => !_choices.ContainsKey(batch.Work)))
            _choices[batch.Work] = Choose(batch.Work);

        // The finest decimal unit in which no sum overflows.
        decimal[] capacities = [.. Enumerable.Range(0, component.Machines.Length * _periods).Select(component.Capacity)];
        var total = Math.Max(capacities.Sum(), batches.Sum(batch => batch.Load));
        var scale = 1e12m;
        while (total * scale > 4.1e18m)
            scale /= 10;
        _unit = (double)(1 / scale);
        _capacities = Array.ConvertAll(capacities, capacity => (long)Math.Ceiling(capacity * scale));
        _loads = [.. batches.Select(batch => (long)(batch.Load * scale))];
    }

    public static bool TryPlace(Component component, List<Batch> batches, bool balance, bool isShort, CancellationToken cancellation)
    {
        // What an overloaded component leaves out is a free choice only if no load costs anything.
        if (isShort && !batches.TrueForAll(batch => IsIndifferent(batch.Work)))
            return false;

        var placed = new FirstChoices(component, batches).Place(balance && !isShort, isShort, cancellation);
        if (isShort || placed)
            return true;
        batches.ForEach(batch => batch.Pieces.Clear());
        return false;
    }

    private static bool IsIndifferent(Work work) =>
        work.LateCost is null && !work.Reserve.Contains(true) && work.Costs.All(cost => cost == 0);

    private static (MachineSet, int[]) Choose(Work work)
    {
        var all = Enumerable.Range(0, work.Costs.Length);
        var best = all.Min(i => (work.Reserve[i], work.Costs[i]));
        int[] chosen = [.. all.Where(i => (work.Reserve[i], work.Costs[i]) == best)];
        double[]? ratios = work.Set.Ratios is null ? null : [.. chosen.Select(work.Set.Ratio)];
        return (new MachineSet([.. chosen.Select(i => work.Set.Machines[i])], ratios), chosen);
    }

    private bool Place(bool balance, bool isShort, CancellationToken cancellation)
    {
        var demands = _batches.Zip(_loads, (batch, load) => (_choices[batch.Work].Set, batch.Window, load)).ToList();
        var network = balance ? LowestPeak.Place(demands, _capacities, _periods, cancellation) : Network.Of(demands, _capacities, _periods);
        network.PacksEarly = !balance;
        if (network.Settle(cancellation) && isShort)
            network.LeaveOutLeast(cancellation);
        double unplaced = 0;
        foreach (var (demand, batch) in _batches.Index())
        {
            var (set, alternatives) = _choices[batch.Work];
            foreach (var (cell, load) in network.PlacementOf(demand))
                batch.Pieces.Add(new Piece(alternatives[Array.BinarySearch(set.Machines, cell / _periods)], cell % _periods, load * _unit));
            unplaced += Math.Max(0, batch.Unplaced - (1e-13 * (double)batch.Load) - _unit);
        }

        return unplaced <= 1e-7;
    }
}
