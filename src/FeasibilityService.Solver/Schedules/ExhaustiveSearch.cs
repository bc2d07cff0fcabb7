using System.Globalization;
using Google.OrTools.Sat;

namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// Asks CP-SAT whether a small plan can keep all its dates.
/// <para>
/// The model is a relaxation, so its no is a proof. An operation that cannot be split is one <em>lot</em>, on one machine. One that can
/// is a lot for each piece or batch, without setups; if those are many, it takes only its least time, and no capacity. Times are
/// rounded in the plan's favour. A lot is an interval in its machine's working time, and lies between the moments that bound its step.
/// </para>
/// <para>Its yes proves nothing, but gives machines and an order of work to try with the true times.</para>
/// <para>Cost: exponential at worst, so it is kept to small plans and given a time limit.</para>
/// </summary>
internal sealed class ExhaustiveSearch
{
    private const int MaxLots = 400;
    private const int MaxLotsPerOperation = 12;

    // Wider ranges of values slow CP-SAT down.
    private const long MaxCapacity = 10_000_000;

    private readonly Shop _shop;
    private readonly CpModel _model = new();
    private readonly Dictionary<Calendar, long[]> _before = [];
    private readonly List<Choice> _choices = [];
    private readonly long _tick;
    private readonly long _stride;

    private ExhaustiveSearch(Shop shop)
    {
        _shop = shop;
        var periods = Enumerable.Range(0, shop.Clock.Periods);
        var working = shop.Operations.Where(operation => !operation.OnlyWaits);
        Calendar[] calendars = [.. working.SelectMany(operation => operation.Options).Select(option => option.Calendar).Distinct()];
        long[] capacities = [.. calendars.SelectMany(calendar => periods.Select(calendar.CapacityOf))];
        var durations = working.Where(IsModelled).SelectMany(operation => operation.Options.Select(option => TimeOf(operation, option)));
        var divisor = durations.Concat(capacities).Aggregate(0L, GreatestCommonDivisor);
        _tick = Math.Max(Math.Max(divisor, shop.Clock.Tolerance), capacities.DefaultIfEmpty().Max() / MaxCapacity);
        _stride = (capacities.DefaultIfEmpty().Max() / _tick) + 2;
        foreach (var calendar in calendars)
        {
            var before = new long[shop.Clock.Periods + 1];
            foreach (var period in periods)
                before[period + 1] = before[period] + ((calendar.CapacityOf(period) + _tick - 1) / _tick);
            _before.Add(calendar, before);
        }
    }

    public static bool Suits(Shop shop) =>
        shop.Operations.Sum(operation => IsModelled(operation) ? LotCount(operation) : 1) <= MaxLots
        && shop.Operations.Sum(operation => operation.Options.Length) <= 10 * MaxLots
        && shop.Operations.Any(IsModelled);

    /// <summary>Whether the plan is proved impossible and, if not, perhaps runs to try.</summary>
    public static (bool IsImpossible, Run[]? Runs) Run(Shop shop, TimeSpan limit, CancellationToken stop)
    {
        var search = new ExhaustiveSearch(shop);
        foreach (var order in shop.Orders.Where(order => order.First < order.End))
            search.AddOrder(order);
        search.AddMachines();

        using var solver = new CpSolver();
        solver.StringParameters = string.Create(
            CultureInfo.InvariantCulture, $"num_workers:1 catch_sigint_signal:false max_time_in_seconds:{limit.TotalSeconds:F3}");

        // A stop that comes just before the solve starts is lost, so it is repeated.
        var stopper = new Timer(_ => solver.StopSearch());
        CpSolverStatus status;
        try
        {
            using var registration = stop.Register(() => stopper.Change(0, 20));
            status = solver.Solve(search._model);
        }
        finally
        {
            stopper.DisposeAsync().AsTask().Wait(CancellationToken.None);
        }

        var isSolved = status is CpSolverStatus.Optimal or CpSolverStatus.Feasible;
        return (status == CpSolverStatus.Infeasible, isSolved ? search.RunsOf(solver) : null);
    }

    private static double LotCount(Operation operation) => Math.Ceiling((operation.Quantity / operation.Grain) - 1e-9);

    private static bool IsModelled(Operation operation) => !operation.OnlyWaits && LotCount(operation) <= MaxLotsPerOperation;

    private static long TimeOf(Operation operation, Option option) => operation.CanSplit && IsModelled(operation)
        ? Math.Min(Operation.Ticks(operation.Grain * option.Rate), option.Calendar.TooLong)
        : operation.MinDuration(option, operation.Options.Sum(other => other.Units));

    private static long GreatestCommonDivisor(long a, long b) => b == 0 ? a : GreatestCommonDivisor(b, a % b);

    private List<IGrouping<int, int>> StepsOf(ShopOrder order) =>
        [.. Enumerable.Range(order.First, order.End - order.First).GroupBy(index => _shop.Operations[index].Step)];

    private void AddOrder(ShopOrder order)
    {
        var steps = StepsOf(order);
        var release = _shop.Clock.PeriodOf(order.Release);
        var start = new Border(_model.NewConstant(release), _model.NewConstant(0));
        foreach (var step in steps)
        {
            var end = step == steps[^1]
                ? new Border(_model.NewConstant(order.DuePeriod), _model.NewConstant(_stride - 1))
                : new Border(_model.NewIntVar(release, order.DuePeriod, ""), _model.NewIntVar(0, _stride - 1, ""));
            foreach (var index in step)
                AddOperation(index, start, end);
            start = end;
        }
    }

    private void AddOperation(int index, Border start, Border end)
    {
        var operation = _shop.Operations[index];
        var wait = _shop.Clock.PeriodOf(operation.Wait);
        _model.Add((_stride * (start.Period + wait)) + start.Offset <= (_stride * end.Period) + end.Offset);
        var lots = IsModelled(operation) ? (int)LotCount(operation) : 1;
        for (var lot = 0; lot < lots && !operation.OnlyWaits; lot++)
        {
            var first = _choices.Count;

            // Machines with one calendar share the lot's start and end, which tells the solver more before it has chosen among them.
            foreach (var options in operation.Options.Index().GroupBy(option => option.Item.Calendar))
            {
                var total = _before[options.Key][^1];
                var from = _model.NewIntVar(0, total, "");
                var to = _model.NewIntVar(0, total, "");
                long[] times = [.. options.Select(option => TimeOf(operation, option.Item) / _tick)];
                var size = _model.NewIntVar(times.Min(), times.Max(), "");
                var isUsed = times.Length == operation.Options.Length ? _model.TrueLiteral() : _model.NewBoolVar("");
                _model.Add(from + size == to).OnlyEnforceIf(isUsed);
                _model.Add(from >= WorkAt(options.Key, start, wait: 0)).OnlyEnforceIf(isUsed);
                _model.Add(to <= WorkAt(options.Key, end, wait)).OnlyEnforceIf(isUsed);
                foreach (var ((option, _), time) in options.Zip(times))
                {
                    var isChosen = _model.NewBoolVar("");
                    _model.AddImplication(isChosen, isUsed);
                    _model.Add(size == time).OnlyEnforceIf(isChosen);
                    _choices.Add(new Choice(index, lot, option, from, time, isChosen));
                }
            }

            _model.AddExactlyOne(_choices.Skip(first).Select(choice => choice.IsChosen));
        }
    }

    /// <summary>The calendar's working time at the moment that lies <paramref name="wait"/> periods before the border.</summary>
    private IntVar WorkAt(Calendar calendar, Border border, int wait)
    {
        if (border.Work.TryGetValue((calendar, wait), out var work))
            return work;

        var before = _before[calendar];
        var periods = Enumerable.Range(-wait, _shop.Clock.Periods).Select(period => Math.Max(0, period));
        var opening = _model.NewIntVar(0, before[^1], "");
        var closing = _model.NewIntVar(0, before[^1], "");
        _model.AddElement(border.Period, periods.Select(period => before[period]), opening);
        _model.AddElement(border.Period, periods.Select(period => before[period + 1]), closing);
        work = _model.NewIntVar(0, before[^1], "");
        _model.AddMinEquality(work, [opening + border.Offset, closing]);
        border.Work.Add((calendar, wait), work);
        return work;
    }

    private void AddMachines()
    {
        var occupying = _choices.Where(choice => IsModelled(_shop.Operations[choice.Operation]) && choice.Time > 0);
        foreach (var machine in occupying.GroupBy(choice => OptionOf(choice).Machine))
        {
            var units = OptionOf(machine.First()).Units;
            var intervals = machine.Select(lot => _model.NewOptionalFixedSizeIntervalVar(lot.Start, lot.Time, lot.IsChosen, "")).ToList();
            if (units == 1)
                _model.AddNoOverlap(intervals);
            else
                _model.AddCumulative(units).AddDemands(intervals, intervals.Select(_ => 1L));

            // Implied, but it settles questions of packing without trying every order of work.
            var time = LinearExpr.WeightedSum(machine.Select(lot => lot.IsChosen), machine.Select(lot => lot.Time));
            _model.Add(time <= Math.Min(units, intervals.Count) * _before[OptionOf(machine.First()).Calendar][^1]);
        }
    }

    private Option OptionOf(Choice choice) => _shop.Operations[choice.Operation].Options[choice.Option];

    /// <summary>The lots by start, each on the unit of its machine that is free first.</summary>
    private Run[] RunsOf(CpSolver solver)
    {
        var chosen = _choices.Where(choice => solver.BooleanValue(choice.IsChosen)).ToLookup(choice => choice.Operation);
        var freeAt = new long[_shop.UnitCount];
        var runs = new List<Run>();
        foreach (var (run, _, end) in _shop.Orders.SelectMany(order => LotsOf(order, chosen, solver)).OrderBy(lot => lot.Moment))
        {
            var option = _shop.OptionOf(run);
            var unit = option.Units == 0 ? Option.NoUnit : Enumerable.Range(option.FirstUnit, option.Units).MinBy(unit => freeAt[unit]);
            if (unit != Option.NoUnit)
                freeAt[unit] = end;
            runs.Add(run with { Unit = unit });
        }

        return _shop.Join(runs);
    }

    /// <summary>Each with the moment of its start, which rounding must not put before a lower step's, and its end in the model.</summary>
    private List<(Run Run, long Moment, long End)> LotsOf(ShopOrder order, ILookup<int, Choice> chosen, CpSolver solver)
    {
        var lots = new List<(Run Run, long Moment, long End)>();
        foreach (var step in StepsOf(order))
        {
            var notBefore = lots.Select(lot => lot.Moment).DefaultIfEmpty().Max();
            foreach (var index in step)
            {
                var operation = _shop.Operations[index];
                var size = IsModelled(operation) ? operation.Grain : operation.Quantity;
                if (operation.OnlyWaits)
                    lots.Add((new Run(index, 0, Option.NoUnit, size), notBefore, 0));
                foreach (var choice in chosen[index])
                {
                    var start = solver.Value(choice.Start);
                    var run = new Run(index, choice.Option, Option.NoUnit, Math.Min(size, operation.Quantity - (choice.Lot * size)));
                    lots.Add((run, Math.Max(notBefore, OptionOf(choice).Calendar.StartAt(start * _tick)), start + choice.Time));
                }
            }
        }

        return lots;
    }

    /// <summary>The moment between two steps of an order, and the working times that have been derived from it.</summary>
    private sealed record Border(IntVar Period, IntVar Offset)
    {
        public Dictionary<(Calendar Calendar, int Wait), IntVar> Work { get; } = [];
    }

    /// <summary>One lot of an operation on one of its options.</summary>
    private sealed record Choice(int Operation, int Lot, int Option, IntVar Start, long Time, BoolVar IsChosen);
}
