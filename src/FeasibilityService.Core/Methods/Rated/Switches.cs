using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Rated;

/// <summary>
/// An index of the options, laid out for <see cref="RatioTest"/> to scan: for each demand, a switch from its key to each other option.
/// </summary>
/// <remarks>
/// Demands are listed by the end of their windows, and in blocks, so that a scan passes over the blocks that the free tree does not touch.
/// The index is built at the first pivot. Later demands are appended, until they are so many that it is built again.
/// </remarks>
internal sealed class Switches(Options options, Timelines timelines, int periods)
{
    private const int BlockSize = 32;

    private Switch[] _switches = [];
    private int[] _demandOfSwitch = [];
    private int[] _firstOfDemand = [];
    private Window[] _duesOfBlock = [];
    private int _count;
    private int _listed;
    private int _sorted;

    /// <summary>The option that the demand's switch at this position leads to.</summary>
    public static int OptionAt(in Options.Group demand, int position) =>
        demand.First + position + (demand.First + position < demand.Key ? 0 : 1);

    public ReadOnlySpan<Switch> Of(int demand) =>
        _switches.AsSpan(_firstOfDemand[demand], options.Demands[demand].End - options.Demands[demand].First - 1);

    /// <summary>About how many a scan of these periods reads.</summary>
    public long CountIn(Window dues) => (long)_count * dues.Length / periods;

    /// <summary>To be called when the demand's key has changed, or whether it has any load that counts.</summary>
    public void Update(int number)
    {
        if (number >= _listed)
            return;

        ref var demand = ref options.Demands[number];
        var switches = _switches.AsSpan(_firstOfDemand[number], demand.End - demand.First - 1);
        if (demand is { Load: 0, Node: Basis.None })
        {
            switches.Fill(new Switch(0, 0, Ratio: 1, Cost: 0));
            return;
        }

        ref var key = ref options.All[demand.Key];
        var from = timelines.Slots[key.Slot].Segment;
        var perRatio = 1 / key.PricedRatio;
        for (var i = 0; i < switches.Length; i++)
        {
            ref var other = ref options.All[OptionAt(demand, i)];
            switches[i] = new Switch(
                from, timelines.Slots[other.Slot].Segment, other.PricedRatio * perRatio, (other.Cost - key.Cost) * perRatio);
        }
    }

    /// <summary>Lists the demands, with a window that ends in these periods, that would move at these prices of the segments.</summary>
    public void FindInPeriods(double[] prices, Window dues, List<int> demands)
    {
        for (var first = 0; first < _count; first += BlockSize)
        {
            var block = _duesOfBlock[first / BlockSize];
            if (block.To < dues.From || block.From > dues.To)
                continue;
            for (var found = Paying(_switches.AsSpan(first, BlockSize), prices); found != 0; found &= found - 1)
                demands.Add(_demandOfSwitch[first + (int)uint.TrailingZeroCount(found)]);
        }
    }

    /// <summary>Lists the demands that would leave these segments, or else come into them, at these prices of the segments.</summary>
    public void FindInSegments(double[] prices, ReadOnlySpan<int> segments, bool leaving, List<int> demands)
    {
        foreach (var segment in segments)
        {
            foreach (var slot in timelines.SlotsNear(segment))
            {
                if (timelines.Slots[slot].Segment == segment)
                    FindInSlot(prices, slot, leaving, demands);
            }
        }
    }

    private void FindInSlot(double[] prices, int slot, bool leaving, List<int> demands)
    {
        var all = options.All;
        for (var option = timelines.Slots[slot].FirstOption; option >= 0; option = all[option].NextOfSlot)
        {
            var number = all[option].Demand;
            ref var demand = ref options.Demands[number];
            if (demand.Key == option != leaving)
                continue;

            var ways = leaving ? Of(number) : Of(number).Slice(PositionOf(demand, option), 1);
            if (ways.Length > BlockSize || Paying(ways, prices) != 0)
                demands.Add(number);
        }
    }

    private static int PositionOf(in Options.Group demand, int option) => option - demand.First - (option < demand.Key ? 0 : 1);

    /// <summary>For a slot that has come to another segment.</summary>
    private void Redirect(int slot)
    {
        for (var option = timelines.Slots[slot].FirstOption; option >= 0; option = options.All[option].NextOfSlot)
        {
            var number = options.All[option].Demand;
            ref var demand = ref options.Demands[number];
            if (demand.Key == option || number >= _listed || demand.Load == 0)
            {
                Update(number);
                continue;
            }

            ref var way = ref _switches[_firstOfDemand[number] + PositionOf(demand, option)];
            way = way with { To = timelines.Slots[slot].Segment };
        }
    }

    /// <summary>One bit for each switch. Without a branch, which is most of its speed.</summary>
    private static uint Paying(ReadOnlySpan<Switch> block, double[] prices)
    {
        uint found = 0;
        for (var i = block.Length - 1; i >= 0; i--)
        {
            ref readonly var next = ref block[i];
            found = (2 * found) + (next.Cost + (next.Ratio * prices[next.To]) < prices[next.From] ? 1u : 0u);
        }

        return found;
    }

    /// <summary>Takes in the slots that have moved, and the demands that have been added.</summary>
    public void CatchUp()
    {
        foreach (var slot in timelines.MovedSlots)
            Redirect(slot);
        timelines.MovedSlots.Clear();
        if (_listed == options.DemandCount)
            return;

        var sorts = options.DemandCount > _sorted + (_sorted / 4);
        var demands = Enumerable.Range(0, options.DemandCount).Skip(sorts ? 0 : _listed).ToArray();
        if (sorts)
        {
            Array.Sort(Array.ConvertAll(demands, demand => DueOf(options.Demands[demand].End - 1)), demands);
            _sorted = demands.Length;
            _count = 0;
        }

        var size = options.Count - options.DemandCount + BlockSize;
        if (size > _switches.Length)
        {
            Array.Resize(ref _switches, size + (size / 8));
            Array.Resize(ref _demandOfSwitch, _switches.Length);
            Array.Resize(ref _duesOfBlock, _switches.Length / BlockSize);
        }

        Growth.Ensure(ref _firstOfDemand, options.DemandCount);
        _listed = options.DemandCount;
        Array.ForEach(demands, Append);
    }

    private int DueOf(int option) => timelines.Slots[options.All[option].Slot].Window.To;

    private void Append(int number)
    {
        var demand = options.Demands[number];
        var dues = Window.None;
        for (var option = demand.First + 1; option < demand.End; option++)
            dues = dues.Spanning(new Window(DueOf(option), DueOf(option)));

        _firstOfDemand[number] = _count;
        for (var option = demand.First + 1; option < demand.End; option++, _count++)
        {
            ref var block = ref _duesOfBlock[_count / BlockSize];
            block = _count % BlockSize == 0 ? dues : block.Spanning(dues);
            _demandOfSwitch[_count] = number;
        }

        Update(number);
    }

    /// <summary>Moving from one segment to another pays when Cost + Ratio × the other's price is below the first one's.</summary>
    internal readonly record struct Switch(int From, int To, double Ratio, double Cost);
}
