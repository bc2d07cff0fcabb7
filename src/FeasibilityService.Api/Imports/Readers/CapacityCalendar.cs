using System.Globalization;
using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Model;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>A table whose records give a machine's capacity on a date, and the fields in which they do.</summary>
internal sealed record CalendarSource(Table Table, Field<string> Machine, Field<DateSpan?> Date, Field<decimal?> Capacity)
{
    public DateSpan? SpanOf(int record) =>
        Table.Get(Date, record) is { } date ? date with { Last = Table.Get(MachineFields.Until, record)?.Last ?? date.Last } : null;
}

/// <summary>Gives machines their capacities by date. A range of dates passes over closed periods, and a single date opens one.</summary>
internal sealed class CapacityCalendar(MachineTable machines, TimeScale scale, Import import)
{
    private readonly List<CalendarSource> _sources = [];

    // There may be millions of capacities, and there are few dates.
    private readonly Dictionary<DateOnly, string> _keys = [];
    private long _count;

    public void Add(CalendarSource source)
    {
        var table = source.Table;
        if (!table.Has(source.Date) || table.Count == 0)
            return;
        if (!import.Dating.IsDated)
        {
            const string Fault = "Capacities by date need a horizon. Send one, as the part horizon or as a sheet of that name.";
            import.Findings.Refuse(table.Name, Fault);
            return;
        }

        _sources.Add(source);
        for (var record = 0; record < table.Count && !import.Findings.IsFull; record++)
        {
            import.Reading.Cancellation.ThrowIfCancellationRequested();
            if (!table.IsGrid || table.Has(source.Capacity, record))
                AddRecord(source, record);
            if (_count > import.Limits.MachinePeriods)
            {
                var limit = $"There are more capacities by date than the limit of {import.Limits.MachinePeriods} (Limits:MachinePeriods).";
                table.Refuse(record, field: null, limit);
                return;
            }
        }
    }

    /// <summary>The validator has one path for the date and its capacity. Only a capacity out of range is the fault of that cell.</summary>
    public TablePlace? PlaceOf(string? machine, string key)
    {
        if (IsoDate.Parse(key) is not { } date || Find(machine, date) is not var (source, record))
            return null;
        var isInRange = source.Table.Get(source.Capacity, record) is >= 0 and <= Amounts.Max;
        return source.Table.PlaceOf(record, isInRange ? source.Date : source.Capacity);
    }

    /// <summary>Searched for, because this is needed only for the few faults that are listed.</summary>
    private (CalendarSource Source, int Record)? Find(string? machine, DateOnly date)
    {
        foreach (var source in _sources)
        {
            for (var record = 0; record < source.Table.Count; record++)
            {
                if (source.Table.Get(source.Machine, record) == machine && source.SpanOf(record) is var (first, last)
                    && first <= date && date <= last)
                {
                    return (source, record);
                }
            }
        }

        return null;
    }

    private void AddRecord(CalendarSource source, int record)
    {
        var table = source.Table;
        foreach (var field in new Field[] { source.Machine, source.Date, source.Capacity }.Where(field => !table.Has(field, record)))
            table.RefuseIfFirst(record, field, $"{field.Name} is required.");
        if (table.Get(source.Machine, record) is not { } id)
            return;
        if (machines.Find(id) is not { } machine)
        {
            var nearest = import.Faults.Suggestions.For(id, machines.Ids, "machine");
            table.Refuse(record, source.Machine, $"The machine {Prose.Quote(id)} is not among the factory's machines.{nearest}");
            return;
        }

        var shifts = machines.ShiftsOf(id);
        if (source.SpanOf(record) is not { } span || scale.Capacity(table, source.Capacity, record, shifts) is not { } capacity)
            return;
        if (FaultOf(source, record, span) is { } fault)
        {
            table.Refuse(record, table.Has(MachineFields.Until, record) ? MachineFields.Until : source.Date, fault);
            return;
        }

        machine.CapacityOn ??= [];
        foreach (var date in DatesIn(span, machine, capacity))
        {
            _count++;
            if (machine.CapacityOn.TryAdd(KeyOf(date), capacity))
                continue;
            var (other, first) = Find(id, date)!.Value;
            var place = other == source ? $"row {table.RowOf(first)}" : other.Table.PlaceOfRow(other.Table.RowOf(first)).ToString();
            table.Refuse(record, source.Date, $"{Prose.Quote(id)} has {date:O} in {place} too. Keep one.");
            return;
        }
    }

    private string? FaultOf(CalendarSource source, int record, DateSpan span)
    {
        if (span.Last < span.First)
            return $"The range ends on {span.Last:O}, before it starts. Correct one of its dates.";
        if (import.Dating.Horizon is not { } horizon || span.First == span.Last || span.Last < horizon.Start || span.First > horizon.End)
            return null;

        var period = Unit.NameOf(TimeScale.LengthOf(horizon.Bucket));
        var from = horizon.PeriodOf(span.First);
        var to = horizon.PeriodOf(span.Last);
        var isRange = source.Table.Has(MachineFields.Until, record);
        var startsWell = from < 0 || span.First == horizon.FirstDay(from);
        var endsWell = to >= horizon.Periods || span.Last == horizon.LastDay(to) || (isRange && span.Last == horizon.FirstDay(to));
        if (!startsWell || !endsWell)
            return $"{span.First:O} to {span.Last:O} covers only part of a {period} of the horizon. Give each {period}'s whole capacity.";

        var saysPerPeriod = TimeScale.UnitOf(source.Table, source.Capacity, record).Per is not null;
        return isRange || from == to || saysPerPeriod || source.Table.Get(source.Capacity, record) == 0
            ? null
            : $"{span.First:O} to {span.Last:O} is more than one {period}, so the capacity could be that of each or of all. "
                + $"Give it for each {period}, or for a range with the columns date and until.";
    }

    private IEnumerable<DateOnly> DatesIn(DateSpan span, MachineDefinition machine, decimal capacity)
    {
        if (span.First == span.Last || import.Dating.Horizon is not { } horizon)
            return [span.First];

        var from = Math.Max(0, horizon.PeriodOf(span.First));
        var to = Math.Min(horizon.Periods - 1, horizon.PeriodOf(span.Last));
        return Enumerable.Range(from, Math.Max(0, to - from + 1))
            .Where(period => capacity == 0 || IsOpen(machine, horizon, period))
            .Select(horizon.FirstDay);
    }

    private static bool IsOpen(MachineDefinition machine, Horizon horizon, int period)
    {
        var day = horizon.FirstDay(period);
        var weekday = MachineFields.Weekdays[((int)day.DayOfWeek + 6) % 7].Name;
        var isWorkday = machine.CapacityOn!.TryGetValue(weekday, out var capacity)
            ? capacity > 0
            : horizon.Workdays?.Contains(day.DayOfWeek) != false;
        return isWorkday && horizon.Holidays?.Contains(day) != true;
    }

    private string KeyOf(DateOnly date)
    {
        if (!_keys.ContainsKey(date))
            _keys[date] = date.ToString("O", CultureInfo.InvariantCulture);
        return _keys[date];
    }
}
