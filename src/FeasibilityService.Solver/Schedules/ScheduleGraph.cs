using System.Diagnostics;
using System.Runtime.InteropServices;

namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// A schedule as a disjunctive graph: runs are nodes, and arcs lead to the next run on the unit and to the runs of the order's next
/// step. Each run has its earliest times (heads), and the latest that would keep all <see cref="Deadlines"/> (tails).
/// <para>
/// Invariant: the graph has no cycle, <c>_order</c> is a topological order of it, and after every public call all times are those
/// that a computation from scratch would give.
/// </para>
/// <para>
/// Cost: a move mends the topological order between the two places concerned, and recomputes only the runs whose times can have
/// changed. At worst that is linear, as loading is.
/// </para>
/// </summary>
internal sealed class ScheduleGraph(Shop shop)
{
    private readonly List<int>[] _sequences = [.. Enumerable.Range(0, shop.UnitCount).Select(_ => new List<int>())];

    // For each operation, the node after its last. While loading, the next that it fills.
    private readonly int[] _nextNode = new int[shop.Operations.Length + 1];
    private readonly List<int> _shifted = [];
    private int[] _order = [];
    private bool[] _staleHeads = [];
    private bool[] _staleTails = [];

    public int Count { get; private set; }

    public Node[] Nodes { get; private set; } = [];

    public Run[] Runs { get; private set; } = [];

    public long[] Finishes { get; } = new long[shop.Orders.Length];

    /// <summary>A moment for each order. Call <see cref="RefreshTails"/> after changing them, unless loading follows.</summary>
    public long[] Deadlines { get; } = new long[shop.Orders.Length];

    /// <summary>How many times have been computed: a measure of effort that does not depend on the processor.</summary>
    public long Effort { get; private set; }

    public ReadOnlySpan<int> SequenceOf(int unit) => CollectionsMarshal.AsSpan(_sequences[unit]);

    public int NodeAt(int position) => _order[position];

    /// <summary>The operation's runs, from <c>First</c> up to but excluding <c>End</c>.</summary>
    public (int First, int End) NodesOf(int operation) => (operation == 0 ? 0 : _nextNode[operation - 1], _nextNode[operation]);

    /// <param name="runs">As in a <see cref="Solution"/>. An order has all its runs, or none and then never finishes.</param>
    public void Load(ReadOnlySpan<Run> runs)
    {
        Reserve(runs.Length);
        Array.ForEach(_sequences, sequence => sequence.Clear());
        Array.Clear(_nextNode);
        foreach (var run in runs)
            _nextNode[run.Operation + 1]++;
        for (var operation = 1; operation < _nextNode.Length; operation++)
            _nextNode[operation] += _nextNode[operation - 1];

        for (var position = 0; position < Count; position++)
        {
            var run = runs[position];
            var node = _nextNode[run.Operation]++;
            ref readonly var operation = ref shop.Operations[run.Operation];
            Nodes[node] = new Node { Order = operation.Order, Wait = operation.Wait, Position = position, End = -1 };
            _order[position] = node;
            Link(node, run, run.Unit == Option.NoUnit ? 0 : _sequences[run.Unit].Count);
        }

        for (var order = 0; order < Finishes.Length; order++)
            LinkSteps(order);
        _staleHeads.AsSpan(0, Count).Fill(true);
        UpdateHeads();
        RefreshTails();
    }

    /// <summary>Replaces the list's content with the runs, as in a <see cref="Solution"/>.</summary>
    public void CopyTo(List<Run> runs)
    {
        CollectionsMarshal.SetCount(runs, Count);
        var target = CollectionsMarshal.AsSpan(runs);
        for (var position = 0; position < target.Length; position++)
            target[position] = Runs[_order[position]];
    }

    public void RefreshTails()
    {
        _staleTails.AsSpan(0, Count).Fill(true);
        UpdateTails();
    }

    /// <summary>Puts a run right after another, or first on the unit. The caller makes sure that this closes no cycle.</summary>
    public void Move(int node, int option, int unit, int after)
    {
        ref var moved = ref Nodes[node];
        var oldPrevious = moved.Previous;
        var oldNext = moved.Next;
        _sequences[Runs[node].Unit].Remove(node);
        Connect(oldPrevious, oldNext);
        Link(node, Runs[node] with { Option = option, Unit = unit }, after == Node.None ? 0 : _sequences[unit].IndexOf(after) + 1);
        Reorder(moved.Previous, node);
        Reorder(node, moved.Next);

        foreach (var changed in (ReadOnlySpan<int>)[node, oldNext, moved.Next])
            MarkStale(_staleHeads, changed);
        foreach (var changed in (ReadOnlySpan<int>)[node, oldPrevious, moved.Previous])
            MarkStale(_staleTails, changed);
        UpdateHeads();
        UpdateTails();
    }

    /// <summary>When the lower steps of the run's order have ended and waited.</summary>
    public long ReadyMoment(in Node node) =>
        node.StepBefore == node.OwnStep ? shop.Orders[node.Order].Release : LastFinish(node.StepBefore, node.OwnStep);

    /// <summary>When the run has to end for the sake of its order.</summary>
    public long DueMoment(in Node node)
    {
        var due = node.StepAfter == node.StepAfterEnd ? Deadlines[node.Order] : long.MaxValue;
        for (var next = node.StepAfter; next < node.StepAfterEnd; next++)
            due = Math.Min(due, Nodes[next].LatestStartMoment);
        return due - node.Wait;
    }

    private long LastFinish(int first, int end)
    {
        var finish = Nodes[first].FinishMoment;
        for (var node = first + 1; node < end; node++)
            finish = Math.Max(finish, Nodes[node].FinishMoment);
        return finish;
    }

    private void Reserve(int count)
    {
        Count = count;
        if (count <= Nodes.Length)
            return;
        var size = count + (count / 16) + 16;
        Nodes = new Node[size];
        Runs = new Run[size];
        _order = new int[size];
        _staleHeads = new bool[size];
        _staleTails = new bool[size];
    }

    private void Link(int node, Run run, int index)
    {
        var option = shop.OptionOf(run);
        Runs[node] = run;
        Nodes[node].Calendar = option.Calendar;
        Nodes[node].Duration = shop.Operations[run.Operation].Duration(option, run.Quantity);
        var sequence = run.Unit == Option.NoUnit ? [] : SequenceOf(run.Unit);
        Connect(index > 0 ? sequence[index - 1] : Node.None, node);
        Connect(node, index < sequence.Length ? sequence[index] : Node.None);
        if (run.Unit != Option.NoUnit)
            _sequences[run.Unit].Insert(index, node);
    }

    private void Connect(int previous, int next)
    {
        if (previous != Node.None)
            Nodes[previous].Next = next;
        if (next != Node.None)
            Nodes[next].Previous = previous;
    }

    private void LinkSteps(int order)
    {
        var (first, end, _, _, _, earliest) = shop.Orders[order];
        Finishes[order] = first == end ? earliest : Clock.Never;
        var before = first == end ? 0 : NodesOf(first).First;
        var own = before;
        for (var operation = first; operation < end; operation++)
        {
            if (operation + 1 < end && shop.Operations[operation + 1].Step == shop.Operations[operation].Step)
                continue;
            var after = NodesOf(operation).End;
            foreach (ref var node in Nodes.AsSpan(before..own))
                node.StepAfterEnd = after;
            foreach (ref var node in Nodes.AsSpan(own..after))
            {
                node.StepBefore = before;
                node.OwnStep = own;
                node.StepAfter = after;
                node.StepAfterEnd = after;
            }

            before = own;
            own = after;
        }
    }

    /// <summary>Mends the order for a new arc: what descends from its head moves behind its tail, and all else keeps its order.</summary>
    private void Reorder(int tail, int head)
    {
        if (tail == Node.None || head == Node.None || Nodes[tail].Position < Nodes[head].Position)
            return;

        // A position of None marks a descendant.
        var free = Nodes[head].Position;
        _shifted.Clear();
        foreach (var node in _order.AsSpan(free..(Nodes[tail].Position + 1)))
        {
            if (node == head || FollowsMarked(Nodes[node]))
            {
                Debug.Assert(node != tail, "The move closes a cycle.");
                Nodes[node].Position = Node.None;
                _shifted.Add(node);
            }
            else
            {
                Put(node, free++);
            }
        }

        foreach (var node in _shifted)
            Put(node, free++);
    }

    private bool FollowsMarked(in Node node)
    {
        for (var before = node.StepBefore; before < node.OwnStep; before++)
        {
            if (Nodes[before].Position == Node.None)
                return true;
        }

        return node.Previous != Node.None && Nodes[node.Previous].Position == Node.None;
    }

    private void Put(int node, int position)
    {
        _order[position] = node;
        Nodes[node].Position = position;
    }

    private void MarkStale(bool[] stale, int node)
    {
        if (node != Node.None)
            stale[Nodes[node].Position] = true;
    }

    private void UpdateHeads()
    {
        var nodes = Nodes;
        var stale = _staleHeads;
        for (var position = Math.Max(0, stale.AsSpan(0, Count).IndexOf(true)); position < Count; position++)
        {
            if (!stale[position])
                continue;
            stale[position] = false;
            Effort++;
            ref var node = ref nodes[_order[position]];
            Debug.Assert(node.Previous == Node.None || nodes[node.Previous].Position < position, "The order is topological.");
            node.Ready = node.Calendar.WorkAt(ReadyMoment(node));
            var end = (node.Previous == Node.None ? node.Ready : Math.Max(node.Ready, nodes[node.Previous].End)) + node.Duration;
            var finish = node.Calendar.EndAt(end) + node.Wait;
            if (end == node.End && finish == node.FinishMoment)
                continue;

            node.End = end;
            node.FinishMoment = finish;
            MarkStale(stale, node.Next);
            for (var next = node.StepAfter; next < node.StepAfterEnd; next++)
                stale[nodes[next].Position] = true;
            if (node.StepAfter == node.StepAfterEnd)
                Finishes[node.Order] = LastFinish(node.OwnStep, node.StepAfter);
        }
    }

    private void UpdateTails()
    {
        var nodes = Nodes;
        var stale = _staleTails;
        for (var position = stale.AsSpan(0, Count).LastIndexOf(true); position >= 0; position--)
        {
            if (!stale[position])
                continue;
            stale[position] = false;
            Effort++;
            ref var node = ref nodes[_order[position]];
            node.Due = node.Calendar.WorkAt(DueMoment(node));
            var start = (node.Next == Node.None ? node.Due : Math.Min(node.Due, nodes[node.Next].LatestStart)) - node.Duration;
            var moment = node.Calendar.StartAt(start);
            if (start == node.LatestStart && moment == node.LatestStartMoment)
                continue;

            node.LatestStart = start;
            node.LatestStartMoment = moment;
            MarkStale(stale, node.Previous);
            for (var before = node.StepBefore; before < node.OwnStep; before++)
                stale[nodes[before].Position] = true;
        }
    }
}
