using System.Numerics;

namespace FeasibilityService.Core.Methods;

/// <summary>
/// The cuts of the latest refusals, with their slack kept current. Each is a power union that has proved tight, so the next
/// load that exceeds it is refused without a search.
/// </summary>
internal sealed class RememberedCuts
{
    private const int Count = 32;

    private readonly long[] _slacks = new long[Count];
    private uint[] _cutsOfDemand = [];
    private uint _inUse;
    private int _oldest;

    public void Add(int demand, long load)
    {
        for (var cuts = CutsOf(demand); cuts != 0; cuts &= cuts - 1)
            _slacks[BitOperations.TrailingZeroCount(cuts)] -= load;
    }

    /// <summary>Whether some cut over the demand has less slack than <paramref name="load"/>.</summary>
    public bool Refuse(int demand, long load)
    {
        for (var cuts = CutsOf(demand); cuts != 0; cuts &= cuts - 1)
        {
            if (_slacks[BitOperations.TrailingZeroCount(cuts)] < load)
                return true;
        }

        return false;
    }

    /// <summary><paramref name="slack"/> is the capacity that the demands can reach, less their load.</summary>
    public void Remember(ReadOnlySpan<int> demands, long slack, int demandCount)
    {
        // Reusing a slot touches every demand, which only a long search pays for.
        if (demands.Length < 2 || demands.Length < demandCount / 128)
            return;

        var cut = _oldest++ & (Count - 1);
        Growth.Ensure(ref _cutsOfDemand, demandCount);
        foreach (ref var cuts in _cutsOfDemand.AsSpan(0, demandCount))
            cuts &= ~(1u << cut);
        foreach (var demand in demands)
            _cutsOfDemand[demand] |= 1u << cut;
        _slacks[cut] = slack;
        _inUse |= 1u << cut;
    }

    /// <summary>A cut leaves out the blocked cells, so it holds only while those stay the same.</summary>
    public void Forget() => _inUse = 0;

    private uint CutsOf(int demand) => demand < _cutsOfDemand.Length ? _cutsOfDemand[demand] & _inUse : 0;
}
