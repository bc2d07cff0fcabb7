using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Solver.Repairs;

/// <summary>Chooses many orders that can keep their dates together. Finding the most is NP-hard, so this is a heuristic.</summary>
/// <remarks>
/// <para>
/// Model: Moore and Hodgson's rule, which is exact on one machine. Orders come in by due date, and whenever the plan is overloaded, the
/// largest in the overload go out. Here an order's size is its load at the engine's prices. Then a local search lets an order back in at
/// the expense of another, in the hope that this makes room for a third.
/// </para>
/// <para>Invariant: between steps the plan fits. In the end no order that is out would fit.</para>
/// <para>Cost: a few warm solves for each due period and each order that goes out. The local search has a fixed budget of tries.</para>
/// </remarks>
internal sealed class OnTimeSelection
{
    // How much an order's load counts where the plan is not overloaded yet, but will be.
    private const double Foresight = 0.5;

    // Tries × orders. Small plans, where one order matters, get a thorough search.
    private const int SearchBudget = 200_000;

    private readonly Plan _plan;
    private readonly Order[] _orders;
    private readonly bool[] _isIn;
    private readonly double[] _sizes;
    private readonly Dictionary<int, List<(int Order, Load Load)>> _loadsOfComponent = [];
    private readonly List<int> _out = [];
    private long _tries;

    private OnTimeSelection(Plan plan, Order[] orders)
    {
        _plan = plan;
        _orders = orders;
        _isIn = new bool[orders.Length];
        _sizes = new double[orders.Length];
    }

    /// <summary>Adds the chosen orders to a plan that fits, and returns the positions of the others.</summary>
    public static IEnumerable<int> Add(Plan plan, Order[] orders)
    {
        var late = Enumerable.Range(0, orders.Length).ToLookup(order => plan.IsLate(orders[order]));
        var selection = new OnTimeSelection(plan, orders);
        selection.Select([.. late[false]]);
        return late[true].Concat(selection._out).Order();
    }

    private void Select(int[] candidates)
    {
        Array.ForEach(candidates, Admit);
        if (_plan.Judge(explain: false).Feasible)
            return;

        var loads = new OrderLoads(_plan.Layout, _plan.FirstPeriod);
        foreach (var order in candidates)
        {
            foreach (var load in loads.Read(_orders[order]))
            {
                _loadsOfComponent.TryAdd(load.Component, []);
                _loadsOfComponent[load.Component].Add((order, load));
            }
        }

        foreach (var (order, _, load) in LoadsIn(_plan.Overloads()))
            _sizes[order] += load;
        Array.ForEach(candidates, Withdraw);

        foreach (var period in candidates.GroupBy(order => _plan.WindowOf(_orders[order]).To).OrderBy(period => period.Key))
        {
            foreach (var order in period)
                Admit(order);
            _out.AddRange(Relieve(keep: -1));
        }

        Refill();
        Exchange(SearchBudget / candidates.Length);
    }

    private void Admit(int order)
    {
        _plan.Add(_orders[order]);
        _isIn[order] = true;
    }

    private void Withdraw(int order)
    {
        _plan.Remove(_orders[order]);
        _isIn[order] = false;
    }

    /// <summary>The priced load that each order in the plan has in each overloaded component, where that is any.</summary>
    private List<(int Order, int Overload, double Load)> LoadsIn(List<ComponentOverload> overloads)
    {
        var priced = new List<(int, int, double)>();
        foreach (var (position, overload) in overloads.Index())
        {
            foreach (var (order, load) in _loadsOfComponent.GetValueOrDefault(overload.Component.Number, []))
            {
                var price = _isIn[order] ? Math.Min(1, overload.Prices.Of(load.Set, load.Window)) : 0;
                if (price > 0 && load.Amount.Ceil > 0)
                    priced.Add((order, position, price * load.Amount.Fine));
            }
        }

        return priced;
    }

    /// <summary>Takes orders out until the plan fits, and returns them. The one to keep goes last.</summary>
    private List<int> Relieve(int keep)
    {
        var withdrawn = new List<int>();
        for (var overloads = _plan.Overloads(); overloads.Count > 0; overloads = _plan.Overloads())
        {
            _plan.Cancellation.ThrowIfCancellationRequested();
            var loads = LoadsIn(overloads);
            var relief = new double[_orders.Length];
            foreach (var (order, _, load) in loads)
                relief[order] += load;

            var shortfalls = overloads.ConvertAll(overload => overload.Shortfall);
            var largest = new PriorityQueue<int, double>(Enumerable.Range(0, relief.Length)
                .Where(order => relief[order] > 0 && (order != keep || loads.TrueForAll(load => load.Order == keep)))
                .Select(order => (order, -relief[order] - (Foresight * _sizes[order]))));
            var before = withdrawn.Count;
            while (shortfalls.Exists(shortfall => shortfall > 0) && largest.TryDequeue(out var next, out _))
            {
                var own = loads.FindAll(load => load.Order == next);
                if (!own.Exists(load => shortfalls[load.Overload] > 0))
                    continue;
                own.ForEach(load => shortfalls[load.Overload] -= load.Load);
                Withdraw(next);
                withdrawn.Add(next);
            }

            if (withdrawn.Count == before)
                throw new Core.SolverException("Rounding left the repair undecided: no order has load in the overload.");
        }

        return withdrawn;
    }

    /// <summary>Lets back in what fits, smallest first, and returns those.</summary>
    private List<int> Refill()
    {
        _tries += _out.Count;
        var admitted = _out.OrderBy(order => (_sizes[order], order)).Where(order => _plan.TryAdd(_orders[order])).ToList();
        admitted.ForEach(order => _isIn[order] = true);
        _out.RemoveAll(order => _isIn[order]);
        return admitted;
    }

    /// <summary>Forces one order in at a time. The step stands unless more orders are out afterwards.</summary>
    private void Exchange(int budget)
    {
        var random = new Random(1);
        var maxSteps = 20 * _out.Count;
        for (var step = 0; step < maxSteps && _out.Count > 0 && _tries + _out.Count < budget; step++)
        {
            List<int> before = [.. _out];
            var forced = _out[random.Next(_out.Count)];
            _out.Remove(forced);
            Admit(forced);
            _out.AddRange(Relieve(keep: forced));
            Refill();
            if (_out.Count <= before.Count)
                continue;

            before.FindAll(order => _isIn[order]).ForEach(Withdraw);
            _out.Except(before).ToList().ForEach(Admit);
            _out.Clear();
            _out.AddRange(before);
        }
    }
}
