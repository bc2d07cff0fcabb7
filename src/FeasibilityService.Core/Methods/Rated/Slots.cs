using System.Runtime.InteropServices;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Rated;

/// <summary>The shares of one machine and one window, which every row counts alike.</summary>
internal struct Slot
{
    public int Segment;
    public int FirstOption;
    public int OptionCount;
    public int Machine;
    public Window Window;

    /// <summary>The capacity that demands take which are wholly here.</summary>
    public Sum Whole;

    /// <summary>The capacity that split demands take.</summary>
    public Sum Split;
}

/// <summary>The slots by number, and each machine's in the order of their last period. Slot 0 is on no machine.</summary>
internal sealed class Slots(Cells cells)
{
    private readonly List<int>[] _byDue = [.. Enumerable.Range(0, cells.Machines).Select(_ => new List<int>())];
    private readonly Dictionary<long, int> _numbers = [];
    private Slot[] _slots = [new() { FirstOption = -1 }];

    public int Count { get; private set; } = 1;

    public ref Slot this[int number] => ref _slots[number];

    public ReadOnlySpan<int> OfMachine(int machine) => CollectionsMarshal.AsSpan(_byDue[machine]);

    public ReadOnlySpan<int> EndingIn(int machine, Window periods) =>
        OfMachine(machine)[CountEndingBefore(machine, periods.From)..CountEndingBefore(machine, periods.To + 1)];

    /// <summary>False if it is open already. A new slot has no segment yet.</summary>
    public bool TryOpen(int machine, Window window, out int number)
    {
        var key = ((long)cells.Of(machine, window.From) * cells.Periods) + window.To;
        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, key, out var exists);
        number = exists ? known : known = Count++;
        if (exists)
            return false;

        Growth.Ensure(ref _slots, number);
        _slots[number] = new Slot { Machine = machine, Window = window, FirstOption = -1 };
        _byDue[machine].Insert(CountEndingBefore(machine, window.To + 1), number);
        return true;
    }

    private int CountEndingBefore(int machine, int period)
    {
        var numbers = OfMachine(machine);
        var low = 0;
        var high = numbers.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (_slots[numbers[middle]].Window.To < period)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }
}
