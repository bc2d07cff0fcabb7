using System.Runtime.InteropServices;
using FeasibilityService.Core;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Solver.Schedules;

/// <summary>Turns a factory and its orders into a <see cref="Shop"/>, in time linear in their operations and machines.</summary>
internal sealed class ShopReader
{
    // The step in which a quantity that is not whole is divided.
    private const double FineGrain = 1e-6;

    private readonly Factory _factory;
    private readonly ScheduleOptions _options;
    private readonly Clock _clock;
    private readonly Option[] _waiting;
    private readonly List<Alternative> _alternatives = [];
    private readonly Dictionary<(int Operation, string? FixedMachine), Option[]> _optionsOf = [];
    private readonly Dictionary<int, (int FirstUnit, Calendar Calendar)> _machines = [];
    private readonly Dictionary<long[], Calendar> _calendars = new(EqualityComparer<long[]>.Create(
        (a, b) => a.AsSpan().SequenceEqual(b), capacities => capacities.Aggregate(0, HashCode.Combine)));

    private int _unitCount;

    private ShopReader(Factory factory, ScheduleOptions options, Clock clock)
    {
        _factory = factory;
        _options = options;
        _clock = clock;
        var alwaysOpen = new Calendar(clock, [.. Enumerable.Repeat(clock.Stride, clock.Periods)]);
        _waiting = [new Option(Machine: -1, Option.NoUnit, Units: 0, alwaysOpen, Setup: 0, Rate: 0)];
    }

    /// <exception cref="SolverException">The plan's times cannot be counted to a millionth.</exception>
    public static Shop Read(Factory factory, IReadOnlyList<Order> orders, ScheduleOptions options, CancellationToken cancellation) =>
        new ShopReader(factory, options, ClockFor(factory, orders, options.UseReserve)).Read(orders, cancellation);

    /// <summary>The finest clock on which all the work, done one run after another on the slowest machines, does not overflow.</summary>
    private static Clock ClockFor(Factory factory, IReadOnlyList<Order> orders, bool useReserve)
    {
        var demand = new (int Count, double Quantity)[factory.OperationCount];
        foreach (var order in orders)
        {
            var (first, end) = factory.OperationsOf(order.Product);
            for (var operation = first; operation < end; operation++)
            {
                demand[operation].Count++;
                demand[operation].Quantity += (double)order.Remaining(factory.OperationName(operation));
            }
        }

        var maxCapacity = factory.Machines.Select(MaxCapacityOf).DefaultIfEmpty().Max();
        var alternatives = new List<Alternative>();
        var work = 0.0;
        var waits = 0.0;
        foreach (var (operation, (count, quantity)) in demand.Index().Where(operation => operation.Item.Count > 0))
        {
            var rules = factory.RulesOf(operation);
            var rounded = quantity + (count * (double)(rules.BatchSize ?? 0));
            factory.GetAlternatives(operation, useReserve, alternatives);
            var slowest = alternatives
                .Where(a => factory.Machines[a.Machine].Speed > 0)
                .Select(a => ((count * (double)a.Setup) + (rounded * (double)a.LoadPerUnit)) / (double)factory.Machines[a.Machine].Speed);
            work += Math.Min(slowest.DefaultIfEmpty().Max(), count * maxCapacity * factory.Periods);
            waits += (double)count * Math.Min(rules.Wait, factory.Periods);
        }

        // Capacity beyond all the work is never used, so a huge one that stands for "no limit" costs no precision.
        maxCapacity = Math.Min(maxCapacity, 2 * work) + 1;
        var span = (2 * maxCapacity * (factory.Periods + waits)) + work;
        for (var ticks = 1_000_000_000L; ticks >= 1_000_000; ticks /= 10)
        {
            if (span * ticks < Clock.Never / 4)
                return new Clock(factory.Periods, ticks, (long)(maxCapacity * ticks));
        }

        throw new SolverException("The plan's times are too large to be scheduled to a millionth. Count them in a larger unit of time.");
    }

    private static double MaxCapacityOf(Machine machine) => (double)(machine.CapacityOn?.Values ?? [])
        .Concat(machine.CapacityOnWeekday?.Values ?? [])
        .Append(machine.Capacity)
        .Max();

    private static double GrainOf(decimal quantity, OperationRules rules, Option[] options)
    {
        if (!rules.MaySplit || options is [] or [{ Rate: 0 }, ..] || quantity <= rules.BatchSize)
            return (double)quantity;
        if (decimal.IsInteger(quantity))
            return rules.BatchSize is { } batch && decimal.IsInteger(batch) ? (double)batch : 1;
        return (double?)rules.BatchSize ?? FineGrain;
    }

    private Shop Read(IReadOnlyList<Order> orders, CancellationToken cancellation)
    {
        long[] priorities = [.. orders.Select(order => order.Priority ?? long.MaxValue).Distinct().Order()];
        var firstPeriod = _factory.FirstPeriod(_options.AsOf);
        var shopOrders = new ShopOrder[orders.Count];
        var operations = new List<Operation>(orders.Sum(order => OperationCountOf(order.Product)));
        foreach (var (index, order) in orders.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var first = operations.Count;
            var window = _factory.WindowOf(order, firstPeriod);
            var release = _clock.StartOf(window.From);
            AddOperations(index, order, operations);
            var earliest = EarliestFinish(CollectionsMarshal.AsSpan(operations)[first..], release);
            if (earliest == Clock.Never)
                operations.RemoveRange(first, operations.Count - first);
            var level = Array.BinarySearch(priorities, order.Priority ?? long.MaxValue);
            shopOrders[index] = new ShopOrder(first, operations.Count, release, window.To, level, earliest);
        }

        return new Shop(
            _clock, shopOrders, [.. operations], _unitCount, priorities.Length, _options.Objective == ScheduleObjective.Makespan);
    }

    private int OperationCountOf(int product)
    {
        var (first, end) = _factory.OperationsOf(product);
        return end - first;
    }

    private void AddOperations(int index, in Order order, List<Operation> operations)
    {
        var start = operations.Count;
        var (first, end) = _factory.OperationsOf(order.Product);
        for (var number = first; number < end; number++)
        {
            var name = _factory.OperationName(number);
            var quantity = order.Remaining(name);
            var rules = _factory.RulesOf(number);
            var options = OptionsOf(number, order.FixedMachine(name));
            if (quantity == 0 || (options == _waiting && rules.Wait == 0))
                continue;

            var wait = _clock.StartOf(Math.Min(rules.Wait, _clock.Periods));
            var batch = (double)(rules.BatchSize ?? 0);
            var grain = GrainOf(quantity, rules, options);
            operations.Add(new Operation(index, number, rules.Step ?? 0, options, quantity, batch, grain, wait));
        }

        CollectionsMarshal.AsSpan(operations)[start..].Sort(static (a, b) => (a.Step, a.Number).CompareTo((b.Step, b.Number)));
    }

    /// <summary>A lower bound, even with the factory to itself. Times within the tolerance get the benefit of the doubt.</summary>
    private long EarliestFinish(ReadOnlySpan<Operation> operations, long release)
    {
        var ready = release;
        var finish = release;
        for (var i = 0; i < operations.Length && finish < _clock.End; i++)
        {
            ref readonly var operation = ref operations[i];
            if (i > 0 && operation.Step != operations[i - 1].Step)
                ready = finish;
            var unitCount = operation.CanSplit ? operation.Options.Sum(option => option.Units) : 1;
            var end = Clock.Never;
            foreach (var option in operation.Options)
            {
                var work = option.Calendar.WorkAt(ready) + operation.MinDuration(option, unitCount);
                var isSliverOver = option.Calendar.EndAt(work - _clock.Tolerance) < option.Calendar.EndAt(work) - _clock.Tolerance;
                end = Math.Min(end, option.Calendar.EndAt(isSliverOver ? work - _clock.Tolerance : work));
            }

            finish = Math.Max(finish, Math.Max(ready, end) + operation.Wait);
        }

        return finish < _clock.End ? finish : Clock.Never;
    }

    private Option[] OptionsOf(int operation, string? fixedMachine)
    {
        ref var options = ref CollectionsMarshal.GetValueRefOrAddDefault(_optionsOf, (operation, fixedMachine), out _);
        options ??= FindOptions(operation, fixedMachine);
        return options;
    }

    private Option[] FindOptions(int operation, string? fixedMachine)
    {
        bool IsRuledOut(Alternative alternative) => fixedMachine is not null && _factory.Machines[alternative.Machine].Id != fixedMachine;
        _factory.GetAlternatives(operation, useReserve: true, _alternatives);
        _alternatives.RemoveAll(IsRuledOut);
        var hasNoLoad = _alternatives.Count > 0 && _alternatives.TrueForAll(a => a.Setup == 0 && a.LoadPerUnit == 0);
        _alternatives.RemoveAll(a => (a.Reserve && !_options.UseReserve) || _factory.Machines[a.Machine].Speed == 0);
        return hasNoLoad ? _waiting : [.. _alternatives.Select(OptionOf).Where(option => option.Calendar.Total > 0)];
    }

    private Option OptionOf(Alternative alternative)
    {
        var machine = _factory.Machines[alternative.Machine];
        if (!_machines.TryGetValue(alternative.Machine, out var known))
        {
            known = (_unitCount, CalendarOf(alternative.Machine));
            _machines.Add(alternative.Machine, known);
            _unitCount += machine.Units;
        }

        var ticks = _clock.TicksPerUnit / (double)machine.Speed;
        var setup = (double)alternative.Setup * ticks;
        var rate = (double)alternative.LoadPerUnit * ticks;
        return new Option(alternative.Machine, known.FirstUnit, machine.Units, known.Calendar, setup, rate);
    }

    private Calendar CalendarOf(int machine)
    {
        var max = (decimal)(_clock.Stride - 1) / _clock.TicksPerUnit;
        var capacities = new long[_clock.Periods];
        for (var period = 0; period < capacities.Length; period++)
            capacities[period] = (long)Math.Ceiling(Math.Min(_factory.Time(machine, period), max) * _clock.TicksPerUnit);
        if (!_calendars.ContainsKey(capacities))
            _calendars.Add(capacities, new Calendar(_clock, capacities));
        return _calendars[capacities];
    }
}
