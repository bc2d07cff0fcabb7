using FeasibilityService.Core.Model;

namespace FeasibilityService.Engine.Tests.Reference;

/// <summary><paramref name="LoadPerUnit"/> includes a unit's share of the setup and of the last batch.</summary>
public sealed record Choice(int Machine, double LoadPerUnit, double Weight, bool Reserve);

public sealed record Row(int Machine, double Setup, double LoadPerUnit, double Weight, bool Reserve);

/// <summary>An unfinished operation. <paramref name="Measured"/> are the rows that its standard load comes from.</summary>
public sealed record Work(string Name, double Quantity, OperationRules Rules, Row[] Rows, Row[] Measured)
{
    public double Rounded => Rules.BatchSize is { } size ? Math.Ceiling((Quantity / (double)size) - 1e-9) * (double)size : Quantity;

    public double StandardLoad => Measured.Min(LoadOn);

    public double LoadOn(Row row) => row.Setup + (Rounded * row.LoadPerUnit);
}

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

    public double Time(int number, int period)
    {
        var (machine, day) = (scenario.Machines[number], _starts[period]);
        decimal? time = machine.CapacityOn?.ContainsKey(day) == true ? machine.CapacityOn[day] : null;
        time ??= scenario.Horizon?.Holidays?.Contains(day) == true ? 0 : null;
        time ??= machine.CapacityOnWeekday?.ContainsKey(day.DayOfWeek) == true ? machine.CapacityOnWeekday[day.DayOfWeek] : null;
        return (double)(time ?? (scenario.Horizon?.Workdays?.Contains(day.DayOfWeek) == false ? 0 : machine.Capacity));
    }

    public double Capacity((int Machine, int Period) cell) =>
        Time(cell.Machine, cell.Period) * (double)scenario.Machines[cell.Machine].Speed * scenario.Machines[cell.Machine].Units;

    public (int From, int To) Window(Order order) => (
        Math.Max(First, order.Release is { } release ? PeriodOf(release) : 0),
        Math.Max(First, order.Due is { } due ? PeriodOf(due) : Periods - 1));

    public List<Job> Jobs(IEnumerable<Order> orders, bool? useReserve = null) =>
    [
        .. from order in orders.Index()
           let work = WorkLeft(order.Item, useReserve)
           let windows = Alone(order.Item, useReserve).Windows
           from i in Enumerable.Range(0, work.Count)
           select new Job(
               order.Index,
               scenario.Factory.Products[order.Item.Product],
               work[i].Name,
               work[i].Quantity,
               work[i].StandardLoad / work[i].Quantity,
               [.. work[i].Rows.Select(r => new Choice(r.Machine, work[i].LoadOn(r) / work[i].Quantity, r.Weight, r.Reserve))],
               windows[i].From,
               windows[i].To),
    ];

    /// <summary>The orders that cannot finish in time even alone, with the period in which they could.</summary>
    public List<(int Order, int? Earliest)> Late(IEnumerable<Order> orders, bool? useReserve = null) =>
    [
        .. from order in orders.Index()
           let finish = Alone(order.Item, useReserve).Finish
           where finish > Window(order.Item).To
           select (order.Index, finish < Periods ? finish : (int?)null),
    ];

    /// <summary>The order's unfinished operations, each with the rows that it may use.</summary>
    public List<Work> WorkLeft(Order order, bool? useReserve = null) =>
    [
        .. from rows in RowsOf(order).GroupBy(row => row.Operation)
           let progress = order.Operations?.FirstOrDefault(operation => operation.Operation == rows.Key)
           let quantity = progress?.Remaining ?? order.Quantity
           where quantity > 0
           let all = (from row in rows
                      from m in row.Machines
                      where (progress?.Machine ?? scenario.Machines[m].Id) == scenario.Machines[m].Id
                      let reserve = row.Reserve || scenario.Machines[m].Reserve
                      select new Row(m, (double)row.Setup, (double)row.LoadPerUnit, (double)row.Weight, reserve)).ToArray()
           let inUse = all.Where(row => (useReserve ?? scenario.UseReserve) || !row.Reserve).ToArray()
           select new Work(rows.Key, (double)quantity, rows.First().Rules ?? new OperationRules(), inUse, inUse.Length > 0 ? inUse : all),
    ];

    private IEnumerable<Routing> RowsOf(Order order) =>
        scenario.Routings.Where(row => row.Product == scenario.Factory.Products[order.Product]);

    private (int Finish, (int From, int To)[] Windows) Alone(Order order, bool? useReserve)
    {
        var (work, window) = (WorkLeft(order, useReserve), Window(order));
        var hasWindows = RowsOf(order)
            .Any(r => r.Setup > 0 || r.Rules?.Step is not null || r.Rules?.WaitPeriods > 0 || r.Rules?.Split == false);
        return hasWindows
            ? new NaiveClock(scenario, this).Windows(work, window.From, window.To)
            : (window.From, [.. work.Select(_ => window)]);
    }

    private int PeriodOf(DateOnly date) => Array.FindLastIndex(_starts, start => start <= date);
}
