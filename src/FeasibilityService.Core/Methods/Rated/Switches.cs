using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Rated;

/// <summary>
/// An index of the options, laid out for <see cref="RatioTest"/> to scan: for each demand, a switch from its key to each other option.
/// </summary>
/// <remarks>
/// Demands are listed by the end of their windows, and in blocks, so that a scan passes over the blocks that the free tree does not touch.
/// The index is built at the first scan. Later demands are appended, until they are so many that it is built again.
/// </remarks>
internal sealed class Switches(Options options, Timelines timelines)
{
    private const int BlockSize = 32;

    private Switch[] _switches = [];
    private int[] _demandOfSwitch = [];
    private int[] _firstOfDemand = [];
    private Window[] _duesOfBlock = [];
    private int _count;
    private int _listed;
    private int _sorted;

    /// <summary>To be called when the demand's key has changed, or whether it has load or is split.</summary>
    public void Update(int number)
    {
        if (number >= _listed)
            return;

        ref var demand = ref options.Demands[number];
        var switches = _switches.AsSpan(_firstOfDemand[number], demand.End - demand.First - 1);
        if (demand.Load == 0 || demand.Node >= 0)
        {
            switches.Fill(new Switch(0, 0, Ratio: 1, Cost: 0));
            return;
        }

        ref var key = ref options.All[demand.Key];
        var perRatio = 1 / key.PricedRatio;
        for (var i = 0; i < switches.Length; i++)
        {
            ref var other = ref options.All[demand.First + i + (demand.First + i < demand.Key ? 0 : 1)];
            switches[i] = new Switch(key.Slot, other.Slot, other.PricedRatio * perRatio, (other.Cost - key.Cost) * perRatio);
        }
    }

    /// <summary>Lists the demands, with a window that ends in these periods, that would move at these prices of the slots.</summary>
    public void FindThoseThatPay(double[] prices, Window dues, List<int> demands)
    {
        CatchUp();
        for (var first = 0; first < _count; first += BlockSize)
        {
            var block = _duesOfBlock[first / BlockSize];
            if (block.To < dues.From || block.From > dues.To)
                continue;
            for (var found = Paying(_switches.AsSpan(first, BlockSize), prices); found != 0; found &= found - 1)
                demands.Add(_demandOfSwitch[first + (int)uint.TrailingZeroCount(found)]);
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

    private void CatchUp()
    {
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

    /// <summary>Moving from one slot to another pays when Cost + Ratio × the other's price is below the first one's.</summary>
    private readonly record struct Switch(int From, int To, double Ratio, double Cost);
}
