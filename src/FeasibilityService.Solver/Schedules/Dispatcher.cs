using System.Diagnostics;

namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// Builds a schedule in one pass. Operations are taken in the order that a <see cref="DispatchRule"/> gives, and
/// each goes into the earliest free time that holds it, also between runs that are already placed.
/// <para>
/// Invariant: an operation is taken after all lower steps of its order, and nothing placed ever moves. An order that passes the end of
/// the horizon gives its time back, and is placed after all others, where it harms none.
/// </para>
/// <para>Cost: O(n log n) for n operations, and one look at each unit that an operation may use.</para>
/// </summary>
internal sealed class Dispatcher
{
    private readonly Shop _shop;
    private readonly Timeline[] _timelines;
    private readonly Splitter _splitter;
    private readonly long[] _latestEnds;
    private readonly OrderState[] _orders;
    private readonly List<Placed> _placed;
    private int _extraRuns;

    public Dispatcher(Shop shop)
    {
        _shop = shop;
        _timelines = [.. Enumerable.Range(0, shop.UnitCount).Select(_ => new Timeline())];
        _splitter = new Splitter(_timelines);
        _latestEnds = new long[shop.Operations.Length];
        _orders = new OrderState[shop.Orders.Length];
        _placed = new List<Placed>(shop.Operations.Length);
        Finishes = new long[shop.Orders.Length];
        for (var order = 0; order < shop.Orders.Length; order++)
            CountBack(order, lead: 1, fromStart: false, _latestEnds);
    }

    /// <summary>Each order's finish in the last pass.</summary>
    public long[] Finishes { get; }

    /// <exception cref="OperationCanceledException">The pace has ended.</exception>
    public Solution Dispatch(DispatchRule rule, Pace pace)
    {
        _placed.Clear();
        _extraRuns = 0;
        Array.ForEach(_timelines, timeline => timeline.Clear());
        for (var order = 0; order < _orders.Length; order++)
            Reset(order, isPutOff: false);

        var urgency = UrgencyBy(rule);
        var queue = rule.KeepsBusy
            ? new ShopFloor(_shop, _timelines, Finishes, urgency).Operations()
            : ByUrgency(Enumerable.Range(0, urgency.Length), urgency);
        foreach (var index in queue)
        {
            pace.ThrowIfEnded();
            var order = _shop.Operations[index].Order;
            if (_orders[order].IsPutOff)
                continue;
            Place(index, rule.Thrift, rule.Orders[order].Splitting, rule.Quotas);
            if (Finishes[order] >= _shop.Clock.End)
                PutOff(order);
        }

        var putOff = Enumerable.Range(0, urgency.Length).Where(index => _orders[_shop.Operations[index].Order].IsPutOff);
        foreach (var index in ByUrgency(putOff, urgency))
        {
            pace.ThrowIfEnded();
            Place(index, rule.Thrift, Splitting.Never, quotas: null);
        }

        return new Solution(RunsByStart(), Cost.Of(_shop, Finishes));
    }

    /// <summary>Due moments never fall along an order's steps, and the sort is stable, so lower steps come first.</summary>
    private static IEnumerable<int> ByUrgency(IEnumerable<int> operations, double[] urgency) => operations.OrderBy(index => urgency[index]);

    /// <summary>A number of periods for each operation. The smallest is the most urgent.</summary>
    private double[] UrgencyBy(DispatchRule rule)
    {
        var dues = new long[_shop.Operations.Length];
        for (var order = 0; order < _orders.Length; order++)
            CountBack(order, rule.Lead, fromStart: _shop.IsMakespan, dues);
        return [.. dues.Select((due, index) => ((double)due / _shop.Clock.Stride) + rule.Orders[_shop.Operations[index].Order].Delay)];
    }

    /// <summary>When each of the order's operations has to end, or to start, if every step takes its quickest time × lead.</summary>
    private void CountBack(int order, double lead, bool fromStart, long[] dues)
    {
        var operations = _shop.Operations;
        var (first, end, _, _, _, _) = _shop.Orders[order];
        var stepEnd = _shop.TargetOf(order);
        var stepStart = stepEnd;
        for (var i = end - 1; i >= first; i--)
        {
            ref readonly var operation = ref operations[i];
            if (i + 1 < end && operation.Step != operations[i + 1].Step)
                stepEnd = stepStart;
            var latestEnd = stepEnd - operation.Wait;
            var latestStart = -Clock.Never;
            foreach (var option in operation.Options)
            {
                var time = (long)Math.Min(lead * operation.Duration(option, operation.Quantity), Clock.Never);
                latestStart = Math.Max(latestStart, option.Calendar.StartAt(option.Calendar.WorkAt(latestEnd) - time));
            }

            latestStart = Math.Min(latestStart, latestEnd);
            stepStart = Math.Min(stepStart, latestStart);
            dues[i] = fromStart ? latestStart : latestEnd;
        }
    }

    private void Reset(int order, bool isPutOff)
    {
        ref readonly var terms = ref _shop.Orders[order];
        _orders[order] = new OrderState { Ready = terms.Release, Step = int.MinValue, LastPlaced = -1, IsPutOff = isPutOff };
        Finishes[order] = terms.First == terms.End ? terms.Earliest : terms.Release;
    }

    private void Place(int index, double thrift, Splitting splitting, Quotas? quotas)
    {
        ref readonly var operation = ref _shop.Operations[index];
        ref var order = ref _orders[operation.Order];
        Debug.Assert(order.Step <= operation.Step, "Steps are taken in order.");
        if (order.Step < operation.Step)
        {
            order.Step = operation.Step;
            order.Ready = Finishes[operation.Order];
        }

        var shares = quotas is null ? [] : quotas.Of(index);
        if (operation.OnlyWaits)
            Take(index, new Slot(0, Option.NoUnit, order.Ready, operation.Quantity));
        else if (shares.IsEmpty)
            PlaceOn(index, ..operation.Options.Length, operation.Quantity, thrift, splitting);
        foreach (var (option, quantity) in shares)
            PlaceOn(index, option..(option + 1), quantity, thrift, splitting);
    }

    private void PlaceOn(int index, Range options, double quantity, double thrift, Splitting splitting)
    {
        ref readonly var operation = ref _shop.Operations[index];
        var ready = _orders[operation.Order].Ready;
        var (whole, end) = BestSlot(operation, options, quantity, ready, thrift);
        if (operation.CanSplit && splitting != Splitting.Never && _extraRuns < Shop.MaxExtraRuns)
        {
            var soonEnough = splitting == Splitting.WhenLate ? _latestEnds[index] : ready;
            var slots = end > soonEnough ? _splitter.Split(operation, options, quantity, ready, soonEnough, end) : null;
            if (slots is { Count: > 0 })
            {
                _extraRuns += slots.Count - 1;
                foreach (var slot in slots)
                    Take(index, slot);
                return;
            }
        }

        Take(index, whole);
    }

    private (Slot Slot, long End) BestSlot(in Operation operation, Range options, double quantity, long ready, double thrift)
    {
        (Slot Slot, long End) best = default;
        var bestScore = double.PositiveInfinity;

        // Ends are compared in one machine's working time, so that a night or a weekend between two of them does not count.
        var yardstick = operation.Options[options.Start].Calendar;
        for (var index = options.Start.Value; index < options.End.Value; index++)
        {
            var option = operation.Options[index];
            var duration = operation.Duration(option, quantity);
            var from = option.Calendar.WorkAt(ready);
            for (var unit = option.FirstUnit; unit < option.EndUnit; unit++)
            {
                _timelines[unit].Prune();
                var start = _timelines[unit].EarliestStart(from, duration);
                var end = option.Calendar.EndAt(start + duration);
                var score = yardstick.WorkAt(end) + (thrift * duration) + (end < _shop.Clock.End ? 0 : Clock.Never);
                if (score < bestScore || (score == bestScore && end < best.End))
                {
                    best = (new Slot(index, unit, start, quantity), end);
                    bestScore = score;
                }

                if (start == from)
                    break;
            }
        }

        return best;
    }

    private void Take(int index, Slot slot)
    {
        ref readonly var operation = ref _shop.Operations[index];
        var option = operation.Options[slot.Option];
        var end = slot.Start + operation.Duration(option, slot.Quantity);
        if (slot.Unit != Option.NoUnit)
            _timelines[slot.Unit].Take(slot.Start, end);

        _placed.Add(new Placed(new Run(index, slot.Option, slot.Unit, slot.Quantity), slot.Start, _orders[operation.Order].LastPlaced));
        _orders[operation.Order].LastPlaced = _placed.Count - 1;
        Finishes[operation.Order] = Math.Max(Finishes[operation.Order], option.Calendar.EndAt(end) + operation.Wait);
    }

    private void PutOff(int order)
    {
        for (var i = _orders[order].LastPlaced; i >= 0; i = _placed[i].Previous)
        {
            var (run, start, _) = _placed[i];
            if (run.Unit != Option.NoUnit)
                _timelines[run.Unit].Free(start, start + _shop.Operations[run.Operation].Duration(_shop.OptionOf(run), run.Quantity));
            _placed[i] = _placed[i] with { Run = run with { Quantity = 0 } };
        }

        Reset(order, isPutOff: true);
    }

    private Run[] RunsByStart()
    {
        _placed.RemoveAll(placed => placed.Run.Quantity == 0);
        Run[] runs = [.. _placed.Select(placed => placed.Run)];
        long[] starts = [.. _placed.Select(placed => _shop.OptionOf(placed.Run).Calendar.StartAt(placed.Start))];
        Array.Sort(starts, runs);
        return runs;
    }

    /// <summary><paramref name="Previous"/> is the position of the order's run that was placed before this one.</summary>
    private readonly record struct Placed(Run Run, long Start, int Previous);

    private struct OrderState
    {
        public long Ready;
        public int Step;
        public int LastPlaced;
        public bool IsPutOff;
    }
}
