using System.Numerics;
using System.Runtime.CompilerServices;

namespace FeasibilityService.Core.Methods.Flow;

/// <summary>One bit for each cell. A machine's periods are adjacent, so a window is searched 64 periods at a time.</summary>
internal readonly struct CellBits(int count)
{
    private readonly ulong[] _words = new ulong[(count >> 6) + 1];

    public bool this[int cell] => (_words[cell >> 6] & (1UL << cell)) != 0;

    public void Set(int cell) => _words[cell >> 6] |= 1UL << cell;

    public void Clear(int cell) => _words[cell >> 6] &= ~(1UL << cell);

    public void ClearAll() => Array.Clear(_words);

    /// <summary>
    /// The first set cell from <paramref name="first"/> on, or any number above <paramref name="last"/> if none is up to there.
    /// </summary>
    public int NextSet(int first, int last) => Next(first, last, flip: 0);

    /// <summary>As <see cref="NextSet"/>, for a clear cell.</summary>
    public int NextClear(int first, int last) => Next(first, last, flip: ulong.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Next(int first, int last, ulong flip)
    {
        for (; first <= last; first = (first | 63) + 1)
        {
            var word = (_words[first >> 6] ^ flip) >> first;
            if (word != 0)
                return first + BitOperations.TrailingZeroCount(word);
        }

        return first;
    }
}
