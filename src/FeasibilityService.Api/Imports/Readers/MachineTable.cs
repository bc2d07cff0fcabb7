using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Application.Factories;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>Reads machines, one from each row. A calendar beside them is left to <see cref="CapacityCalendar"/>.</summary>
internal sealed class MachineTable
{
    /// <summary>An efficiency of 85 is surely a percentage, and a speed of 85 need not be. Neither is assumed.</summary>
    private const decimal MaxEfficiency = 5;

    private readonly Table _table;
    private readonly TimeScale _scale;
    private readonly List<int> _records;
    private readonly Dictionary<string, int> _indexes = new(StringComparer.Ordinal);

    public MachineTable(Table table, TimeScale scale, Dating dating)
    {
        _table = table;
        _scale = scale;
        _records = [.. Enumerable.Range(0, table.Count).DistinctBy(table.RowOf)];
        Machines = _records.ConvertAll<MachineDefinition?>(MachineOf);
        foreach (var (index, machine) in Machines.Index().Where(entry => entry.Item!.Id is not null))
            _indexes.TryAdd(machine!.Id!, index);

        CheckSpeed();
        WarnOfAssumptions(dating);
    }

    public List<MachineDefinition?> Machines { get; }

    public IEnumerable<string> Ids => _indexes.Keys;

    public MachineDefinition? Find(string id) => _indexes.TryGetValue(id, out var index) ? Machines[index] : null;

    public decimal? ShiftsOf(string id) => _table.Get(MachineFields.Shifts, _records[_indexes[id]]);

    public TablePlace PlaceOf(int index, string member) => _table.PlaceOf(_records[index], member == "id" ? MachineFields.Id.Name : member);

    private MachineDefinition MachineOf(int record)
    {
        var shifts = _table.Get(MachineFields.Shifts, record);
        var weekdays = MachineFields.Weekdays
            .Where(day => _table.Has(day, record))
            .ToDictionary(day => day.Name, day => _scale.Capacity(_table, day, record, shifts)!.Value);
        return new MachineDefinition
        {
            Id = _table.Get(MachineFields.Id, record),
            Capacity = _table.Has(MachineFields.Capacity) ? _scale.Capacity(_table, MachineFields.Capacity, record, shifts) : 0,
            Units = _table.Whole(MachineFields.Units, record),
            Speed = _table.Get(MachineFields.Speed, record),
            Type = _table.Get(MachineFields.Type, record),
            Reserve = _table.Get(MachineFields.Reserve, record),
            CapacityOn = weekdays.Count > 0 ? weekdays : null,
        };
    }

    private void CheckSpeed()
    {
        if (_table.HeadingOf(MachineFields.Speed) is not { } heading)
            return;

        var empty = new RowTally();
        foreach (var record in _records.Where(record => !_table.Has(MachineFields.Speed, record)))
            empty.Add(_table.RowOf(record));
        _table.Note(empty, $"{heading} is empty, so speed is 1.");

        var index = Machines.FindIndex(machine => machine!.Speed > MaxEfficiency);
        if (index >= 0 && _table.EvidenceFor(MachineFields.Speed) == Evidence.LikelyName)
        {
            var question = $"Is {Machines[index]!.Speed} a percentage? If so, put % in the heading. If not, call it speed.";
            _table.Refuse(_records[index], MachineFields.Speed, question);
        }
        else if (index >= 0 && (_scale.IsKnown || heading.Words.Contains('(', StringComparison.Ordinal)))
        {
            _table.Warn(
                Doubt.UnitUnclear,
                heading,
                $"{heading} was read as a factor, so one machine works {Machines[index]!.Speed} times as fast as the routings say. "
                + "If it is a percentage, put % in the heading.");
        }
    }

    private void WarnOfAssumptions(Dating dating)
    {
        var capacity = _table.HeadingOf(MachineFields.Capacity);
        if (capacity is null && _table.IsGrid && dating.IsDated)
            _table.Warn(Doubt.AssumedValue, about: null, "no column gives the usual capacity, so it is 0 where the calendar has none.");
        else if (capacity is null)
            _table.Note("no column gives the usual capacity, so it is 0 on the days that have none.");

        if (_table.HeadingOf(MachineFields.Units) is { } units && Machines.Exists(machine => machine!.Units > 1))
        {
            var sentence = $"{units} was read as the number of identical machines, each with the whole capacity.";
            if (_table.EvidenceFor(MachineFields.Units) <= Evidence.Name)
                _table.Note(sentence);
            else
                _table.Warn(Doubt.AssumedValue, units, $"{sentence} If the capacity is that of all together, it is now too high.");
        }

        if (_table.HeadingOf(MachineFields.Shifts) is { } shifts
            && _records.Exists(record => _table.Get(MachineFields.Shifts, record) is not (null or 1)
                && TimeScale.UnitOf(_table, MachineFields.Capacity, record).Per is null))
        {
            _table.Warn(
                Doubt.AssumedValue,
                shifts,
                $"the capacity was taken to cover all of {shifts}. If it is that of one shift, it is too low: head it 'hours per shift'.");
        }
    }
}
