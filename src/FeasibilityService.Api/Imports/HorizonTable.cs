using FeasibilityService.Api.Imports.Tables;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Api.Imports;

/// <summary>Reads a workbook's horizon: start, periods and bucket in the first row, and workdays and holidays down their columns.</summary>
internal static class HorizonTable
{
    public static HorizonDefinition? Read(Table table, Faults faults)
    {
        if (table.Count == 0)
            return null;

        var (workdays, holidays) = (new List<Weekday>(), new List<DateOnly>());
        for (var record = 0; record < table.Count; record++)
        {
            Field[] single = record == 0 ? [] : [Fields.Start, Fields.Periods, Fields.Bucket];
            foreach (var field in single.Where(field => table.Has(field, record)))
                faults.Add(table.PlaceOf(record, field.Name), $"A horizon has one {field.Name}. Give it in the first row only.");
            var days = table.Get(Fields.Workdays, record)?.Split([',', ';', ' ', '\n'], StringSplitOptions.RemoveEmptyEntries) ?? [];
            var place = table.PlaceOf(record, Fields.Workdays.Name);
            workdays.AddRange(days.Select(day => Word<Weekday>(day, place, faults)).OfType<Weekday>());
            if (table.Get(Fields.Holidays, record) is { } holiday)
                holidays.Add(holiday);
        }

        var periods = table.Get(Fields.Periods, 0);
        var isWhole = periods is > int.MinValue and < int.MaxValue && decimal.IsInteger(periods.Value);
        if (periods is not null && !isWhole)
            faults.AddUnreadable(table.PlaceOf(0, Fields.Periods.Name), $"{periods} is not {Expectations.Of(typeof(int))}.");
        return new HorizonDefinition
        {
            Start = table.Get(Fields.Start, 0),
            Periods = isWhole ? (int?)periods : null,
            Bucket = table.Get(Fields.Bucket, 0) is { } bucket ? Word<Bucket>(bucket, table.PlaceOf(0, Fields.Bucket.Name), faults) : null,
            Workdays = workdays.Count > 0 ? workdays : null,
            Holidays = holidays,
        };
    }

    private static T? Word<T>(string text, string place, Faults faults)
        where T : struct, Enum
    {
        if (text.All(char.IsAsciiLetter) && Enum.TryParse<T>(text, ignoreCase: true, out var word))
            return word;
        faults.Add(place, $"{Faults.Quote(text)} is not {Expectations.Of(typeof(T))}.");
        return null;
    }
}
