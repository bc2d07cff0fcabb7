using FeasibilityService.Core;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// Holds a finished schedule against the rules of the clock. It reads only the factory, the orders and the result, and reckons in
/// decimals, so it shares neither code nor rounding with the search. It costs a sort of the runs, and a look at each period of each.
/// </summary>
internal sealed class ScheduleVerifier(Factory factory, IReadOnlyList<Order> orders, ScheduleOptions options)
{
    // Both ends of a run are rounded to a millionth, and its time may have been rounded down by as much.
    private const decimal Tolerance = 0.000003m;

    private readonly List<Alternative> _alternatives = [];
    private readonly int[]?[] _operationsByStep = new int[]?[factory.Products.Count];

    /// <exception cref="SolverException">A rule is broken.</exception>
    public void Verify(ScheduleResult result, CancellationToken cancellation)
    {
        Require(result.Orders.Count == orders.Count, "it does not list every order");
        VerifyUnits(result.Runs);

        var runs = result.Runs;
        int[] byOperation = [.. Enumerable.Range(0, runs.Count)];
        long[] keys = [.. runs.Select(run => KeyOf(run.Order, run.Operation))];
        Array.Sort(keys, byOperation);
        var claimed = 0;
        List<ScheduledRun> own = [];
        List<ScheduledRun> RunsOf(int order, int operation)
        {
            var key = KeyOf(order, operation);
            var index = Array.BinarySearch(keys, key);
            while (index > 0 && keys[index - 1] == key)
                index--;
            own.Clear();
            for (; index >= 0 && index < keys.Length && keys[index] == key; index++)
                own.Add(runs[byOperation[index]]);
            claimed += own.Count;
            return own;
        }

        for (var order = 0; order < orders.Count; order++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (result.Orders[order].Finish is null)
                Require(result.Orders[order].PeriodsLate is null, "an order without a finish is late by a number of periods", order);
            else
                VerifyOrder(order, result.Orders[order], RunsOf);
        }

        Require(claimed == runs.Count, "a run belongs to no unfinished operation of an order that ends");
        VerifySummary(result);
    }

    private static long KeyOf(int order, int operation) => ((long)order << 32) + operation;

    private static bool IsBefore(Moment a, Moment b) => a.Period < b.Period || (a.Period == b.Period && a.Offset < b.Offset);

    private static Moment Later(Moment a, Moment b) => IsBefore(a, b) ? b : a;

    private static void Require(bool holds, string fault, int order = -1)
    {
        if (holds)
            return;
        var place = order < 0 ? "" : $" (orders[{order}])";
        throw new SolverException($"The schedule failed its verification and is withheld: {fault}{place}.");
    }

    private static void VerifySummary(ScheduleResult result)
    {
        var late = result.Orders.Count(order => order.PeriodsLate != 0);
        Require(result.LateOrderCount == late, "it miscounts the late orders");
        Require((result.Outcome is ScheduleOutcome.OnTime) == (late == 0), "its outcome contradicts its dates");
        Require((result.Outcome is ScheduleOutcome.Impossible) == (result.Proof is not null), "its outcome contradicts its proof");
        var allEnd = result.Orders.Count > 0 && result.Orders.All(order => order.Finish is not null);
        var last = allEnd ? result.Orders.Select(order => order.Finish!.Value).Aggregate(Later) : (Moment?)null;
        Require(result.Finish == last, "its finish is not the last order's");
    }

    private void VerifyUnits(IReadOnlyList<ScheduledRun> runs)
    {
        // A unit's runs cannot overlap if each begins when the one listed before it has ended.
        var freeAt = new Dictionary<(int Machine, int Unit), Moment>();
        foreach (var run in runs)
        {
            Require(run.Unit >= 1 && run.Unit <= factory.Machines[run.Machine].Units, "a run is on a unit that does not exist", run.Order);
            Require(!IsBefore(run.End, run.Start), "a run ends before it starts", run.Order);
            Require(run.End.Period < factory.Periods, "a run ends after the horizon", run.Order);
            Require(!IsBefore(run.Start, freeAt.GetValueOrDefault((run.Machine, run.Unit))), "two runs overlap on a unit", run.Order);
            freeAt[(run.Machine, run.Unit)] = run.End;
        }
    }

    private void VerifyOrder(int index, ScheduledOrder stated, Func<int, int, List<ScheduledRun>> runsOf)
    {
        var order = orders[index];
        var window = factory.WindowOf(order, factory.FirstPeriod(options.AsOf));
        var ready = new Moment(window.From, 0);
        var finish = ready;
        int? step = null;
        foreach (var operation in OperationsByStep(order.Product))
        {
            var rules = factory.RulesOf(operation);
            if (order.Remaining(factory.OperationName(operation)) == 0)
                continue;
            if (rules.Step != step)
                ready = finish;
            step = rules.Step;
            var last = VerifyOperation(index, operation, runsOf(index, operation), ready);
            finish = Later(finish, last with { Period = last.Period + Math.Min(rules.Wait, factory.Periods) });
        }

        Require(stated.Finish == finish && finish.Period < factory.Periods, "an order's finish is not the end of its work", index);
        Require(stated.PeriodsLate == Math.Max(0, finish.Period - window.To), "an order's lateness is misstated", index);
    }

    private int[] OperationsByStep(int product)
    {
        var (first, end) = factory.OperationsOf(product);
        _operationsByStep[product] ??= [.. Enumerable.Range(first, end - first).OrderBy(operation => factory.RulesOf(operation).Step)];
        return _operationsByStep[product]!;
    }

    /// <summary>Returns the operation's end.</summary>
    private Moment VerifyOperation(int index, int operation, List<ScheduledRun> runs, Moment ready)
    {
        var rules = factory.RulesOf(operation);
        var name = factory.OperationName(operation);
        var quantity = orders[index].Remaining(name);
        factory.GetAlternatives(operation, useReserve: true, _alternatives);
        if (orders[index].FixedMachine(name) is { } fixedMachine)
            KeepOnly(fixedMachine);
        if (_alternatives.Count > 0 && _alternatives.TrueForAll(alternative => alternative.Setup == 0 && alternative.LoadPerUnit == 0))
        {
            Require(runs.Count == 0, "an operation without load has a run", index);
            return ready;
        }

        Require(runs.Sum(run => run.Quantity) == quantity, "an operation's runs do not add up to its quantity", index);
        Require(runs.Count == 1 || rules.MaySplit, "an operation is split that may not be", index);
        var end = ready;
        foreach (var run in runs)
        {
            var alternative = AlternativeOn(run.Machine);
            Require(alternative is { Reserve: var reserve } && (options.UseReserve || !reserve), "a run is on a wrong machine", index);
            Require(run.Quantity > 0, "a run makes nothing", index);
            Require(decimal.IsInteger(run.Quantity) || !decimal.IsInteger(quantity), "a run makes part of a piece", index);
            Require(!IsBefore(run.Start, ready), "a run starts before its release, or before a lower step has ended and waited", index);
            var load = alternative!.Value.LoadOf(rules.Rounded(run.Quantity));
            Require((WorkingTime(run) + Tolerance) * factory.Machines[run.Machine].Speed >= load, "a run has too little time", index);
            end = Later(end, run.End);
        }

        return end;
    }

    private void KeepOnly(string machine) => _alternatives.RemoveAll(alternative => factory.Machines[alternative.Machine].Id != machine);

    private Alternative? AlternativeOn(int machine)
    {
        foreach (var alternative in _alternatives)
        {
            if (alternative.Machine == machine)
                return alternative;
        }

        return null;
    }

    private decimal WorkingTime(in ScheduledRun run)
    {
        var time = 0m;
        for (var period = run.Start.Period; period <= run.End.Period; period++)
        {
            var capacity = factory.Time(run.Machine, period);
            var from = period == run.Start.Period ? run.Start.Offset : 0;
            var to = period == run.End.Period ? Math.Min(run.End.Offset, capacity) : capacity;
            time += Math.Max(0, to - from);
        }

        return time;
    }
}
