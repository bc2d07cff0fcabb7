using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Headers;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>Names the unread columns of routings that could change a load, or where it may go.</summary>
internal sealed class UnreadInRoutings(
    Table table, List<RoutingRecord> read, TimeScale scale, Dating dating, Func<string, bool> namesMachines)
{
    private const int MaxCompared = 20;

    private static readonly Field[] Weighty =
        [RoutingFields.Setup, RoutingFields.LoadPerUnit, RoutingFields.Rate, RoutingFields.BatchSize, RoutingFields.Split];

    private readonly bool _hasTimes = table.Values(RoutingFields.LoadPerUnit).Any() || table.Values(RoutingFields.Rate).Any();

    public void Warn()
    {
        var telling = TellingApart();
        table.WarnOfUnread(column => Consequence(column, telling));
    }

    private string? Consequence(UnreadColumn column, Dictionary<int, (int First, int Second)> telling)
    {
        var (heading, profile) = column;
        if (!dating.IsDated && RoutingFields.Wait.IsSuggestedBy(heading))
            return null;
        if (NamesOtherMachines(column))
            return $"It holds machines such as {column.Example()}. If they are alternatives or further steps, the plan does not use them.";

        var missingTime = _hasTimes || !column.HasMeasures()
            ? null
            : $"It holds numbers such as {column.Example()}, and no time per piece was found, so every piece takes {scale.One}.";
        if (telling.TryGetValue(heading.Column, out var rows))
        {
            return $"It tells apart rows {rows.First} and {rows.Second}, which were read as alternatives: either machine will do. "
                + "If they are "
                + $"steps and both are needed, the load is too low. {missingTime}".TrimEnd();
        }

        if ((missingTime ?? column.Status()) is { } consequence)
            return consequence;
        if (table.IsGrid && !column.IsHarmless() && (profile.HasOnlyMarks || column.HasMeasures()))
            return "It is filled like the machines beside it, but its heading is no machine's id. If it is one, the plan does not use it.";
        if (!table.Has(RoutingFields.Step) && RoutingFields.Step.IsSuggestedBy(heading) && profile.Numbers.Any())
            return "Its cells are not all whole numbers, so the operations may be made in any order, and dates can seem too early.";
        var isSuggested = !column.IsHarmless() && Weighty.Any(field => !table.Has(field) && field.IsSuggestedBy(heading));
        if (!column.IsAllZero() && (isSuggested || (column.HasMeasures() && !Cues.Preference.IsMatch(heading.Words))))
            return $"It holds values such as {column.Example()}. If they are times, batches or losses of an operation, its load is wrong.";
        if (profile.ShareOf(text => Fits.TimeUnitIn(text) is not null) == 1 && profile.Values.Any(text => text.Length > 1))
            return $"It holds units such as {column.Example()}. If they belong to a time beside it, that time may be wrong.";
        return dating.IsDated && profile.Content == Content.Date && !column.IsHarmless()
            ? $"It holds dates such as {column.Example()}, but every routing holds for the whole horizon."
            : null;
    }

    private bool NamesOtherMachines(UnreadColumn column) =>
        column.Profile.ShareOf(namesMachines) >= 0.5
        && (column.Profile.Content == Content.Text || Cues.Machine.IsMatch(column.Heading.Words))
        && !column.Profile.Values.SequenceEqual(table.HeadingOf(MachineFields.Machine)!.Sample.Values);

    /// <summary>Whether a column could be what makes two rows of one operation into two steps.</summary>
    private bool CouldNameSteps(UnreadColumn column)
    {
        var heading = column.Heading;
        if (RoutingFields.Step.IsSuggestedBy(heading) || RoutingFields.Operation.IsSuggestedBy(heading))
            return true;
        var describesMachine = Cues.Machine.IsMatch(heading.Words) && !column.HasMeasures();
        if (column.IsHarmless() || describesMachine || Cues.Preference.IsMatch(heading.Words) || column.Status() is not null)
            return false;

        var counting = Enumerable.Range(1, Math.Min(read.Count, Profile.MaxValues)).Select(number => (decimal)number);
        var numbersRows = column.Profile.Numbers.SequenceEqual(counting)
            && read.Exists(each => each.Routing.Product != read[0].Routing.Product);
        var hasOperations = table.Has(RoutingFields.Operation) || table.Has(RoutingFields.Step);
        return !numbersRows && !(hasOperations && Cues.Description.IsMatch(heading.Words));
    }

    /// <summary>For each column that differs between two rows of the same operation, the first such rows.</summary>
    private Dictionary<int, (int First, int Second)> TellingApart()
    {
        var found = new Dictionary<int, (int First, int Second)>();
        var columns = table.Unread.Where(CouldNameSteps).Take(MaxCompared).Select(column => column.Heading.Column).ToList();
        if (columns.Count == 0)
            return found;

        // Only operations with several rows are remembered, by the first of them.
        var operations = read
            .DistinctBy(each => table.RowOf(each.Record))
            .GroupBy(each => (each.Routing.Product, each.Routing.Operation, each.Routing.Step), each => table.RowOf(each.Record))
            .Where(rows => rows.Count() > 1)
            .SelectMany(rows => rows.Select(row => KeyValuePair.Create(row, rows.First())))
            .ToDictionary();
        var firsts = new Dictionary<(int Operation, int Column), (int Row, string Text)>();
        foreach (var row in operations.Count == 0 ? [] : table.Rows().Where(row => operations.ContainsKey(row.Number)))
        {
            // A child row leaves blank what it shares with its parent.
            foreach (var cell in columns.Where(column => !found.ContainsKey(column)).Select(row.At).OfType<Cell>())
            {
                var key = (operations[row.Number], cell.Column);
                if (!firsts.TryAdd(key, (row.Number, cell.Text)) && firsts[key].Text != cell.Text)
                    found[cell.Column] = (firsts[key].Row, row.Number);
            }
        }

        return found;
    }
}
