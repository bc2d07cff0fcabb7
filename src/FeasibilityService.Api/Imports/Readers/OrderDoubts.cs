using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>Tells what was assumed about the columns of orders that were read.</summary>
internal sealed class OrderDoubts(Table table, Import import)
{
    /// <summary>Given here too, with its rows, because a strict import must know of it before anything is stored.</summary>
    private static readonly Doubt AfterHorizon = new("due-after-horizon");

    public void Tell()
    {
        if (table.HeadingOf(OrderFields.Line) is { } line && table.HeadingOf(OrderFields.OrderId) is { } id)
            table.Note($"{line} tells apart the rows of one {id}. Where it is needed, it follows the order's id after a hyphen.");
        if (table.HeadingOf(OrderFields.Priority) is { } priority && priority.Sample.Numbers.Count() < priority.Sample.Values.Count)
            table.Note($"{priority} has words. Urgent, high, normal and low, like A to D, were read as 1 to 4.");

        var quantity = table.HeadingOf(OrderFields.Quantity)!;
        var saysMore = Cues.Multiple.IsMatch(quantity.Words) || quantity.Unit.IsTime || quantity.Unit.Per is not null
            || (quantity.Words.Contains('(', StringComparison.Ordinal) && Cues.Made.IsMatch(quantity.Words));
        if (saysMore && !table.IsGrid)
        {
            var sentence =
                $"{quantity} was read as it stands, as the pieces to make. If its heading means something else, the load is wrong.";
            table.Warn(Doubt.UnitUnclear, quantity, sentence);
        }

        TellOfDueDates();
        WarnOfUnlabelledTotal();
    }

    private void TellOfDueDates()
    {
        if (!import.Dating.IsDated)
            return;

        var empty = new RowTally();
        var spans = new RowTally();
        var beyond = new RowTally();
        var end = import.Dating.Horizon?.End;
        for (var record = 0; record < table.Count; record++)
        {
            var due = table.Get(OrderFields.Due, record);
            if (due is null)
                empty.Add(table.RowOf(record));
            if (due?.First != due?.Last)
                spans.Add(table.RowOf(record));
            if (due?.Last > end)
                beyond.Add(table.RowOf(record));
        }

        table.Note(empty, "there is no due date, so the order may be made until the end of the horizon.");
        table.Note(spans, "the due date is a week or a month, and was read as its last day.");
        table.Warn(
            AfterHorizon,
            table.HeadingOf(OrderFields.Due),
            beyond,
            $"the due date is after the horizon, so the order must be made by its end on {end:O}. "
            + "A plan that has more time can seem not to fit.");
    }

    /// <summary>A last row that adds up the others, and alone has no due date, is a total under a label that is not known.</summary>
    private void WarnOfUnlabelledTotal()
    {
        var last = table.Count - 1;
        var above = Enumerable.Range(0, Math.Max(0, last));
        if (last < 2 || table.Has(OrderFields.Due, last) || !above.All(record => table.Has(OrderFields.Due, record)))
            return;

        var sum = above.Sum(record => (double?)table.Get(OrderFields.Quantity, record));
        if (sum > 0 && Math.Abs(sum.Value - (double)(table.Get(OrderFields.Quantity, last) ?? 0)) < 1e-6)
        {
            var sentence =
                $"row {table.RowOf(last)} is the sum of the rows above, and was read as an order. If it is a total, they count twice.";
            table.Warn(Doubt.AssumedValue, about: null, sentence);
        }
    }
}
