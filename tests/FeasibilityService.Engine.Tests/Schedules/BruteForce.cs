using FeasibilityService.Core.Model;
using FeasibilityService.Solver.Schedules;

namespace FeasibilityService.Engine.Tests.Schedules;

/// <summary>
/// Tries every schedule of a tiny shop: any ready operation next, any whole part of it, on any unit, as early as it can start there.
/// A moment is period × 1,000 + offset, and the shop's times are exact in doubles.
/// </summary>
internal sealed class BruteForce
{
    private const double Period = 1000;
    private const double Never = double.PositiveInfinity;

    private readonly RandomShop _shop;
    private readonly bool _makespan;
    private readonly Window[] _windows;
    private readonly Work[][] _work;
    private readonly double[][] _freeAt;
    private readonly double[][] _capacities;
    private readonly int[] _priorities;

    public BruteForce(RandomShop shop, ScheduleObjective objective)
    {
        var factory = shop.Factory;
        _shop = shop;
        _makespan = objective == ScheduleObjective.Makespan;
        _windows = [.. shop.Orders.Select(order => factory.WindowOf(order, factory.FirstPeriod(shop.Options.AsOf)))];
        _work = [.. shop.Orders.Select(WorkOf)];
        _freeAt = [.. factory.Machines.Select(machine => new double[machine.Units])];
        var periods = Enumerable.Range(0, factory.Periods);
        _capacities = [.. factory.Machines.Select((_, m) => periods.Select(period => (double)factory.Time(m, period)).ToArray())];
        _priorities = [.. shop.Orders.Select(order => order.Priority ?? int.MaxValue).Distinct().Order()];
        Search(lastStart: 0);
    }

    /// <summary>The periods late of each priority; for makespan, its orders that do not end, and then the finish of the rest.</summary>
    public double[] Best { get; private set; } = [Never];

    public bool CanBeOnTime { get; private set; }

    public double[] CostOf(ScheduleResult result) =>
        CostOf([.. result.Orders.Select(order => order.Finish is { } at ? (at.Period * Period) + (double)at.Offset : Never)]);

    private double[] CostOf(double[] finishes)
    {
        var periods = _shop.Factory.Periods;
        var cost = new double[_priorities.Length + 1];
        foreach (var (order, finish) in finishes.Index())
        {
            var level = Array.IndexOf(_priorities, _shop.Orders[order].Priority ?? int.MaxValue);
            if (finish >= periods * Period)
                cost[level] += periods;
            else if (_makespan)
                cost[^1] = Math.Max(cost[^1], finish);
            else
                cost[level] += Math.Max(0, (int)(finish / Period) - _windows[order].To);
        }

        return cost;
    }

    private Work[] WorkOf(Order order)
    {
        var factory = _shop.Factory;
        var work = new List<Work>();
        for (var operation = factory.OperationsOf(order.Product).First; operation < factory.OperationsOf(order.Product).End; operation++)
        {
            var name = factory.OperationName(operation);
            var rows = new List<Alternative>();
            factory.GetAlternatives(operation, useReserve: true, rows);
            var hasLoad = rows[0].LoadPerUnit > 0;
            rows.RemoveAll(row => (order.FixedMachine(name) ?? factory.Machines[row.Machine].Id) != factory.Machines[row.Machine].Id);
            rows.RemoveAll(row => row.Reserve && !_shop.Options.UseReserve);
            if (order.Remaining(name) > 0)
                work.Add(new Work(factory.RulesOf(operation), rows, hasLoad) { Left = hasLoad ? (int)order.Remaining(name) : 0 });
        }

        return [.. work.OrderBy(operation => operation.Rules.Step)];
    }

    /// <summary>When the order's steps below this one have ended and waited. Null stands for all steps.</summary>
    private double Ready(int order, int? step)
    {
        var ready = _windows[order].From * Period;
        var finish = ready;
        var current = 0;
        foreach (var work in _work[order])
        {
            if ((work.Rules.Step ?? 0) >= step)
                break;
            ready = (work.Rules.Step ?? 0) == current ? ready : finish;
            current = work.Rules.Step ?? 0;
            var end = work.HasLoad ? work.End : ready;
            finish = work.Left > 0 ? Never : Math.Max(finish, end + (work.Rules.Wait * Period));
        }

        return finish;
    }

    private void Search(double lastStart)
    {
        // Any orders may be left unfinished, so every partial schedule counts.
        double[] finishes = [.. _work.Select((_, order) => Ready(order, step: null))];
        var cost = CostOf(finishes);
        if (cost.AsSpan().SequenceCompareTo(Best) < 0)
            Best = cost;
        CanBeOnTime |= finishes.Index().All(finish => finish.Item < (_windows[finish.Index].To + 1) * Period);

        for (var order = 0; order < _work.Length && (_makespan || !CanBeOnTime); order++)
        {
            foreach (var work in _work[order].Where(work => work.Left > 0))
            {
                var ready = Ready(order, work.Rules.Step ?? 0);
                for (var quantity = work.Rules.MaySplit ? 1 : work.Left; quantity <= work.Left; quantity++)
                {
                    foreach (var row in work.Rows)
                        TryUnits(work, row, quantity, ready, lastStart);
                }
            }
        }
    }

    private void TryUnits(Work work, Alternative row, int quantity, double ready, double lastStart)
    {
        var units = _freeAt[row.Machine];
        var batch = work.Rules.BatchSize ?? 1;
        var time = (row.Setup + (Math.Ceiling(quantity / batch) * batch * row.LoadPerUnit)) / _shop.Factory.Machines[row.Machine].Speed;
        for (var unit = 0; unit < units.Length; unit++)
        {
            // Every schedule can be listed by start, so other lists need not be tried.
            var freeAt = units[unit];
            var start = Math.Max(ready, freeAt);
            var end = EndOf(row.Machine, start, (double)time);
            if (start < lastStart || double.IsInfinity(end) || Array.IndexOf(units, freeAt) < unit)
                continue;
            var endBefore = work.End;
            units[unit] = end;
            work.End = Math.Max(work.End, end);
            work.Left -= quantity;
            Search(start);
            work.Left += quantity;
            work.End = endBefore;
            units[unit] = freeAt;
        }
    }

    private double EndOf(int machine, double start, double time)
    {
        var offset = start % Period;
        for (var period = Math.Floor(start / Period); period < _shop.Factory.Periods; period++)
        {
            var left = Math.Max(0, _capacities[machine][(int)period] - offset);
            if (time <= left)
                return (period * Period) + offset + time;
            time -= left;
            offset = 0;
        }

        return Never;
    }

    private sealed record Work(OperationRules Rules, List<Alternative> Rows, bool HasLoad)
    {
        public int Left { get; set; }

        public double End { get; set; }
    }
}
