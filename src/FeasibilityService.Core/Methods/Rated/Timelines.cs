using System.Diagnostics;
using System.Runtime.InteropServices;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Rated;

/// <summary>
/// The rows of <see cref="ShareProgram"/>: for each machine, the intervals of periods that are full, and the search for more.
/// </summary>
/// <remarks>
/// <para>
/// Model: a machine can do its shares if and only if, in every interval, those whose windows lie inside fit the capacity (Horn). A
/// segment is a full interval without the full intervals inside it, and has one price. Each machine also has a root segment, which is
/// ground: the periods that are in no full interval.
/// </para>
/// <para>
/// Invariant: a machine's full intervals are nested or disjoint, and each slot belongs to the smallest that holds its window. This loses
/// nothing: if an overfull interval crosses a full one, their union or their intersection is overfull too.
/// </para>
/// <para>Cost: searching a segment is O(its periods + its slots), and only segments whose load has changed are searched.</para>
/// </remarks>
internal sealed class Timelines
{
    /// <summary>The slot and the segment of load that is left out.</summary>
    public const int LeftOut = 0;

    // Free capacity costs next to nothing, but not nothing: so each demand starts on its fastest machine, and prices stay positive
    // products.
    private const double FreePrice = 1e-150;
    private const double ClosedPrice = 1e150;

    private readonly Basis _basis;
    private readonly Cells _cells;
    private readonly int _closed;
    private readonly int[] _segmentOfCell;
    private readonly int[] _nextOpenCell;
    private readonly Slots _slots;
    private readonly List<int>[] _rowsOfMachine;
    private readonly List<int> _rows = [];
    private readonly List<int> _suspects = [];
    private readonly FreeCapacity _fill;
    private readonly double[] _overflowBefore;
    private double[] _capacities;
    private Segment[] _segments;

    public Timelines(Basis basis, Cells cells, double[] capacities)
    {
        _basis = basis;
        _cells = cells;
        _capacities = capacities;
        _fill = new FreeCapacity(cells.Periods);
        _overflowBefore = new double[cells.Periods];
        _segmentOfCell = new int[cells.Count];
        _segments = new Segment[cells.Machines + 2];
        _slots = new Slots(cells);
        _rowsOfMachine = new List<int>[cells.Machines];
        _slots[LeftOut].Segment = basis.AddGround(1, truePrice: 1);
        _closed = basis.AddGround(ClosedPrice, truePrice: 0);
        for (var machine = 0; machine < cells.Machines; machine++)
        {
            var root = basis.AddGround(FreePrice, truePrice: 0);
            _segments[root] = new Segment { Machine = machine, Span = new Window(0, cells.Periods - 1), Parent = -1 };
            _segmentOfCell.AsSpan(cells.Of(machine, _segments[root].Span)).Fill(root);
            _rowsOfMachine[machine] = [];
        }

        _nextOpenCell = new int[cells.Count + 1];
        _nextOpenCell[^1] = cells.Count;
        for (var cell = cells.Count - 1; cell >= 0; cell--)
            _nextOpenCell[cell] = capacities[cell] > 0 ? cell : _nextOpenCell[cell + 1];
    }

    public Slots Slots => _slots;

    public double[] Capacities => _capacities;

    /// <summary>The slots that have come to another segment, for <see cref="Switches"/> to catch up with.</summary>
    public List<int> MovedSlots { get; } = [];

    public int NewestSegment { get; private set; }

    public int OptionsIn(int segment) => _segments[segment].OptionCount;

    public int SegmentOf(int cell) => _segmentOfCell[cell];

    public int ParentOf(int segment) => _segments[segment].Parent;

    /// <summary>
    /// The segment's own row and, if those <paramref name="inside"/> are wanted, the rows directly within it. Valid until the next call.
    /// </summary>
    public ReadOnlySpan<int> RowsAt(int segment, bool inside)
    {
        _rows.Clear();
        _rows.Add(segment);
        foreach (var row in inside ? CollectionsMarshal.AsSpan(_rowsOfMachine[_segments[segment].Machine]) : [])
        {
            if (_segments[row].Parent == segment)
                _rows.Add(row);
        }

        return CollectionsMarshal.AsSpan(_rows);
    }

    /// <summary>Periods that hold the segment's own cells, and the last period of each of its slots.</summary>
    public Window DuesOf(int segment) => _segments[segment].Span with { From = _segments[segment].OwnFrom };

    /// <summary>The slots that end within <see cref="DuesOf"/>: the segment's own, and others.</summary>
    public ReadOnlySpan<int> SlotsNear(int segment) => _slots.EndingIn(_segments[segment].Machine, DuesOf(segment));

    /// <summary>Opens the slot if it is new.</summary>
    public int SlotOf(int machine, Window window)
    {
        if (!_slots.TryOpen(machine, window, out var number))
            return number;

        var first = _cells.Of(machine, window.From);
        var segment = _segmentOfCell[first];
        while (_segments[segment].Span.To < window.To)
            segment = _segments[segment].Parent;
        _segments[segment].OwnFrom = Math.Min(_segments[segment].OwnFrom, window.To);
        var isClosed = _nextOpenCell[first] > _cells.Of(machine, window.To);
        _slots[number].Segment = isClosed ? _closed : segment;
        return number;
    }

    /// <summary>Puts the option first in the slot's list, and returns the one that was.</summary>
    public int Prepend(int slot, int option)
    {
        var next = _slots[slot].FirstOption;
        _slots[slot].FirstOption = option;
        _slots[slot].OptionCount++;
        _segments[_slots[slot].Segment].OptionCount++;
        return next;
    }

    /// <summary>The same cells have to be closed as before.</summary>
    public void SetCapacities(double[] capacities)
    {
        _capacities = capacities;
        foreach (var segment in _segmentOfCell.Concat(_rowsOfMachine.SelectMany(rows => rows)).Distinct())
            Recount(segment);
    }

    public void AddWhole(int slot, double load)
    {
        _slots[slot].Whole.Add(load);
        _basis.Nodes[_slots[slot].Segment].Load.Add(load);
        _basis.Touch(_slots[slot].Segment);
        Suspect(_slots[slot].Segment);
    }

    public void RemoveWhole(int slot, double load)
    {
        _slots[slot].Whole.Remove(load);
        _basis.Nodes[_slots[slot].Segment].Load.Remove(load);
        _basis.Touch(_slots[slot].Segment);
        Doubt(_slots[slot].Segment);
    }

    public void Unbook(ref Basis.Arc arc)
    {
        if (arc.Booked > 0)
            _slots[arc.Slot].Split.Remove(arc.Booked);
        arc.Booked = 0;
        Doubt(arc.Segment);
    }

    /// <summary>With no flow negative: makes a segment of the most overfull interval, and says whether there was one.</summary>
    public bool TryAddRow(List<int> changedArcs)
    {
        Book(changedArcs);
        var worst = -1;
        var kept = 0;
        var suspects = CollectionsMarshal.AsSpan(_suspects);
        foreach (var number in suspects)
        {
            ref var segment = ref _segments[number];
            if (segment.HasChanged)
                Search(number);
            segment.IsSuspect = segment.Overload > 0;
            if (!segment.IsSuspect)
                continue;

            suspects[kept++] = number;
            if (worst < 0 || segment.Overload > _segments[worst].Overload)
                worst = number;
        }

        _suspects.RemoveRange(kept, _suspects.Count - kept);
        if (worst >= 0)
            Split(worst, _segments[worst].Overfull);
        return worst >= 0;
    }

    /// <summary>Drops the row of an interval whose price has come down to that of the periods around it.</summary>
    public void DropRow(int segment)
    {
        var parent = _segments[segment].Parent;
        Transfer(segment, parent, _segments[segment].Span);
        _basis.Merge(segment, parent);
        _rowsOfMachine[_segments[segment].Machine].Remove(segment);
        _suspects.Remove(segment);
        Recount(parent);
    }

    private void Suspect(int number)
    {
        ref var segment = ref _segments[number];
        segment.HasChanged = true;
        if (segment.IsSuspect || number == LeftOut)
            return;
        segment.IsSuspect = true;
        _suspects.Add(number);
    }

    /// <summary>Less load makes no interval overfull, but may end one that is.</summary>
    private void Doubt(int segment) => _segments[segment].HasChanged = true;

    private void Book(List<int> changedArcs)
    {
        foreach (var number in changedArcs)
        {
            ref var arc = ref _basis.Arcs[number];
            var load = arc.Ratio * Math.Max(0, arc.Flow);
            arc.HasChanged = false;
            if (load == arc.Booked)
                continue;
            if (load > arc.Booked)
                Suspect(arc.Segment);
            Unbook(ref arc);
            arc.Booked = load;
            if (load > 0)
                _slots[arc.Slot].Split.Add(load);
        }

        changedArcs.Clear();
    }

    /// <summary>
    /// Fills the segment earliest due first. What overflows marks an overfull interval, back to the last period with room.
    /// </summary>
    private void Search(int number)
    {
        ref var segment = ref _segments[number];
        var (first, last) = DuesOf(number);
        var offset = _cells.Of(segment.Machine, 0);
        double capacity = 0;
        for (var period = first; period <= last; period++)
        {
            _fill.Free[period] = _segmentOfCell[offset + period] == number ? _capacities[offset + period] : 0;
            capacity += _fill.Free[period];
        }

        _fill.Start(first, last);
        segment.HasChanged = false;
        segment.Overload = 0;
        var noise = NoiseIn(number, capacity);
        double overflow = 0;
        var counted = first;
        foreach (var slotNumber in SlotsNear(number))
        {
            ref var slot = ref _slots[slotNumber];
            var load = slot.Whole.Value + slot.Split.Value;
            if (slot.Segment != number || load <= 0)
                continue;

            for (; counted <= slot.Window.To; counted++)
                _overflowBefore[counted] = overflow;
            var period = _fill.Next(Math.Max(first, slot.Window.From));
            for (; period <= slot.Window.To && load > 0; period = _fill.Next(period))
                load -= _fill.Take(period, load);
            if (load <= 0)
                continue;

            overflow += load;
            var start = _fill.RunStartBefore(period);
            var overload = overflow - _overflowBefore[start];
            if (overload > noise && overload > segment.Overload)
            {
                segment.Overload = overload;
                segment.Overfull = new Window(start > first ? start : segment.Span.From, slot.Window.To);
            }
        }
    }

    /// <summary>A bound on the rounding error of a segment's load: its own, and that of the flows which come into it.</summary>
    private double NoiseIn(int segment, double capacity)
    {
        var noise = 2 * Tolerances.Rounding * capacity;
        for (var arc = _basis.Nodes[segment].FirstArc; arc != Basis.None; arc = _basis.NextArc(segment, arc))
            noise += _basis.Arcs[arc].Ratio * _basis.Arcs[arc].Error;
        return noise;
    }

    private void Split(int parent, Window span)
    {
        // The interval may end inside a full one, which it then takes in whole.
        var machine = _segments[parent].Machine;
        for (var inner = _segmentOfCell[_cells.Of(machine, span.To)]; inner != parent; inner = _segments[inner].Parent)
            span = span with { To = _segments[inner].Span.To };
        Debug.Assert(_segments[parent].Span.Contains(span), "Full intervals do not cross.");

        var segment = _basis.AddSegment(parent);
        NewestSegment = segment;
        Growth.Ensure(ref _segments, segment);
        _segments[segment] = new Segment { Machine = machine, Span = span, Parent = -1 };
        Transfer(parent, segment, span);
        for (int arc = _basis.Nodes[parent].FirstArc, next; arc != Basis.None; arc = next)
        {
            next = _basis.NextArc(parent, arc);
            if (_slots[_basis.Arcs[arc].Slot].Segment == segment)
                _basis.Move(arc, segment);
        }

        _segments[segment].Parent = parent;
        _rowsOfMachine[machine].Add(segment);
        Recount(parent);
        Recount(segment);
    }

    /// <summary>Hands the cells, slots and inner segments that lie within the span from one segment to another.</summary>
    private void Transfer(int from, int to, Window span)
    {
        _segmentOfCell.AsSpan(_cells.Of(_segments[from].Machine, span)).Replace(from, to);
        foreach (var slot in SlotsNear(from))
        {
            if (_slots[slot].Segment != from || !span.Contains(_slots[slot].Window))
                continue;
            _slots[slot].Segment = to;
            MovedSlots.Add(slot);
        }

        foreach (var row in _rowsOfMachine[_segments[from].Machine])
        {
            if (_segments[row].Parent == from && span.Contains(_segments[row].Span))
                _segments[row].Parent = to;
        }
    }

    private void Recount(int number)
    {
        ref var segment = ref _segments[number];
        var capacity = default(Sum);
        var ownFrom = segment.Span.To;
        for (var period = segment.Span.To; period >= segment.Span.From; period--)
        {
            var cell = _cells.Of(segment.Machine, period);
            if (_segmentOfCell[cell] == number)
            {
                capacity.Add(_capacities[cell]);
                ownFrom = period;
            }
        }

        ref var node = ref _basis.Nodes[number];
        node.Limit = capacity.Value;
        node.Load = default;
        segment.OptionCount = 0;
        segment.OwnFrom = segment.Span.From;
        foreach (var slot in SlotsNear(number))
        {
            if (_slots[slot].Segment == number)
            {
                node.Load.Add(_slots[slot].Whole);
                segment.OptionCount += _slots[slot].OptionCount;
                ownFrom = Math.Min(ownFrom, _slots[slot].Window.To);
            }
        }

        segment.OwnFrom = ownFrom;
        _basis.Touch(number);
        Suspect(number);
    }

    /// <summary>Numbered as its node in the basis.</summary>
    private struct Segment
    {
        public int Machine;
        public Window Span;
        public int Parent;

        /// <summary>The periods before this belong to inner segments, which saves looking at them.</summary>
        public int OwnFrom;
        public int OptionCount;
        public bool IsSuspect;
        public bool HasChanged;
        public double Overload;
        public Window Overfull;
    }
}
