namespace FeasibilityService.Solver.Schedules;

/// <summary>Where dispatching puts a run: on a unit, from a working time on.</summary>
internal readonly record struct Slot(int Option, int Unit, long Start, double Quantity);

/// <summary>
/// Divides a quantity among the free time of several units, so that it ends as early as it can. Each gap can take one run, which pays
/// its own setup. What the gaps can make before a moment rises with that moment, so bisection finds the first that is enough, in at
/// most 61 passes over the gaps.
/// </summary>
internal sealed class Splitter(Timeline[] timelines)
{
    private readonly List<(int Option, int Unit, Gap Gap)> _gaps = [];
    private readonly List<Slot> _slots = [];

    /// <summary>
    /// Runs on <paramref name="options"/> that end before <paramref name="wholeEnd"/>, the end of a single run, or none if there are
    /// no such runs. Ending before <paramref name="soonEnough"/> is not worth a further run. The list is valid until the next call.
    /// </summary>
    public List<Slot> Split(in Operation operation, Range options, double quantity, long ready, long soonEnough, long wholeEnd)
    {
        FindGaps(operation, options, ready, wholeEnd);
        _slots.Clear();
        var needed = quantity - operation.Negligible;
        var low = Math.Max(ready, soonEnough);
        var high = wholeEnd - 1;
        if (_gaps.Count < 2 || low > high || QuantityBy(operation, high) < needed)
            return _slots;
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            if (QuantityBy(operation, middle) >= needed)
                high = middle;
            else
                low = middle + 1;
        }

        foreach (var (option, unit, gap) in _gaps)
            _slots.Add(new Slot(option, unit, gap.Start, QuantityIn(operation, option, gap, high)));

        // The largest first, for the fewest runs.
        _slots.Sort(static (a, b) => (b.Quantity, a.Start, a.Unit).CompareTo((a.Quantity, b.Start, b.Unit)));
        var count = 0;
        for (var left = quantity; left > operation.Negligible && count < _slots.Count; count++)
        {
            _slots[count] = _slots[count] with { Quantity = Math.Min(left, _slots[count].Quantity) };
            left -= _slots[count].Quantity;
        }

        _slots.RemoveRange(count, _slots.Count - count);
        _slots.RemoveAll(static slot => slot.Quantity == 0);
        return _slots;
    }

    private static double QuantityIn(in Operation operation, int option, Gap gap, long moment)
    {
        var machine = operation.Options[option];
        return operation.QuantityWithin(machine, Math.Min(gap.End, machine.Calendar.WorkAt(moment)) - gap.Start);
    }

    private double QuantityBy(in Operation operation, long moment)
    {
        var quantity = 0.0;
        foreach (var (option, _, gap) in _gaps)
            quantity += QuantityIn(operation, option, gap, moment);
        return quantity;
    }

    private void FindGaps(in Operation operation, Range options, long from, long to)
    {
        _gaps.Clear();
        for (var index = options.Start.Value; index < options.End.Value; index++)
        {
            var option = operation.Options[index];
            var start = option.Calendar.WorkAt(from);
            var end = option.Calendar.WorkAt(to);
            var shortest = operation.Duration(option, operation.Grain);
            for (var unit = option.FirstUnit; unit < option.EndUnit; unit++)
            {
                foreach (var gap in timelines[unit].GapsAfter(start))
                {
                    if (gap.Start >= end)
                        break;
                    var usable = new Gap(Math.Max(gap.Start, start), Math.Min(gap.End, end));
                    if (usable.End - usable.Start >= shortest)
                        _gaps.Add((index, unit, usable));
                }
            }
        }
    }
}
