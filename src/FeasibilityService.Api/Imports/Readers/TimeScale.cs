using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Core.Model;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>
/// Brings all of a factory's times to one unit: that of its capacity or, if that names none, the first that a routing names. Where
/// only one side names a unit, the other is taken to share it, with a warning. Each column is spoken of once.
/// </summary>
internal sealed class TimeScale
{
    private readonly HashSet<(Table, Field, Unit)> _told = [];
    private readonly HashSet<(Table, Field, Dimension? Per, bool HasShifts)> _periodsChecked = [];
    private readonly Table _machines;
    private readonly Field _capacity;
    private readonly Dating _dating;
    private readonly Dimension? _target;
    private readonly bool _capacityNamesIt;
    private readonly bool _isMixed;

    public TimeScale(Table machines, Table routings, Dating dating)
    {
        _machines = machines;
        _dating = dating;
        _capacity = machines.Kind.Required[1].First(machines.Has);
        var ofCapacity = DimensionsOf(machines, _capacity);
        List<Dimension> all = [.. ofCapacity, .. new[] { RoutingFields.LoadPerUnit, RoutingFields.Rate, RoutingFields.Setup }
            .SelectMany(field => DimensionsOf(routings, field))];
        _target = all.Count > 0 ? all[0] : null;
        _capacityNamesIt = ofCapacity.Count > 0;
        _isMixed = all.Distinct().Count() > 1;
    }

    public TimeUnit? TimeUnit => !_capacityNamesIt ? null : _target switch
    {
        Dimension.Hour => Core.Model.TimeUnit.Hours,
        Dimension.Minute => Core.Model.TimeUnit.Minutes,
        Dimension.Second => Core.Model.TimeUnit.Seconds,
        _ => null,
    };

    /// <summary>What a time of 1 is, for a message.</summary>
    public string One => _target is { } target ? $"1 {Unit.NameOf(target)}" : "1";

    /// <summary>What a capacity is per, if that is known.</summary>
    public Dimension? Period => _dating.Horizon is { } horizon ? LengthOf(horizon.Bucket) : _machines.HeadingOf(_capacity)!.Unit.Per;

    public bool IsKnown => _target is not null;

    /// <summary>As the heading states it, or else the row's own column for the unit.</summary>
    public static Unit UnitOf(Table table, Field field, int record)
    {
        var unit = table.UnitOf(field, record);
        if (unit.Of is not null || table.Get(MachineFields.TimeUnit, record) is not { } own)
            return unit;
        return own.Per is null ? unit with { Of = own.Of } : own;
    }

    public static Dimension LengthOf(Bucket bucket) => bucket switch
    {
        Bucket.Day => Dimension.Day,
        Bucket.Week => Dimension.Week,
        _ => Dimension.Month,
    };

    public static decimal? SecondsIn(Dimension? dimension) => dimension switch
    {
        Dimension.Second => 1,
        Dimension.Minute => 60,
        Dimension.Hour => 3600,
        _ => null,
    };

    /// <summary>A machine's time in one period. One that is per shift is taken <paramref name="shifts"/> times.</summary>
    public decimal? Capacity(Table table, Field<decimal?> field, int record, decimal? shifts)
    {
        if (table.Get(field, record) is not { } value)
            return null;

        var unit = UnitOf(table, field, record);
        if (unit.Per == Dimension.Shift)
            value = value.Scaled(shifts ?? 1);
        if (_periodsChecked.Add((table, field, unit.Per, shifts is not null)))
            CheckPeriod(table, table.HeadingOf(field, record)!, unit, shifts);
        return unit.IsTime && _target is not null ? Convert(table, field, record, value, 1, unit) : value;
    }

    /// <summary>The time <paramref name="value"/> / <paramref name="over"/>, which is in the unit's time.</summary>
    public decimal Convert(Table table, Field field, int record, decimal value, decimal over, Unit unit)
    {
        var from = TimeIn(unit);
        if (_told.Add((table, field, unit)))
            Tell(table, field, table.HeadingOf(field, record)!, from);
        return SecondsIn(from) is { } seconds && SecondsIn(_target) is { } target
            ? value.Scaled(seconds, over.Scaled(target))
            : value.Scaled(1, over);
    }

    private static Dimension? TimeIn(Unit unit) => unit switch
    {
        { IsTime: true } => unit.Of,
        { IsRate: true } => unit.Per,
        _ => null,
    };

    /// <summary>A rate per hour names a unit of time. A rate per day, or a capacity in pieces, does not.</summary>
    private static List<Dimension> DimensionsOf(Table table, Field field) =>
    [
        .. Enumerable.Range(0, table.Has(field) ? table.Count : 0)
            .Where(record => table.Has(field, record))
            .Select(record => UnitOf(table, field, record))
            .Where(unit => unit.IsTime || (unit.Per <= Dimension.Hour && table.Kind.Name == TableKinds.Routings.Name))
            .Select(TimeIn)
            .OfType<Dimension>()
            .Distinct(),
    ];

    private void Tell(Table table, Field field, Heading heading, Dimension? from)
    {
        if (_target is not { } target)
            return;

        var units = Unit.PluralOf(target);
        var name = table.EvidenceFor(field) is null ? $"the grid, from {heading} on," : heading.ToString();
        if (from is not { } own)
        {
            // Under its name in the API, a member is in the capacity's unit by definition.
            if (_isMixed || Typing.Key(heading.Text) != Typing.Key(field.Name))
            {
                table.Warn(
                    Doubt.UnitUnclear,
                    heading,
                    $"{name} names no unit, and was taken to be in {units}. If it is not, its times are wrong. "
                    + "Add the unit to the heading.");
            }

            return;
        }

        if (own != target && (SecondsIn(own) is null || SecondsIn(target) is null))
        {
            table.Refuse(
                heading,
                $"It is in {Unit.PluralOf(own)}, and other times are in {units}. How long a working day or a shift is, the files do not "
                + "say. Give all times in hours, minutes or seconds.");
        }
        else if (own != target)
        {
            table.Note($"{name} was converted from {Unit.PluralOf(own)} to {units}.");
        }

        if (!_capacityNamesIt && _told.Add((_machines, _capacity, default)))
        {
            var capacity = _machines.HeadingOf(_capacity)!;
            _machines.Warn(
                Doubt.UnitUnclear,
                capacity,
                $"{capacity} names no unit of time, and was taken to be in {units}, like {heading}. If it is not, every load is wrong "
                + "by the same factor. Add the unit to the heading.");
        }
    }

    private void CheckPeriod(Table table, Heading heading, Unit unit, decimal? shifts)
    {
        if (Cues.CapacityChange.IsMatch(heading.Words))
        {
            var sentence = $"{heading} was read as the whole time that a machine has. If it is a share or a change, the capacity is wrong.";
            table.Warn(Doubt.UnitUnclear, heading, sentence);
        }

        if (unit.Per == Dimension.Shift && shifts is null)
        {
            var sentence = $"{heading} is per shift, and one shift a day was assumed. With more, add a column 'shifts'.";
            table.Warn(Doubt.AssumedValue, heading, sentence);
        }

        var per = unit.Per == Dimension.Shift ? Dimension.Day : unit.Per;
        if (per is not { } given || given > Dimension.Year || _dating.Horizon is not { } horizon || given == LengthOf(horizon.Bucket))
            return;

        var period = Unit.NameOf(LengthOf(horizon.Bucket));
        var other = given is >= Dimension.Day and <= Dimension.Month ? $", or plan with the bucket '{Unit.NameOf(given)}'" : string.Empty;
        table.Refuse(
            heading,
            $"The capacity is per {Unit.NameOf(given)}, but each period of the horizon is a {period}. "
            + $"Give the capacity per {period}{other}.");
    }
}
