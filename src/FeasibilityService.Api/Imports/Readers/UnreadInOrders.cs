using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>Names the unread columns of orders that could change what is to be made, how much of it, or by when.</summary>
internal sealed class UnreadInOrders(Table table, Dating dating, Predicate<string> isMachine)
{
    public void Warn() => table.WarnOfUnread(column => OfDates(column) ?? OfQuantities(column) ?? column.Status() ?? OfOthers(column));

    private string? OfDates(UnreadColumn column)
    {
        var heading = column.Heading;
        var seemsDue = OrderFields.Due.IsSuggestedBy(heading) && (column.HasDates() || Cues.Date.IsMatch(heading.Words));
        if (!dating.IsDated)
            return seemsDue || heading.IsDate ? "The factory has no horizon, so dates are not checked: all orders share one period." : null;
        if (heading.IsDate && column.Profile.HasAmounts)
            return "Its heading is a date, so it may hold quantities that are due then. They were not counted.";

        const string Consequence = "may be made until the end of the horizon, so a plan that is late can seem to fit.";
        if (!table.Has(OrderFields.Due))
        {
            var mayBeDue = column.HasDates() || (Cues.Date.IsMatch(heading.Words) && !column.IsHarmless());
            return mayBeDue ? $"It holds {column.Example()}, and no due date was found. Every order {Consequence}" : null;
        }

        if (seemsDue && column.HasDates() && Enumerable.Range(0, table.Count).Any(record => !table.Has(OrderFields.Due, record)))
            return $"It holds dates, and {table.HeadingOf(OrderFields.Due)} is empty in some rows. Those orders {Consequence}";
        if (column.Rival(table, OrderFields.Due) is { } rival)
            return rival;

        // Dates that have passed when the horizon begins bind nothing. An export's effectiveDue only repeats its due.
        var mayBeRelease = !table.Has(OrderFields.Release) && !column.IsHarmless() && !Cues.Due.IsMatch(heading.Words)
            && column.Profile.Content == Content.Date && dating.Horizon is { } horizon && column.Profile.HasDateAfter(horizon.Start);
        return mayBeRelease
            ? "It holds dates within the horizon. If an order cannot start before its date, the plan has less time than it seems."
            : column.Rival(table, OrderFields.Release);
    }

    private string? OfQuantities(UnreadColumn column)
    {
        var (heading, profile) = column;
        if (Cues.UnitOfMeasure.IsMatch(heading.Words) && profile.Content == Content.Text && !column.IsHarmless()
            && profile.Values.FirstOrDefault(text => Unit.Parse(text)?.Of != Dimension.Piece) is { } other)
        {
            return $"It has the unit {Prose.Quote(other)}, but each quantity was taken to be in the unit that its routing's time is for.";
        }

        // Nothing delivered changes nothing, but nothing left does.
        if (!column.HasMeasures() || (column.IsAllZero() && !Cues.Open.IsMatch(heading.Words)))
            return null;
        if (table.IsGrid)
            return $"Its heading is no date. If its numbers, such as {column.Example()}, are quantities to make, they are missing.";

        var quantity = table.HeadingOf(OrderFields.Quantity)!;
        if (Cues.Open.IsMatch(quantity.Words) || Cues.Date.IsMatch(heading.Words))
            return null;
        return Cues.Open.IsMatch(heading.Words) || Cues.Made.IsMatch(heading.Words)
            ? $"All of {quantity} was taken as still to be made. If this column changes that, the load is wrong."
            : RivalQuantity(column);
    }

    /// <summary>'Units' beside 'Qty' is something else, but 'Units' beside 'Demand' may be the quantity.</summary>
    private string? RivalQuantity(UnreadColumn column) =>
        table.EvidenceFor(OrderFields.Quantity) > Evidence.Name ? column.Rival(table, OrderFields.Quantity) : null;

    /// <summary>Planners keep a product's demand, stock and output in rows of one grid.</summary>
    private bool HasSeveralRowsOfAProduct()
    {
        var rows =
            Enumerable.Range(0, table.Count).DistinctBy(table.RowOf).Select(record => table.Get(RoutingFields.Product, record)).ToList();
        return rows.Distinct().Count() < rows.Count;
    }

    private string? OfOthers(UnreadColumn column)
    {
        var (heading, profile) = column;
        if (!table.Has(OrderFields.Priority) && OrderFields.Priority.IsSuggestedBy(heading))
            return "Priorities are whole numbers from 1, the most urgent. Without them, repairs and schedules treat all orders alike.";
        if (Cues.Machine.IsMatch(heading.Words) && profile.ShareOf(text => isMachine(text)) >= 0.5)
            return $"It holds machines such as {column.Example()}, but each order may run on any machine of its routing.";

        var couldSortRows = profile.Values.Count > 1 && !column.IsHarmless() && !Cues.Description.IsMatch(heading.Words);
        if (table.IsGrid && couldSortRows && HasSeveralRowsOfAProduct())
            return $"Products have several rows, and all were counted. If it says that some are not orders, the load is too high.";

        var product = table.HeadingOf(RoutingFields.Product)!;
        var holdsProducts = RoutingFields.Product.IsSuggestedBy(heading) && profile.KnownShare == 1;
        return holdsProducts && !profile.Values.SequenceEqual(product.Sample.Values)
            ? $"It holds products, as does {product}, which was used. If it is the right one, the load is wrong."
            : null;
    }
}
