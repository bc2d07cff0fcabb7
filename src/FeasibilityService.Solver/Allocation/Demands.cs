using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Solver.Programs;

namespace FeasibilityService.Solver.Allocation;

/// <summary>The orders of an allocation, gathered into batches.</summary>
internal sealed class Demands
{
    private readonly AllocationOptions _options;
    private readonly bool[] _short;
    private readonly Work?[] _workOfOperation;
    private readonly Dictionary<Work, (Work Work, Dictionary<Window, Batch> Batches)> _works = [];
    private readonly Dictionary<Window, Batch>?[] _batchesOfOperation;
    private readonly SortedDictionary<int, List<Batch>> _byComponent = [];

    public Demands(Layout layout, IReadOnlyList<Order> orders, AllocationOptions options, Func<Component, bool> isShort)
    {
        (Layout, Orders, _options) = (layout, orders, options);
        _short = [.. layout.Components.Select(component => options.Partial && (component.Machines.Length == 0 || isShort(component)))];
        _workOfOperation = new Work?[layout.Factory.OperationCount];
        _batchesOfOperation = new Dictionary<Window, Batch>?[layout.Factory.OperationCount];
        foreach (var order in orders)
        {
            var number = layout.Factory.OperationsOf(order.Product).First;
            foreach (var operation in layout.OperationsOf(order.Product))
            {
                if (order.Quantity > 0 && operation.StandardLoad > 0)
                    BatchOf(number, operation, WindowOf(order)).Load += order.Quantity * operation.StandardLoad;
                number++;
            }
        }
    }

    public Layout Layout { get; }

    public IReadOnlyList<Order> Orders { get; }

    public IEnumerable<(Component Component, List<Batch> Batches)> ByComponent =>
        _byComponent.Select(group => (Layout.Components[group.Key], group.Value));

    /// <summary>Whether the component is overloaded, so that a partial allocation leaves some of its load out.</summary>
    public bool IsShort(Component component) => _short[component.Number];

    public Window WindowOf(in Order order) => Layout.Factory.WindowOf(order, Layout.Factory.FirstPeriod(_options.AsOf));

    public Batch BatchOf(int number, in Operation operation, Window window)
    {
        if (_batchesOfOperation[number] is not { } batches)
        {
            var work = WorkOf(number, operation);
            _works.TryAdd(work, (work, []));
            (_workOfOperation[number], batches) = _works[work];
            _batchesOfOperation[number] = batches;
        }

        if (!batches.TryGetValue(window, out var batch))
        {
            batches[window] = batch = new Batch(_workOfOperation[number]!, window);
            _byComponent.TryAdd(operation.Component, []);
            _byComponent[operation.Component].Add(batch);
        }

        return batch;
    }

    /// <summary>For an operation that takes no time: the machine that the objective likes best, if it has any.</summary>
    public Alternative? BestAlternative(int number) => Alternatives(number)
        .OrderBy(a => (Layout.Factory.Machines[a.Machine].Speed == 0, IsLastResort(a), CostPerUnit(a)))
        .ThenBy(a => Layout.Factory.Machines[a.Machine].Capacity == 0)
        .Cast<Alternative?>()
        .FirstOrDefault();

    private Work WorkOf(int number, Operation operation)
    {
        var alternatives = Alternatives(number);

        // When everything is placed, only the differences between machines matter, and more operations look alike.
        var least = _short[operation.Component] ? 0 : alternatives.Select(CostPerUnit).DefaultIfEmpty().Min();
        return new Work(
            Layout.Components[operation.Component].Sets[operation.Set],
            [.. alternatives.Select(a => (double)(CostPerUnit(a) - least) / (double)operation.StandardLoad)],
            [.. alternatives.Select(IsLastResort)],
            (double?)_options.LatePenalty / (double)operation.StandardLoad);
    }

    private List<Alternative> Alternatives(int number)
    {
        var alternatives = new List<Alternative>();
        Layout.Factory.GetAlternatives(number, Layout.UsesReserve, alternatives);
        return alternatives;
    }

    /// <summary>Reserve without a penalty is used only where nothing else fits.</summary>
    private bool IsLastResort(Alternative alternative) => alternative.Reserve && _options.ReservePenalty is null;

    private decimal CostPerUnit(Alternative alternative) =>
        _options.Objective == Objective.Balance ? 0 : alternative.Weight + (alternative.Reserve ? _options.ReservePenalty ?? 0 : 0);
}
