using System.Runtime.InteropServices;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Sessions;

/// <summary>An order and its place in line. The number never changes, so it can serve as a cursor on any replica.</summary>
public readonly record struct BookEntry(long Sequence, Order Order, bool Dropped = false);

/// <summary>A session's orders, by id and in the order of their arrival, with a journal of what is not yet committed.</summary>
public sealed class OrderBook
{
    private readonly Dictionary<string, int> _slots = new(StringComparer.Ordinal);
    private List<BookEntry> _entries = [];
    private List<(int Slot, BookEntry? Before)> _journal = [];

    // What the orders' ids and progress take, beside the tables.
    private long _bytes;

    public int Count => _slots.Count;

    public long NextSequence { get; set; }

    /// <summary>The point to which <see cref="Undo"/> leads back, one write at a time. 0 when all is committed.</summary>
    public int Uncommitted => _journal.Count;

    /// <summary>Roughly the bytes that the book holds, unused room included.</summary>
    public long Footprint() => _bytes + (80L * _entries.Capacity) + (28L * _slots.Capacity) + (96L * _journal.Capacity);

    public Order? Find(string id) => _slots.TryGetValue(id, out var slot) ? _entries[slot].Order : null;

    public IEnumerable<BookEntry> From(long sequence = 0)
    {
        var slot = _entries.BinarySearch(
            new BookEntry(sequence, default), Comparer<BookEntry>.Create((a, b) => a.Sequence.CompareTo(b.Sequence)));
        return _entries.Skip(slot < 0 ? ~slot : slot).Where(entry => !entry.Dropped);
    }

    /// <summary>The present state of every entry written since the last commit. Restoring them in this order repeats the writes.</summary>
    public IEnumerable<BookEntry> UncommittedEntries() => _journal.Select(write => _entries[write.Slot]);

    /// <summary>Forgets the journal, and closes the gaps and gives back unused room once they outnumber the orders.</summary>
    public void Commit()
    {
        if (_journal.Capacity > 1024)
            _journal = [];
        _journal.Clear();
        if (Math.Max(_entries.Count, _entries.Capacity / 2) <= (2 * Count) + 64)
            return;

        _entries = _entries.FindAll(entry => !entry.Dropped);
        _slots.TrimExcess();
        foreach (var (slot, entry) in _entries.Index())
            _slots[entry.Order.Id!] = slot;
    }

    /// <summary>Makes room at once, which spares a large book the copying of growing step by step.</summary>
    public void MakeRoom(int more, bool journalled = false)
    {
        _entries.EnsureCapacity(_entries.Count + more);
        if (journalled)
            _journal.EnsureCapacity(_journal.Count + more);
        if (more > Count)
            _slots.EnsureCapacity(Count + more);
    }

    internal void Write(in Edit edit)
    {
        if (edit.Before is not { } before)
        {
            _journal.Add((_entries.Count, null));
            TryAppend(new BookEntry(NextSequence++, edit.After!.Value));
            return;
        }

        var slot = _slots[before.Id!];
        _journal.Add((slot, _entries[slot]));
        Replace(slot, new BookEntry(_entries[slot].Sequence, edit.After ?? before, Dropped: edit.After is null));
    }

    /// <summary>Takes back the last write, and returns what that does to the order.</summary>
    internal Edit Undo()
    {
        var (slot, before) = _journal[^1];
        var after = _entries[slot];
        _journal.RemoveAt(_journal.Count - 1);
        Replace(slot, before ?? after with { Dropped = true });
        if (before is null)
        {
            _entries.RemoveAt(slot);
            NextSequence = after.Sequence;
        }

        return new Edit(after.Dropped ? null : after.Order, before?.Order);
    }

    /// <summary>Applies an entry that is already committed, and returns what that does to the order.</summary>
    internal Edit Restore(in BookEntry entry)
    {
        Order? after = entry.Dropped ? null : entry.Order;
        if (!entry.Dropped && TryAppend(entry))
            return new Edit(null, after);
        if (!_slots.TryGetValue(entry.Order.Id!, out var slot))
            return default;

        var before = _entries[slot];
        Replace(slot, entry.Dropped ? before with { Dropped = true } : entry);
        return new Edit(before.Order, after);
    }

    private bool TryAppend(in BookEntry entry)
    {
        if (!_slots.TryAdd(entry.Order.Id!, _entries.Count))
            return false;
        _entries.Add(entry);
        _bytes += BytesOf(entry);
        return true;
    }

    private void Replace(int slot, in BookEntry entry)
    {
        ref var present = ref CollectionsMarshal.AsSpan(_entries)[slot];
        var id = entry.Order.Id!;
        if (entry.Dropped)
            _slots.Remove(id);
        else if (present.Dropped)
            _slots.TryAdd(id, slot);
        _bytes += BytesOf(entry) - BytesOf(present);
        present = entry;
    }

    private static long BytesOf(in BookEntry entry) =>
        entry.Dropped
            ? 0
            : 24 + (2L * entry.Order.Id!.Length) + (entry.Order.Operations is { } progress ? 50 + (120L * progress.Count) : 0);
}
