using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Model;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Application.Factories;

/// <summary>Makes changes of capacity in a definition, each on the result of those before it.</summary>
internal sealed class CapacityEditor(FactoryParts parts, Faults faults, Limits limits)
{
    private readonly Factory _before = new(parts.Machines, [], parts.Horizon);

    /// <summary>The time in each period, of the machines that have been named so far.</summary>
    private readonly Dictionary<int, decimal[]> _times = [];
    private long _periodsNamed;

    public List<int> PassedOver { get; } = [];

    /// <exception cref="FailureException">With all of the request's faults.</exception>
    public FactoryParts Apply(IReadOnlyList<CapacityChangeRequest?>? changes)
    {
        Place list = "changes";
        if (changes is null)
            throw faults.Fatal(list, "changes is required: a list of { machine, from, to, capacity or add }.");
        foreach (var (index, change) in changes.Index())
        {
            if (change is null)
                faults.Add(list.At(index), "A change is null. Give { machine, from, to, capacity or add }, or remove it from the list.");
            else
                Apply(change, list.At(index));
        }

        faults.ThrowIfAny();
        Machine[] machines = [.. parts.Machines];
        foreach (var (machine, times) in _times)
            machines[machine] = WithTimes(machine, times);
        faults.CheckTotalCapacity(new Factory(machines, [], parts.Horizon), list, limits);
        faults.ThrowIfAny();
        return parts with { Machines = machines };
    }

    private void Apply(CapacityChangeRequest change, Place place)
    {
        var before = faults.Count;
        var machine = faults.ReadMachine(change.Machine, place, _before);
        var window = faults.ReadPeriods(change.From, change.To ?? change.From, place, parts.Horizon);
        if ((change.Capacity is null) == (change.Add is null))
            faults.Add(place["capacity"], "Give exactly one of capacity, the new time in each period, and add, the time to add to it.");
        faults.CheckAmount(change.Capacity, place, "capacity");
        if (change.Add is < -Amounts.Max or > Amounts.Max)
            faults.Add(place["add"], $"add is {change.Add}. It must be within ±{Amounts.Max:0e0}.");
        if (faults.Count > before)
            return;

        _periodsNamed += window!.Value.Length;
        if (_periodsNamed > limits.MachinePeriods)
            throw faults.Fatal(place, $"The changes cover more than {limits.MachinePeriods} periods in all (Limits:MachinePeriods).");
        Change(TimesOf(machine!.Value), window.Value, change, place);
    }

    private void Change(decimal[] times, Window window, CapacityChangeRequest change, Place place)
    {
        var isRange = IsRange(change);
        var changed = false;
        for (var period = window.From; period <= window.To; period++)
        {
            if (isRange && times[period] == 0)
                continue;

            var time = change.Capacity ?? (times[period] + change.Add!.Value);
            if (time is < 0 or > Amounts.Max)
            {
                var when = parts.Horizon is { } horizon ? $" on {horizon.FirstDay(period):O}" : string.Empty;
                faults.Add(
                    place["add"],
                    $"The machine has {times[period]}{when}, so this would leave {time}. A capacity must be from 0 to {Amounts.Max:0e0}.");
                return;
            }

            times[period] = time;
            changed = true;
        }

        if (!changed)
            PassedOver.Add(place.Index!.Value);
    }

    /// <summary>As it was asked for: a range that the horizon cuts to one period is still a range.</summary>
    private bool IsRange(CapacityChangeRequest change) => parts.Horizon is { } horizon
        && (change.From is not { } from || horizon.PeriodOf(from) != horizon.PeriodOf(change.To ?? from));

    private decimal[] TimesOf(int machine)
    {
        if (!_times.ContainsKey(machine))
            _times[machine] = [.. Enumerable.Range(0, _before.Periods).Select(period => _before.Time(machine, period))];
        return _times[machine];
    }

    /// <summary>Only periods that differ get a date, so that a change to what already holds keeps the revision.</summary>
    private Machine WithTimes(int number, decimal[] times)
    {
        var machine = parts.Machines[number];
        if (parts.Horizon is not { } horizon)
            return machine with { Capacity = times[0].Trimmed() };

        var dates = machine.CapacityOn?.ToDictionary() ?? [];
        foreach (var (period, time) in times.Index())
        {
            if (time != _before.Time(number, period))
                dates[horizon.FirstDay(period)] = time.Trimmed();
        }

        return machine with { CapacityOn = dates };
    }
}
