using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Headers;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>
/// Folds yield and scrap into the time per good piece. At a yield of 80%, 100 good pieces take the time of 125, there and at every
/// earlier step. Of a later operation's alternatives the best yield counts, so that no plan is refused for a loss that it can avoid.
/// </summary>
internal static class RoutingYields
{
    public static void Fold(Table table, List<RoutingRecord> read)
    {
        var headings =
            new[] { RoutingFields.Yield, RoutingFields.Scrap }.Select(field => table.HeadingOf(field)).OfType<Heading>().ToList();
        if (headings.Count == 0)
            return;

        var scrapScale = ScrapScale(table);
        foreach (var product in read.GroupBy(each => each.Routing.Product))
        {
            var later = 1m;
            foreach (var step in product.GroupBy(each => each.Routing.Step).OrderByDescending(step => step.Key))
            {
                var yields = step.Select(each => (each.Routing, Yield: YieldOf(table, each.Record, scrapScale))).ToList();
                foreach (var (routing, yield) in yields.Where(each => each.Yield * later < 1))
                    routing.LoadPerUnit = (routing.LoadPerUnit ?? 1).Scaled(1, yield * later);
                later *= yields.GroupBy(each => each.Routing.Operation).Min(operation => operation.Max(each => each.Yield));
            }
        }

        var earlier = table.Has(RoutingFields.Step) ? ", at every earlier step too" : string.Empty;
        foreach (var heading in headings)
            table.Note($"{heading} was folded into loadPerUnit, which is now the time for one good piece{earlier}.");
    }

    /// <summary>What a number in the column of scrap is a share of. Without a % sign, 0.5 could be either.</summary>
    private static decimal ScrapScale(Table table)
    {
        var largest = table.Values(RoutingFields.Scrap).Max();
        if (!(largest > 0) || table.ColumnOf(RoutingFields.Scrap) is NumberColumn { HasPercentages: true })
            return 1;

        var heading = table.HeadingOf(RoutingFields.Scrap);
        var scale = largest >= 1 ? 100 : 1;
        table.Warn(
            Doubt.UnitUnclear,
            heading,
            $"{heading} has no % sign, and {largest} was taken to be {largest.Value.Scaled(100, scale)}% of the pieces. If it is not, the "
            + "load is wrong. Write percentages with %.");
        return scale;
    }

    /// <summary>Where a row has both, they say the same, and the yield is taken.</summary>
    private static decimal YieldOf(Table table, int record, decimal scrapScale)
    {
        var stated = table.Get(RoutingFields.Yield, record);
        if (stated > 1 && table.ColumnOf(RoutingFields.Yield) is NumberColumn { HasPercentages: false })
            stated /= 100;

        var yield = stated ?? (1 - Math.Clamp((table.Get(RoutingFields.Scrap, record) ?? 0) / scrapScale, -1, 1));
        if (yield is > 0 and <= 1)
            return yield;
        var field = stated is null ? RoutingFields.Scrap : RoutingFields.Yield;
        table.Refuse(record, field, "The share of good pieces must be above 0 and at most 100%. Correct the cell, or leave it empty.");
        return 1;
    }
}
