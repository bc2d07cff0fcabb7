using System.Runtime.InteropServices;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Solver.Allocation;

/// <summary>
/// One operation of one order. <paramref name="LoadPerUnit"/> is its standard load over its quantity, setup included.
/// <paramref name="Demand"/> is null if it takes no time.
/// </summary>
internal readonly record struct OrderOperation(int Order, int Operation, Window Window, decimal LoadPerUnit, CostedDemand? Demand);

/// <summary>The orders of an allocation, gathered into demands.</summary>
internal sealed class Aggregation
{
    private readonly AllocationOptions _options;
    private readonly bool[] _isShort;
    private readonly List<Alternative> _alternatives = [];
    private readonly List<CostedDemand>?[] _demandsOfComponent;

    public Aggregation(Layout layout, IReadOnlyList<Order> orders, AllocationOptions options, Func<Component, bool> isShort)
    {
        Layout = layout;
        Orders = orders;
        _options = options;
        _isShort = [.. layout.Components.Select(component => options.Partial && (component.Machines.Length == 0 || isShort(component)))];
        _demandsOfComponent = new List<CostedDemand>?[layout.Components.Length];
        Operations = new(orders.Sum(order => layout.OperationsOf(order.Product).Length));
        Gather();
    }

    public Layout Layout { get; }

    public IReadOnlyList<Order> Orders { get; }

    /// <summary>By order, then by operation.</summary>
    public List<OrderOperation> Operations { get; }

    public IEnumerable<(Component Component, List<CostedDemand> Demands)> ByComponent =>
        Layout.Components.Where(c => _demandsOfComponent[c.Number] is not null).Select(c => (c, _demandsOfComponent[c.Number]!));

    /// <summary>Whether the component is overloaded, so that a partial allocation leaves some of its load out.</summary>
    public bool IsShort(Component component) => _isShort[component.Number];

    /// <summary>For an operation that takes no time: the machine that the objective likes best, if it has any.</summary>
    public Alternative? BestAlternative(in Order order, int operation) => AlternativesOf(order, operation)
        .OrderBy(a => (a.Setup > 0, Layout.Factory.Machines[a.Machine].Speed == 0, IsLastResort(a), CostPerUnit(a)))
        .ThenBy(a => Layout.Factory.Machines[a.Machine].Capacity == 0)
        .Cast<Alternative?>()
        .FirstOrDefault();

    private void Gather()
    {
        var firstPeriod = Layout.Factory.FirstPeriod(_options.AsOf);
        var onTime = new OrderLoads(Layout, firstPeriod);
        var anyTime = new OrderLoads(Layout, firstPeriod);
        var works = new OrderedDictionary<(int Component, Work Work), bool>();
        var workOfOperation = new int?[Layout.Factory.OperationCount];
        var demands = new Dictionary<(int Work, Window Window, int LastPeriod), CostedDemand>();
        foreach (var (index, order) in Orders.Index())
        {
            var loads = onTime.Read(order);
            var widest = _options.LatePenalty is null ? loads : anyTime.Read(order with { Due = null });
            var isProportional = Layout.IsProportional(order);
            for (var i = 0; i < loads.Length; i++)
            {
                var load = loads[i];
                var quantity = order.Remaining(Layout.Factory.OperationName(load.Operation));
                var perUnit = isProportional ? Layout.OperationsOf(order.Product)[i].LoadPerUnit : load.Amount.Value / quantity;
                if (perUnit == 0)
                {
                    Operations.Add(new OrderOperation(index, load.Operation, load.Window, 0, null));
                    continue;
                }

                var work = isProportional ? workOfOperation[load.Operation] : null;
                if (work is null)
                {
                    works.TryAdd((load.Component, WorkOf(order, load, perUnit)), true, out var number);
                    work = number;
                    workOfOperation[load.Operation] ??= isProportional ? number : null;
                }

                ref var demand = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    demands, (work.Value, load.Window, widest[i].Window.To), out _);
                if (demand is null)
                {
                    demand = new CostedDemand(
                        Layout.Components[load.Component], works.GetAt(work.Value).Key.Work, load.Window, widest[i].Window.To);
                    (_demandsOfComponent[load.Component] ??= []).Add(demand);
                }

                demand.Load += quantity * perUnit;
                Operations.Add(new OrderOperation(index, load.Operation, load.Window, perUnit, demand));
            }
        }
    }

    private Work WorkOf(in Order order, in Load load, decimal loadPerUnit)
    {
        var alternatives = AlternativesOf(order, load.Operation);
        var costs = new double[alternatives.Count];
        var isLastResort = new bool[costs.Length];

        // When everything is placed, only the differences between machines matter, and more operations look alike.
        var least = _isShort[load.Component] || costs.Length == 0 ? 0 : alternatives.Min(CostPerUnit);
        for (var i = 0; i < costs.Length; i++)
        {
            costs[i] = (double)(CostPerUnit(alternatives[i]) - least) / (double)loadPerUnit;
            isLastResort[i] = IsLastResort(alternatives[i]);
        }

        return new Work(load.Set, costs, isLastResort, (double)(_options.LatePenalty ?? 0) / (double)loadPerUnit);
    }

    /// <summary>Valid until the next call.</summary>
    private List<Alternative> AlternativesOf(in Order order, int operation)
    {
        Layout.Factory.GetAlternatives(order, operation, Layout.UsesReserve, _alternatives);
        return _alternatives;
    }

    /// <summary>Reserve without a penalty is used only where nothing else fits.</summary>
    private bool IsLastResort(Alternative alternative) => alternative.Reserve && _options.ReservePenalty is null;

    private decimal CostPerUnit(Alternative alternative) =>
        _options.Objective == Objective.Balance ? 0 : alternative.Weight + (alternative.Reserve ? _options.ReservePenalty ?? 0 : 0);
}
