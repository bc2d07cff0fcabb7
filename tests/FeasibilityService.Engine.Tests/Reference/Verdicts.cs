using FeasibilityService.Core.Plans;

namespace FeasibilityService.Engine.Tests.Reference;

public static class Verdicts
{
    public static double ShortBy(this Verdict verdict) => verdict.Shortfall.Value / 1e6;

    public static IEnumerable<(int Machine, int Period)> Cells(this Bottleneck bottleneck) =>
        bottleneck.Spans.SelectMany(
            span => Enumerable.Range(span.Periods.From, span.Periods.Length).Select(period => (span.Machine, period)));

    /// <summary>All that is unique about a verdict. Prices are not, and neither are the sums weighted by them.</summary>
    public static string[] Describe(this Verdict verdict) =>
    [
        .. verdict.Bottlenecks.Select(b =>
            $"{string.Join(' ', b.Cells())} short {b.Shortfall / 1e6:F4} for {string.Join(' ', b.Products)}"),
        .. verdict.LateOrders.Select(late => $"{late.Id} is late, until {late.EarliestPeriod}"),
    ];
}
