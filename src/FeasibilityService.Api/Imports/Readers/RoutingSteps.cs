using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Application.Factories;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>Makes the steps of a file into operations that the API can tell apart.</summary>
internal static class RoutingSteps
{
    public static void Settle(Table table, List<RoutingRecord> read)
    {
        if (table.HeadingOf(RoutingFields.Step) is not { } heading)
        {
            var named = table.HeadingOf(RoutingFields.Operation);
            if (named is { Sample.Content: Content.Number } && RoutingFields.Step.IsSuggestedBy(named) && !Fits.WholeNumbers(named))
                table.Warn(Doubt.AssumedValue, named, $"{named} is not in whole numbers, so the operations may be made in any order.");
            return;
        }

        if (table.HeadingOf(RoutingFields.Operation) is { } names && names != heading && CountsRows(table, read))
        {
            read.ForEach(each => each.Routing.Step = null);
            table.Warn(
                Doubt.AssumedValue,
                heading,
                $"{heading} only counts the rows, so it was not read as the order of the operations. "
                + "Number each product's steps on its own.");
            return;
        }

        // The API takes rows with one operation's name for alternatives, and a part may well be turned twice.
        var renamed = new RowTally();
        var adjacent = new RowTally();
        var stepped = read.Where(each => each.Routing is { Operation: not null, Step: not null });
        foreach (var operation in stepped.GroupBy(each => (each.Routing.Product, each.Routing.Operation)))
        {
            var steps = operation.Select(each => each.Routing.Step!.Value).ToHashSet();
            foreach (var (record, routing) in steps.Count > 1 ? operation : Enumerable.Empty<RoutingRecord>())
            {
                routing.Operation = $"{routing.Operation} {routing.Step}";
                renamed.Add(table.RowOf(record));
                if (steps.Contains(routing.Step!.Value - 1))
                    adjacent.Add(table.RowOf(record));
            }
        }

        table.Note(renamed, "an operation comes at several steps, so each has the step's number added to its name.");
        table.Warn(
            Doubt.AssumedValue,
            heading,
            adjacent,
            $"{heading} gives an operation twice in succession, and both were read as needed. "
            + "If it ranks alternatives, the load is too high.");
        DropPartialSteps(table, heading, read);
    }

    /// <summary>A product has steps on all its operations or on none.</summary>
    private static void DropPartialSteps(Table table, Heading heading, List<RoutingRecord> read)
    {
        var blank = new RowTally();
        foreach (var product in read.GroupBy(each => each.Routing.Product).Where(rows => rows.Any(each => each.Routing.Step is not null)))
        {
            var stepless = product
                .GroupBy(each => each.Routing.OperationName())
                .Where(operation => operation.All(each => each.Routing.Step is null))
                .SelectMany(operation => operation)
                .ToList();
            stepless.ForEach(each => blank.Add(table.RowOf(each.Record)));
            foreach (var (_, routing) in stepless.Count > 0 ? product : Enumerable.Empty<RoutingRecord>())
            {
                routing.Operation = routing.OperationName();
                routing.Step = null;
            }
        }

        table.Warn(
            Doubt.AssumedValue,
            heading,
            blank,
            $"{heading} is empty, so that product needs this operation beside its others, in any order. Its dates can seem too early.");
    }

    /// <summary>1, 2, 3 and so on through several products.</summary>
    private static bool CountsRows(Table table, List<RoutingRecord> read) =>
        read.Exists(each => each.Routing.Product != read[0].Routing.Product)
        && read.DistinctBy(each => table.RowOf(each.Record)).Index().All(row => row.Item.Routing.Step == row.Index + 1);
}
