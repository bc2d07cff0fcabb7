namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// <paramref name="Quantity"/> of a run goes to a unit, right after the run <paramref name="After"/>. <paramref name="Value"/> is the
/// estimated change of the excess on the paths concerned.
/// </summary>
internal readonly record struct Move(int Node, int Option, int Unit, int After, double Quantity, double Value);

/// <summary>
/// Finds the best move of a run on the critical path of a late order: only such a move can make that order earlier.
/// <para>
/// To another unit, a run is tried at the places that Mastrolilli and Gambardella single out. A run there that ends after it is ready
/// cannot be its ancestor, and one that must start before it is due cannot be its descendant, so between the borders of those two
/// sets no cycle can arise. On its own unit it is moved past its neighbours, as by Balas and Vazacopoulos, and only where that changes
/// the first or last run of a block: a stretch of the path on one unit.
/// </para>
/// <para>Cost: each place is estimated in constant time, from heads and tails. Nothing is changed.</para>
/// </summary>
internal sealed class Neighbourhood(Shop shop, ScheduleGraph graph, TabuList tabu, Random random)
{
    // On large plans, paths and blocks have thousands of runs. A sample gives nearly as good a move.
    private const int MaxRunsTried = 100;
    private const int MaxPlacesTried = 40;

    // A move to a slower machine takes capacity from everyone, which its own paths do not show.
    private const double Thrift = 0.3;

    private readonly List<int> _path = [];
    private Choice _allowed;
    private Choice _forbidden;

    /// <summary>How many places have been estimated.</summary>
    public long Effort { get; private set; }

    /// <summary>The best move that is not tabu, or else any. Null if the path allows none.</summary>
    public Move? BestMove(int order)
    {
        FindPath(order);
        _allowed = default;
        _forbidden = default;
        var share = (double)MaxRunsTried / _path.Count;

        // The path runs backwards, so a block's last run comes first.
        var last = 0;
        while (last < _path.Count)
        {
            var first = last;
            while (first + 1 < _path.Count && graph.Nodes[_path[first]].Previous == _path[first + 1])
                first++;
            for (var i = last; i <= first; i++)
            {
                if (graph.Runs[_path[i]].Unit == Option.NoUnit || (share < 1 && i != last && i != first && random.NextDouble() > share))
                    continue;
                if (i > last)
                    TryLater(_path[i], minPassed: i == first ? 1 : i - last);
                if (i < first)
                    TryEarlier(_path[i], minPassed: i == last ? 1 : first - i);
                TryOtherUnits(_path[i]);
            }

            last = first + 1;
        }

        return _allowed.Move ?? _forbidden.Move;
    }

    private void FindPath(int order)
    {
        var nodes = graph.Nodes;
        var end = graph.NodesOf(shop.Orders[order].End - 1).End;
        var node = LastToFinish(nodes[end - 1].OwnStep, end);
        _path.Clear();
        while (node != Node.None)
        {
            _path.Add(node);
            ref readonly var run = ref nodes[node];
            var waitsForUnit = run.Previous != Node.None && nodes[run.Previous].End == run.Start;
            var waitsForOrder = run.StepBefore < run.OwnStep && run.Ready == run.Start;
            if (waitsForOrder && (!waitsForUnit || random.Next(2) == 0))
                node = LastToFinish(run.StepBefore, run.OwnStep);
            else
                node = waitsForUnit ? run.Previous : Node.None;
        }

        Effort += _path.Count;
    }

    private int LastToFinish(int first, int end)
    {
        var last = first;
        var ties = 1;
        for (var node = first + 1; node < end; node++)
        {
            var later = graph.Nodes[node].FinishMoment - graph.Nodes[last].FinishMoment;
            if (later < 0)
                continue;
            ties = later > 0 ? 1 : ties + 1;
            if (random.Next(ties) == 0)
                last = node;
        }

        return last;
    }

    private void TryLater(int node, int minPassed)
    {
        var nodes = graph.Nodes;
        ref readonly var run = ref nodes[node];
        var (operation, option, unit, quantity) = graph.Runs[node];
        var end = EndOf(run.Previous);
        var worst = long.MinValue;
        var isTabu = false;
        var other = run.Next;
        for (var count = 1; other != Node.None && count <= MaxPlacesTried; count++)
        {
            ref readonly var passed = ref nodes[other];
            var mayDescend = passed.LatestStart >= run.Due && passed.Ready >= run.End;
            if (mayDescend)
                break;
            end = Math.Max(end, passed.Ready) + passed.Duration;
            worst = Math.Max(worst, end - passed.Due);
            isTabu |= tabu.ForbidsOrder(graph.Runs[other].Operation, operation);
            if (count >= minPassed)
            {
                var own = Math.Max(end, run.Ready) + run.Duration - Math.Min(run.Due, LatestStartOf(passed.Next));
                Consider(node, option, unit, other, quantity, Math.Max(worst, own), 0, isTabu);
            }

            other = passed.Next;
        }
    }

    private void TryEarlier(int node, int minPassed)
    {
        var nodes = graph.Nodes;
        ref readonly var run = ref nodes[node];
        var (operation, option, unit, quantity) = graph.Runs[node];
        var start = LatestStartOf(run.Next);
        var worst = long.MinValue;
        var isTabu = false;
        var other = run.Previous;
        for (var count = 1; other != Node.None && count <= MaxPlacesTried; count++)
        {
            ref readonly var passed = ref nodes[other];
            var mayPrecede = passed.End <= run.Ready && passed.Due <= run.LatestStart;
            if (mayPrecede)
                break;
            start = Math.Min(start, passed.Due) - passed.Duration;
            worst = Math.Max(worst, passed.Ready - start);
            isTabu |= tabu.ForbidsOrder(operation, graph.Runs[other].Operation);
            if (count >= minPassed)
            {
                var own = Math.Max(run.Ready, EndOf(passed.Previous)) + run.Duration - Math.Min(run.Due, start);
                Consider(node, option, unit, passed.Previous, quantity, Math.Max(worst, own), 0, isTabu);
            }

            other = passed.Previous;
        }
    }

    private void TryOtherUnits(int node)
    {
        ref readonly var run = ref graph.Nodes[node];
        var (index, _, ownUnit, quantity) = graph.Runs[node];
        ref readonly var operation = ref shop.Operations[index];
        var readyMoment = graph.ReadyMoment(run);
        var dueMoment = graph.DueMoment(run);
        for (var choice = 0; choice < operation.Options.Length; choice++)
        {
            var option = operation.Options[choice];
            var ready = option.Calendar.WorkAt(readyMoment);
            var due = option.Calendar.WorkAt(dueMoment);
            var duration = operation.Duration(option, quantity);
            for (var unit = option.FirstUnit; unit < option.EndUnit; unit++)
            {
                if (unit == ownUnit)
                    continue;
                var isTabu = tabu.ForbidsUnit(index, unit);
                var (after, room) = RoomiestPlace(graph.SequenceOf(unit), ready, due);
                Consider(node, choice, unit, after, quantity, duration - room, duration - run.Duration, isTabu);
                if (operation.CanSplit)
                    TryPart(node, choice, unit, after, room, isTabu);
            }
        }
    }

    /// <summary>The place with the most time between what comes before and what comes after, which may be negative.</summary>
    private (int After, long Room) RoomiestPlace(ReadOnlySpan<int> sequence, long ready, long due)
    {
        var nodes = graph.Nodes;
        var low = 0;
        var high = sequence.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (nodes[sequence[middle]].End > ready || nodes[sequence[middle]].LatestStart >= due)
                high = middle;
            else
                low = middle + 1;
        }

        // Runs that neither delay this one nor are delayed by it may be on either side. It goes before them.
        (int After, long Room) best = (Node.None, long.MinValue);
        for (var place = low; place <= sequence.Length; place++)
        {
            var after = place > 0 ? sequence[place - 1] : Node.None;
            var latestEnd = LatestStartOf(place < sequence.Length ? sequence[place] : Node.None);
            var room = Math.Min(due, latestEnd) - Math.Max(ready, EndOf(after));
            if (room > best.Room)
                best = (after, room);
            Effort++;
            if (latestEnd >= due)
                break;
        }

        return best;
    }

    /// <summary>Tries the part that leaves both units with about the same excess. A run of the same operation takes it in.</summary>
    private void TryPart(int node, int choice, int unit, int after, long room, bool isTabu)
    {
        ref readonly var run = ref graph.Nodes[node];
        var source = graph.Runs[node];
        ref readonly var operation = ref shop.Operations[source.Operation];
        var from = operation.Options[source.Option];
        var to = operation.Options[choice];
        var held = 0.0;
        var (first, end) = graph.NodesOf(source.Operation);
        for (var sibling = first; sibling < end; sibling++)
        {
            ref readonly var other = ref graph.Nodes[sibling];
            if (graph.Runs[sibling].Unit != unit || (held > 0 && other.Duration - other.Excess <= room))
                continue;
            held = graph.Runs[sibling].Quantity;
            room = other.Duration - other.Excess;
            after = sibling;
        }

        if (held == 0 && graph.Count >= shop.Operations.Length + Shop.MaxExtraRuns)
            return;
        var even = (run.Excess + room - to.Setup - (held * to.Rate)) / (from.Rate + to.Rate);
        var part = Math.Max(1, Math.Round(even / operation.Grain)) * operation.Grain;
        var isAll = part >= source.Quantity - operation.Negligible;
        if (isAll && held == 0)
            return;

        part = isAll ? source.Quantity : part;
        var saved = run.Duration - (isAll ? 0 : operation.Duration(from, source.Quantity - part));
        var taken = operation.Duration(to, held + part);
        var added = taken - (held > 0 ? operation.Duration(to, held) : 0);
        Consider(node, choice, unit, after, part, Math.Max(run.Excess - saved, taken - room), added - saved, isTabu);
    }

    private long EndOf(int node) => node == Node.None ? 0 : graph.Nodes[node].End;

    private long LatestStartOf(int node) => node == Node.None ? Clock.Never : graph.Nodes[node].LatestStart;

    private void Consider(int node, int option, int unit, int after, double quantity, long excess, long addedWork, bool isTabu)
    {
        Effort++;
        var value = excess - graph.Nodes[node].Excess + (Thrift * addedWork);

        // A move that promises to keep the deadlines is never tabu. Among tabu moves, chance decides.
        if (isTabu && excess > 0)
            _forbidden.Offer(new Move(node, option, unit, after, quantity, 0), random);
        else
            _allowed.Offer(new Move(node, option, unit, after, quantity, value), random);
    }

    /// <summary>The move of least value, with an equal chance for each of several.</summary>
    private struct Choice
    {
        private Move _move;
        private int _ties;

        public readonly Move? Move => _ties > 0 ? _move : null;

        public void Offer(in Move move, Random random)
        {
            if (_ties > 0 && move.Value > _move.Value)
                return;
            _ties = move.Value == _move.Value ? _ties + 1 : 1;
            if (_ties == 1 || random.Next(_ties) == 0)
                _move = move;
        }
    }
}
