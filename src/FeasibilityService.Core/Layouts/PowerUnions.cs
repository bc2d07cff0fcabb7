using System.Numerics;
using System.Runtime.InteropServices;

namespace FeasibilityService.Core.Layouts;

/// <summary>
/// All power unions of one component: the unions of basic ones that are connected through shared machines.
/// </summary>
/// <remarks>
/// A connected union can be built one overlapping basic union at a time, so joining every union with every basic one that
/// it overlaps finds them all, in unions × basics steps. That is the same family as the paper's section 3 generates.
/// </remarks>
public sealed class PowerUnions
{
    private const int MaxInAComponent = 4096;

    // A change costs one subtraction for each union above its machine set. Past this mean, incremental flow is faster;
    // the crossover is measured by the benchmarks.
    private const int MaxAboveOnAverage = 100;

    private readonly List<ulong[]> _unions;

    private PowerUnions(List<ulong[]> unions, MachineSet[] basics)
    {
        _unions = unions;
        Above = FindAbove(basics.Length, MaxAboveOnAverage);
    }

    public int Count => _unions.Count;

    /// <summary>For each basic union, the unions that contain it. Null when keeping their slacks would be slower than flow.</summary>
    internal int[][]? Above { get; }

    internal int[] Machines(int union)
    {
        var machines = new List<int>();
        foreach (var (index, word) in _unions[union].Index())
        {
            for (var rest = word; rest != 0; rest &= rest - 1)
                machines.Add((index << 6) + BitOperations.TrailingZeroCount(rest));
        }

        return [.. machines];
    }

    /// <summary>The unions, basic ones first, or null when there are too many.</summary>
    internal static PowerUnions? Generate(int machineCount, MachineSet[] basics, Budget budget)
    {
        if (basics.Length > MaxInAComponent)
            return null;

        var words = (machineCount + 63) >> 6;
        var unions = basics.Select(basic => ToBits(basic, words)).ToList();
        var known = new HashSet<ulong[]>(unions, new SameBits());
        var joined = new ulong[words];
        for (var next = 0; next < unions.Count && basics.Length > 1; next++)
        {
            if (unions.Count > MaxInAComponent || !budget.Spend(basics.Length * words))
                return null;

            for (var basic = 0; basic < Math.Min(next, basics.Length); basic++)
            {
                if (Join(unions[next], unions[basic], joined) && known.Add(joined))
                {
                    unions.Add(joined);
                    joined = new ulong[words];
                }
            }
        }

        return new PowerUnions(unions, basics);
    }

    internal int[][]? FindAbove(int basicCount, int maxOnAverage)
    {
        var above = new int[basicCount][];
        var left = (long)basicCount * maxOnAverage;
        for (var basic = 0; basic < basicCount && left >= 0; basic++)
        {
            var inner = _unions[basic];
            above[basic] = [.. Enumerable.Range(0, Count).Where(union => Contains(_unions[union], inner))];
            left -= above[basic].Length;
        }

        return left >= 0 ? above : null;
    }

    private static ulong[] ToBits(MachineSet set, int words)
    {
        var bits = new ulong[words];
        foreach (var machine in set.Machines)
            bits[machine >> 6] |= 1UL << machine;
        return bits;
    }

    /// <summary>Writes a ∪ b, and says whether the two overlap without one holding the other.</summary>
    private static bool Join(ulong[] a, ulong[] b, ulong[] union)
    {
        ulong both = 0, onlyA = 0, onlyB = 0;
        for (var i = 0; i < union.Length; i++)
        {
            both |= a[i] & b[i];
            onlyA |= a[i] & ~b[i];
            onlyB |= b[i] & ~a[i];
            union[i] = a[i] | b[i];
        }

        return both != 0 && onlyA != 0 && onlyB != 0;
    }

    private static bool Contains(ulong[] outer, ulong[] inner)
    {
        for (var i = 0; i < inner.Length; i++)
        {
            if ((inner[i] & ~outer[i]) != 0)
                return false;
        }

        return true;
    }

    /// <summary>Bounds the time and memory of one factory's generation, whatever its shape.</summary>
    internal sealed class Budget
    {
        // The contract promises a full list up to this many unions in the factory.
        private const int Promised = 2000;
        private const int MaxUnions = 50_000;
        private const long MaxWords = 20_000_000;

        private int _unions;
        private long _words;

        public bool Spend(int words)
        {
            _words += words;
            return ++_unions <= Promised || (_unions <= MaxUnions && _words <= MaxWords);
        }
    }

    private sealed class SameBits : IEqualityComparer<ulong[]>
    {
        public bool Equals(ulong[]? x, ulong[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(ulong[] obj)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
