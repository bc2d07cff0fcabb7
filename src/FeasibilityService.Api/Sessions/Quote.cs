using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using FeasibilityService.Api.Checks;
using FeasibilityService.Application.Sessions;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Api.Sessions;

/// <summary>
/// What more the session can take without disturbing its orders. Nothing is held. When `fits` is false, the verdict on the plan with
/// the order says why.
/// </summary>
/// <param name="Version">The version that this is true of. Send it as `If-Match` to add only while it still is.</param>
/// <param name="Stale">Whether the factory has a newer revision.</param>
/// <param name="MaxQuantity">
/// The most that fits between the dates, rounded down to 6 decimals or to whole batches. Null when the product takes no capacity.
/// Absent for `lines`.
/// </param>
/// <param name="Fits">With a quantity or `lines`: whether all of it fits between the dates.</param>
/// <param name="EarliestDate">
/// With `fits` and a horizon: the last day of the first period by which all of it fits, whatever `due` says. Null when none does.
/// </param>
internal sealed record Quote(
    [property: Required] long Version, [property: Required] bool Stale, decimal? MaxQuantity, bool? Fits, DateOnly? EarliestDate)
    : VerdictAnswer
{
    /// <summary>The members that were asked for and are null. Those that were not asked for are left out.</summary>
    [JsonExtensionData]
    public Dictionary<string, object?> Nulls { get; init; } = [];

    public static Quote Of(QuoteReport report)
    {
        var (session, question, result) = report;
        var horizon = session.Factory.Horizon;
        var earliest = result.EarliestPeriod is { } period ? horizon?.LastDay(period) : null;
        var quote = new Quote(session.Version, session.IsStale, result.MaxQuantity?.Trimmed(), result.Fits, earliest)
        {
            Warnings = OrderWarnings.Of(question.DueAfterHorizon, session.Factory),
        };
        if (result.IsOverloaded)
            quote.Warnings = [.. quote.Warnings ?? [], OrderWarnings.Overloaded];
        if (question.Parts.HasFlag(QuoteParts.MaxQuantity) && quote.MaxQuantity is null)
            quote.Nulls["maxQuantity"] = null;
        if (question.Parts.HasFlag(QuoteParts.Fit) && horizon is not null && earliest is null)
            quote.Nulls["earliestDate"] = null;
        return result.Reason is { } reason ? quote.Explain(reason, session.Factory) : quote;
    }
}
