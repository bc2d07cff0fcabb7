using FeasibilityService.Core.Model;

namespace FeasibilityService.Engine.Tests.Reference;

public sealed record Choice(int Machine, double LoadPerUnit, double Weight, bool Reserve);

/// <summary>One operation of one order.</summary>
public sealed record Job(int Order, string Product, string Operation, double Quantity, double Standard, Choice[] Choices, int From, int To)
{
    public IEnumerable<(int Machine, int Period)> Cells =>
        Choices.SelectMany(c => Enumerable.Range(From, To - From + 1).Select(p => (c.Machine, p)));
}

/// <summary>
/// The model as the manual words it, read straight from the definition, with none of the engine's numbering or arithmetic.
/// </summary>
public sealed class Contract(Scenario scenario)
{
    private readonly DateOnly[] _starts = scenario.Horizon is not { } h
        ? [default]
        : [.. Enumerable.Range(0, h.Periods).Select(i => h.Bucket switch
    {
        Bucket.Day => h.Start.AddDays(i),
        Bucket.Week => h.Start.AddDays(7 * i),
        _ => h.Start.AddMonths(i),
    })];

    public int Periods => _starts.Length;

    public int First => scenario.AsOf is { } asOf ? Math.Max(0, PeriodOf(asOf)) : 0;

    public IEnumerable<(int Machine, int Period)> Cells =>
        Enumerable.Range(0, scenario.Machines.Count).SelectMany(m => Enumerable.Range(First, Periods - First).Select(p => (m, p)));

    public double Capacity((int Machine, int Period) cell)
    {
        var (machine, day) = (scenario.Machines[cell.Machine], _starts[cell.Period]);
        var closed = scenario.Horizon?.Workdays?.Contains(day.DayOfWeek) == false || scenario.Horizon?.Holidays?.Contains(day) == true;
        return (double)(
            (machine.CapacityOn?.ContainsKey(day) == true ? machine.CapacityOn[day] : closed ? 0 : machine.Capacity) * machine.Speed);
    }

    public (int From, int To) Window(Order order) => (
        Math.Max(First, order.Release is { } release ? PeriodOf(release) : 0),
        Math.Max(First, order.Due is { } due ? PeriodOf(due) : Periods - 1));

    public List<Job> Jobs(IEnumerable<Order> orders, bool? useReserve = null) =>
    [
        .. from order in orders.Index()
           from operation in scenario.Routings
               .Where(r => r.Product == scenario.Factory.Products[order.Item.Product])
               .GroupBy(r => (r.Product, r.Operation))
           let all = operation.SelectMany(
               r =>
                   r.Machines.Select(
                       m => new Choice(m, (double)r.LoadPerUnit, (double)r.Weight, r.Reserve || scenario.Machines[m].Reserve)))
           let inUse = all.Where(choice => (useReserve ?? scenario.UseReserve) || !choice.Reserve).ToArray()
           let standard = (inUse.Length > 0 ? inUse : all).Min(choice => choice.LoadPerUnit)
           let window = Window(order.Item)
           select new Job(
               order.Index,
               operation.Key.Product,
               operation.Key.Operation,
               (double)order.Item.Quantity,
               standard,
               inUse,
               window.From,
               window.To),
    ];

    private int PeriodOf(DateOnly date) => Array.FindLastIndex(_starts, start => start <= date);
}
