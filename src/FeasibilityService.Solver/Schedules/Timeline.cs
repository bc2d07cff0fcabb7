using System.Diagnostics;
using System.Runtime.InteropServices;

namespace FeasibilityService.Solver.Schedules;

/// <summary>Working time from <paramref name="Start"/> up to but excluding <paramref name="End"/>.</summary>
internal readonly record struct Gap(long Start, long End);

/// <summary>
/// The free working time of one unit during dispatching: gaps in rising order, of which the last never ends. Only a bounded number
/// is kept, the longest, so every call takes bounded time. Forgetting a gap can cost quality, but never makes runs overlap.
/// </summary>
internal sealed class Timeline
{
    private const int MaxGaps = 512;

    private readonly List<Gap> _gaps = [new Gap(0, long.MaxValue)];

    /// <summary>When the unit's last run ends.</summary>
    public long End => _gaps[^1].Start;

    public void Clear()
    {
        _gaps.Clear();
        _gaps.Add(new Gap(0, long.MaxValue));
    }

    /// <summary>The gaps that end after this time.</summary>
    public ReadOnlySpan<Gap> GapsAfter(long time) => CollectionsMarshal.AsSpan(_gaps)[FirstEndingAfter(time)..];

    public long EarliestStart(long ready, long duration)
    {
        // The first of these gaps is the only one that can begin before the run is ready, and it ends late enough.
        foreach (var gap in GapsAfter(ready + duration - 1))
        {
            if (gap.End - gap.Start >= duration)
                return Math.Max(ready, gap.Start);
        }

        throw new UnreachableException("The last gap never ends.");
    }

    public void Take(long start, long end)
    {
        var index = FirstEndingAfter(start);
        var gap = _gaps[index];
        Debug.Assert(gap.Start <= start && end <= gap.End, "Only free time is taken.");
        if (end < gap.End)
            _gaps[index] = gap with { Start = end };
        else
            _gaps.RemoveAt(index);
        if (gap.Start < start)
            _gaps.Insert(index, gap with { End = start });
    }

    public void Free(long start, long end)
    {
        var index = FirstEndingAfter(start);
        Debug.Assert(end <= _gaps[index].Start, "Only taken time is freed.");
        if (_gaps[index].Start == end)
            _gaps[index] = _gaps[index] with { Start = start };
        else
            _gaps.Insert(index, new Gap(start, end));
        if (index > 0 && _gaps[index - 1].End == start)
        {
            _gaps[index] = _gaps[index] with { Start = _gaps[index - 1].Start };
            _gaps.RemoveAt(index - 1);
        }
    }

    /// <summary>Forgets the shorter half of the gaps, if there are too many.</summary>
    public void Prune()
    {
        if (_gaps.Count <= MaxGaps)
            return;
        Gap[] longest = [.. _gaps.OrderByDescending(gap => gap.End - gap.Start).Take(MaxGaps / 2).OrderBy(gap => gap.Start)];
        _gaps.Clear();
        _gaps.AddRange(longest);
    }

    private int FirstEndingAfter(long time)
    {
        var gaps = CollectionsMarshal.AsSpan(_gaps);
        var low = 0;
        var high = gaps.Length - 1;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (gaps[middle].End > time)
                high = middle;
            else
                low = middle + 1;
        }

        return low;
    }
}
