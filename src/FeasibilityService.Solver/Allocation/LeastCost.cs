using FeasibilityService.Core;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods.Rated;
using FeasibilityService.Solver.Programs;

namespace FeasibilityService.Solver.Allocation;

/// <summary>
/// The linear program of the paper's section 4.2, over periods: it leaves out the least, then uses the least reserve, then costs the least.
/// </summary>
/// <remarks>
/// Late work is one more option for each machine and later due period. Those are too many to list, so a few are, and the prices say which
/// others would help (column generation).
/// </remarks>
internal sealed class LeastCost
{
    private readonly Component _component;
    private readonly List<CostedDemand> _demands;
    private readonly double[] _capacities;
    private readonly double[] _loads;
    private readonly List<(int Alternative, int Due)>[] _options;
    private readonly double _highestCost;
    private readonly int _maxOptions;
    private readonly CancellationToken _cancellation;

    private LeastCost(Component component, double[] capacities, List<CostedDemand> demands, int maxOptions, CancellationToken cancellation)
    {
        _component = component;
        _demands = demands;
        _maxOptions = maxOptions;
        _cancellation = cancellation;
        _capacities = capacities;
        _loads = [.. demands.Select(demand => (double)demand.Load)];
        _highestCost = demands.Max(d => d.Work.Costs.Max(Math.Abs) + (d.Work.LateCost * (d.LastPeriod - d.Window.To)));
        CheckSize(demands.Sum(demand => (long)demand.Set.Machines.Length * FirstDues(demand).Count()));
        _options = [.. demands.Select(d => FirstDues(d).SelectMany(due => d.Set.Machines.Select((_, i) => (i, due))).ToList())];
    }

    public static void Place(
        Component component, double[] capacities, List<CostedDemand> demands, double shortfall, int maxOptions,
        CancellationToken cancellation)
    {
        var program = new LeastCost(component, capacities, demands, maxOptions, cancellation);
        foreach (var (number, option, period, load) in program.Minimise(shortfall).Shares)
        {
            var pieces = demands[number].Pieces;
            var piece = new Piece(program._options[number][option].Alternative, period, load);
            var same = pieces.FindIndex(other => other.Alternative == piece.Alternative && other.Period == period);
            if (same < 0)
                pieces.Add(piece);
            else
                pieces[same] = piece with { Load = load + pieces[same].Load };
        }
    }

    /// <summary>On time, then 1, 2, 4 and more periods late, and the last.</summary>
    private static IEnumerable<int> FirstDues(CostedDemand demand)
    {
        for (var late = 0; demand.Window.To + late < demand.LastPeriod; late = Math.Max(1, 2 * late))
            yield return demand.Window.To + late;
        yield return demand.LastPeriod;
    }

    private Solution Minimise(double shortfall)
    {
        var total = Math.Min(_loads.Sum(), _capacities.Sum());
        var mostPlaced = new Lazy<Solution>(() => Solve(new Weights(LeftOut: 1, LastResort: 0, Cost: 0)));

        // The check's shortfall is rounded, but where it is met, no other program is needed.
        bool PlacesAll(Solution solution) => _loads.Sum() - solution.Placed <= shortfall + (shortfall > 0 ? 1e-6 : 1e-9)
            || Lexicographic.Reaches(mostPlaced.Value.Placed, solution.Placed, total);

        var leastReserve = _demands.Exists(demand => demand.Work.IsLastResort.Contains(true))
            ? Lexicographic.Solve(factor => Solve(new Weights(factor, 1, 0)), PlacesAll)
            : null;
        if (_highestCost == 0)
            return leastReserve ?? mostPlaced.Value;

        return Lexicographic.Solve(
            factor => Solve(new Weights(leastReserve is null ? factor : factor * factor, factor, 1 / _highestCost)),
            found => PlacesAll(found) && Lexicographic.Reaches(found.OnLastResort, leastReserve?.OnLastResort ?? 0, total));
    }

    private Solution Solve(Weights weights)
    {
        var program = Build(weights);
        while (weights.Cost > 0 && AddLateOptions(program, weights))
            program = Build(weights);

        List<Share> shares = [.. program.Place()];
        var onLastResort = shares.Where(s => _demands[s.Demand].Work.IsLastResort[_options[s.Demand][s.Option].Alternative]);
        return new Solution(
            shares, (double)shares.Sum(share => (decimal)share.Load), (double)onLastResort.Sum(share => (decimal)share.Load));
    }

    private ShareProgram Build(Weights weights)
    {
        var count = _options.Sum(options => (long)options.Count);
        CheckSize(count);
        var program = new ShareProgram(
            _component.Cells, _capacities, weights.LastResort > 0 ? Lexicographic.Perturbation(weights.LeftOut) : 0);
        program.MakeRoom(_demands.Count, (int)count);
        foreach (var (number, demand) in _demands.Index())
        {
            program.AddDemand(weights.LeftOut);
            foreach (var (alternative, due) in _options[number])
            {
                var cost = weights.Of(demand, alternative, due);
                program.AddOption(demand.Set.Machines[alternative], demand.Window with { To = due }, demand.Set.Ratio(alternative), cost);
            }

            program.SetLoad(number, _loads[number]);
        }

        program.Solve(_cancellation);
        return program;
    }

    /// <summary>Adds for each demand and machine the due period that would save most at these prices. Says whether there was any.</summary>
    private bool AddLateOptions(ShareProgram program, Weights weights)
    {
        var prices = program.Prices();
        var added = false;
        foreach (var (number, demand) in _demands.Index().Where(demand => demand.Item.MayBeLate))
        {
            for (var alternative = 0; alternative < demand.Set.Machines.Length; alternative++)
            {
                var best = (Due: -1, Cost: program.MarginalCost(number) - (10 * Lexicographic.Perturbation(weights.LeftOut)));
                for (var due = demand.Window.To + 1; due < demand.LastPeriod; due++)
                {
                    var price = prices[_component.Cells.Of(demand.Set.Machines[alternative], due)];
                    var cost = weights.Of(demand, alternative, due) + (demand.Set.Ratio(alternative) * price);
                    if (cost < best.Cost)
                        best = (due, cost);
                }

                if (best.Due >= 0 && !_options[number].Contains((alternative, best.Due)))
                {
                    _options[number].Add((alternative, best.Due));
                    added = true;
                }
            }
        }

        return added;
    }

    private void CheckSize(long options)
    {
        if (options > _maxOptions)
        {
            throw new SolverException(
                $"The linear program needs more than {_maxOptions} variables (Limits:SolverVariables). Use fewer or longer periods.");
        }
    }

    /// <summary>What a unit of standard load costs in each goal.</summary>
    private readonly record struct Weights(double LeftOut, double LastResort, double Cost)
    {
        public double Of(CostedDemand demand, int alternative, int due) =>
            (demand.Work.IsLastResort[alternative] ? LastResort : 0)
            + (Cost * (demand.Work.Costs[alternative] + (demand.Work.LateCost * (due - demand.Window.To))));
    }

    private sealed record Solution(List<Share> Shares, double Placed, double OnLastResort);
}
