using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Model;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>Reads a workbook's horizon: start, periods and bucket in the first row, and workdays and holidays down their columns.</summary>
internal static class HorizonTable
{
    private static readonly Field[] Single = [MachineFields.Start, MachineFields.Periods, MachineFields.Bucket];

    public static HorizonDefinition? Read(Table table)
    {
        if (table.Count == 0)
            return null;

        var workdays = new List<Weekday>();
        var holidays = new List<DateOnly>();
        for (var record = 0; record < table.Count; record++)
        {
            foreach (var field in Single.Where(field => record > 0 && table.Has(field, record)))
                table.Refuse(record, field, $"A horizon has one {field.Name}. Give it in the first row only.");
            workdays.AddRange(WorkdaysIn(table, record));
            if (table.Get(MachineFields.Holidays, record) is var (first, last))
                holidays.AddRange(Enumerable.Range(0, last.DayNumber - first.DayNumber + 1).Select(first.AddDays));
        }

        return new HorizonDefinition
        {
            Start = table.Get(MachineFields.Start, 0)?.First,
            Periods = table.Whole(MachineFields.Periods, 0),
            Bucket = BucketIn(table),
            Workdays = workdays.Count > 0 ? workdays : null,
            Holidays = holidays,
        };
    }

    private static IEnumerable<Weekday> WorkdaysIn(Table table, int record)
    {
        var words = table.Get(MachineFields.Workdays, record)?.Split([',', ';', ' ', '\n', '、'], StringSplitOptions.RemoveEmptyEntries);
        foreach (var word in words ?? [])
        {
            if (MachineFields.WeekdayOf(word) is { } day)
                yield return (Weekday)day;
            else
                table.Refuse(record, MachineFields.Workdays, $"{Prose.Quote(word)} is not {Expectations.Of(typeof(Weekday))}.");
        }
    }

    private static Bucket? BucketIn(Table table)
    {
        if (table.Get(MachineFields.Bucket, 0) is not { } word)
            return null;

        var unit = Unit.Parse(word);
        Bucket? bucket = (unit?.Of ?? unit?.Per) switch
        {
            Dimension.Day => Bucket.Day,
            Dimension.Week => Bucket.Week,
            Dimension.Month => Bucket.Month,
            _ => null,
        };
        if (bucket is null)
            table.Refuse(0, MachineFields.Bucket, $"{Prose.Quote(word)} is not {Expectations.Of(typeof(Bucket))}.");
        return bucket;
    }
}
