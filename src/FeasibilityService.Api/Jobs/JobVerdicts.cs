using FeasibilityService.Api.Checks;
using FeasibilityService.Application.Jobs;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Api.Jobs;

internal static class JobVerdicts
{
    /// <summary>The engine numbers all of a job's orders. A client knows only the positions of those in its request.</summary>
    public static IReadOnlyList<LateOrderView>? LateOrderViews(this Verdict verdict, JobRun run) => verdict.LateOrderViews(run.Factory)
        ?.Select(order => order with { OrderIndex = order.OrderIndex is { } index ? run.IndexInRequest(index) : null })
        .ToArray();
}
