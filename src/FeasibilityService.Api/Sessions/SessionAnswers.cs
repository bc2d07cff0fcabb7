using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using FeasibilityService.Api.Checks;
using FeasibilityService.Api.Http;
using FeasibilityService.Application.Sessions;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Api.Sessions;

/// <summary>A stored plan on one revision of a factory.</summary>
/// <param name="Id">The session's id.</param>
/// <param name="FactoryId">Its factory.</param>
/// <param name="FactoryRevision">The revision that it is on.</param>
/// <param name="Stale">Whether the factory has a newer revision. If so, additions are refused until a rebase.</param>
/// <param name="Version">Starts at 0, and rises by one for each request that changes something. Also the ETag.</param>
/// <param name="UseReserve">Whether it uses reserve machines and routings.</param>
/// <param name="AsOf">The periods before the one that contains this date are dropped.</param>
/// <param name="OrderCount">How many orders it has.</param>
/// <param name="Feasible">Whether capacity and lead times allow all of them.</param>
internal sealed record SessionSummary(
    [property: Required] string Id,
    [property: Required] string FactoryId,
    [property: Required] long FactoryRevision,
    [property: Required] bool Stale,
    [property: Required] long Version,
    [property: Required] bool UseReserve,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] DateOnly? AsOf,
    [property: Required] int OrderCount,
    [property: Required] bool Feasible) : VerdictAnswer
{
    public static SessionSummary Of(SessionReport report)
    {
        var (session, verdict) = report;
        return new SessionSummary(
            session.Id, session.Revision.Id, session.Revision.Number, session.IsStale, session.Version, session.UseReserve, session.AsOf,
            session.OrderCount, verdict.Feasible).Explain(verdict, session.Factory);
    }
}

/// <summary>One page of sessions.</summary>
/// <param name="Items">The items of this page. One that takes long to explain has its yes or no alone.</param>
/// <param name="Next">The `cursor` for the next page, or null on the last.</param>
/// <param name="Busy">The ids of this page's sessions that gave no verdict in time, if any. They are not among the items.</param>
internal sealed record SessionSummaryPage(IReadOnlyList<SessionSummary> Items, string? Next, IReadOnlyList<string>? Busy)
    : Page<SessionSummary>(Items, Next);

/// <summary>One page of a session's orders.</summary>
/// <param name="Items">The items of this page.</param>
/// <param name="Next">The `cursor` for the next page, or null on the last. Send it with the same filters and `sort`.</param>
/// <param name="Total">How many orders pass the filters, on all pages together.</param>
internal sealed record SessionOrderPage(IReadOnlyList<SessionOrder> Items, string? Next, int Total) : Page<SessionOrder>(Items, Next);

/// <summary>What became of a list of changes.</summary>
/// <param name="Accepted">Whether all of them were accepted, or in a dry run would be.</param>
/// <param name="Version">The session's version now.</param>
/// <param name="Stale">Whether the factory has a newer revision.</param>
/// <param name="Feasible">Whether the resulting plan fits. For a refused or dry run, the plan as it would have been.</param>
/// <param name="Added">How many orders are new, or in a dry run would be.</param>
/// <param name="Changed">How many orders are different.</param>
/// <param name="Removed">How many orders are gone, those that `replace` removes among them.</param>
/// <param name="Refused">With `atomic: false`: the changes that were passed over.</param>
internal sealed record ChangeResult(
    [property: Required] bool Accepted,
    [property: Required] long Version,
    [property: Required] bool Stale,
    [property: Required] bool Feasible,
    int Added,
    int Changed,
    int Removed,
    IReadOnlyList<RefusedChange>? Refused) : VerdictAnswer;

/// <summary>A change that was passed over.</summary>
/// <param name="Index">Its position in the list, from 0.</param>
/// <param name="OrderId">Its order.</param>
/// <param name="Code">
/// `capacity-exceeded`, `lead-time-too-short`, `unknown-order`, `order-mismatch`, `quantity-exceeds-order` or `stale-session`.
/// </param>
internal sealed record RefusedChange([property: Required] int Index, [property: Required] string OrderId, [property: Required] string Code);

/// <summary>
/// A refusal of changes. Nothing has changed. With `capacity-exceeded` or `lead-time-too-short`, the verdict is on the plan as it
/// would have been.
/// </summary>
internal sealed record ChangeProblem : Problem
{
    /// <summary>Always false.</summary>
    [Required]
    public bool Accepted { get; init; }

    /// <summary>The session's version, unchanged.</summary>
    [Required]
    public required long Version { get; init; }

    /// <summary>Whether the factory has a newer revision.</summary>
    [Required]
    public required bool Stale { get; init; }

    /// <summary>False, with `capacity-exceeded` or `lead-time-too-short`.</summary>
    public bool? Feasible { get; init; }

    /// <summary>With a verdict: how many orders would have been new.</summary>
    public int? Added { get; init; }

    /// <summary>With a verdict: how many orders would have been different.</summary>
    public int? Changed { get; init; }

    /// <summary>With a verdict: how many orders would have gone.</summary>
    public int? Removed { get; init; }

    /// <summary>The least standard load to leave out so that the rest would fit.</summary>
    public decimal? Shortfall { get; init; }

    /// <summary>Where the plan would be short, largest first.</summary>
    public IReadOnlyList<BottleneckView>? Bottlenecks { get; init; }

    /// <summary>What the shortfall, loads and capacities are counted in, if the factory says.</summary>
    public TimeUnit? TimeUnit { get; init; }

    /// <summary>How many orders could not finish in time even alone.</summary>
    public int? LateOrderCount { get; init; }

    /// <summary>The first 100 of those.</summary>
    public IReadOnlyList<LateOrderView>? LateOrders { get; init; }

    /// <summary>When the factory has reserve that is not used: whether the plan would fit with it.</summary>
    public bool? FeasibleWithReserve { get; init; }
}
