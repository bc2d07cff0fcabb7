using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>Names the unread columns of machines, capacities and the horizon that could change a capacity.</summary>
internal static class UnreadInFactory
{
    public static void OfMachines(Table table, Dating dating) => table.WarnOfUnread(column =>
    {
        if (column.Status() is { } status)
            return status;
        if (column.HasMeasures())
        {
            return $"It holds numbers such as {column.Example()}. If they change how much a machine can do, as its efficiency, its number "
                + "or its overtime would, the capacity is wrong.";
        }

        if (!dating.IsDated || column.IsHarmless())
            return null;
        if (column.Profile.Content == Content.Date)
            return $"It holds dates such as {column.Example()}, but each machine has its usual capacity on them.";
        var isWeekday = HasWeekday(column.Heading.Text) || column.Profile.Values.All(HasWeekday);
        return isWeekday || Cues.Calendar.IsMatch(column.Heading.Words)
            ? $"It may say when a machine works ({column.Example()}), but each has the same capacity on every workday of the horizon."
            : null;
    });

    public static void OfCalendar(Table? table) => table?.WarnOfUnread(column =>
    {
        if (column.Profile.Content == Content.Date && !column.IsHarmless())
            return $"It holds dates such as {column.Example()}. If they end a range or close a day, the capacity on those days is wrong.";
        var change = column.Profile.Values.FirstOrDefault(text => Cues.CapacityChange.IsMatch(Typing.Words(text)));
        if (change is not null && !column.IsHarmless() && table.Values(MachineFields.Capacity).Any(capacity => capacity > 0))
            return $"It says {Prose.Quote(change)}, but each number was read as the whole capacity of its day, not as a change to it.";
        return column.HasMeasures()
            ? $"It holds numbers such as {column.Example()}. If they change how long or how much a machine works, the capacity is wrong."
            : null;
    });

    private static bool HasWeekday(string text) =>
        text.Split('-', ',', ';', ' ', '、').Any(word => MachineFields.WeekdayOf(word) is not null);
}
