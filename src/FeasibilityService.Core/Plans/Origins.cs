using System.Runtime.CompilerServices;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>Which products each demand's load comes from, for naming them in a bottleneck.</summary>
/// <remarks>
/// A change joins its operation's last entry if that is for the same demand, as it always is without dates. Otherwise it is
/// appended, which is far cheaper than finding its place among a million. Entries are merged whenever their number has doubled.
/// </remarks>
internal sealed class Origins(int operationCount)
{
    private const int FewestWorthMerging = 4096;

    // Entry 0 ends a list, and belongs to no demand.
    private readonly int[] _lastOfOperation = new int[operationCount];
    private int[] _firstOfDemand = [];
    private Entry[] _entries = [new Entry { Demand = -1 }];
    private int _mergeAt = operationCount + FewestWorthMerging;
    private int _count;

    public long Footprint() => (32L * _entries.Length) + (4L * (_lastOfOperation.Length + _firstOfDemand.Length));

    /// <summary><paramref name="slot"/> is the operation's position in its component.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Book(int demand, int slot, int product, ExactLoad change)
    {
        ref var last = ref _entries[_lastOfOperation[slot]];
        if (last.Demand == demand)
            last.Load += change;
        else
            Append(demand, slot, product, change);
    }

    /// <summary>A product may come several times, also with a negative load.</summary>
    public IEnumerable<(int Product, ExactLoad Load)> Of(int demand)
    {
        for (var entry = demand < _firstOfDemand.Length ? _firstOfDemand[demand] : 0; entry != 0; entry = _entries[entry].Next)
            yield return (_entries[entry].Product, _entries[entry].Load);
    }

    public void Copy(int demand, Origins target, int targetDemand)
    {
        for (var entry = _firstOfDemand[demand]; entry != 0; entry = _entries[entry].Next)
            target.Book(targetDemand, _entries[entry].Slot, _entries[entry].Product, _entries[entry].Load);
    }

    private void Append(int demand, int slot, int product, ExactLoad change)
    {
        Growth.Ensure(ref _firstOfDemand, demand);
        _count++;
        Growth.Ensure(ref _entries, _count);
        _entries[_count] = new Entry { Load = change, Demand = demand, Slot = slot, Product = product, Next = _firstOfDemand[demand] };
        _lastOfOperation[slot] = _count;
        _firstOfDemand[demand] = _count;
        if (_count >= _mergeAt)
            Merge();
    }

    /// <summary>Booked again demand by demand, the entries of one operation come together.</summary>
    private void Merge()
    {
        var entries = _entries;
        var firstOfDemand = _firstOfDemand;
        _entries = new Entry[entries.Length];
        _entries[0] = entries[0];
        _firstOfDemand = new int[firstOfDemand.Length];
        _count = 0;
        _mergeAt = int.MaxValue;
        Array.Clear(_lastOfOperation);
        foreach (var first in firstOfDemand)
        {
            for (var entry = first; entry != 0; entry = entries[entry].Next)
            {
                if (entries[entry].Load != default)
                    Book(entries[entry].Demand, entries[entry].Slot, entries[entry].Product, entries[entry].Load);
            }
        }

        _mergeAt = (2 * _count) + _lastOfOperation.Length + FewestWorthMerging;
    }

    private struct Entry
    {
        public ExactLoad Load;
        public int Demand;
        public int Slot;
        public int Product;
        public int Next;
    }
}
