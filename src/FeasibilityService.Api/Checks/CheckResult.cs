using System.ComponentModel.DataAnnotations;
using FeasibilityService.Api.Http;
using FeasibilityService.Application.Checks;

namespace FeasibilityService.Api.Checks;

/// <summary>The answer to a check.</summary>
/// <param name="Feasible">Whether all of the plan fits.</param>
/// <param name="Shortfall">The least standard load to leave out so that the rest fits. Absent from a no without `explain`.</param>
/// <param name="Exact">False when `rates: "average"` changed a rate.</param>
/// <param name="FactoryRevision">The revision that was used. Absent for an inline factory.</param>
/// <param name="Bottlenecks">Where the plan is short, largest first. Absent from a no without `explain`.</param>
/// <param name="FeasibleWithReserve">With a no, when the factory has reserve that was not used: whether that would make it a yes.</param>
internal sealed record CheckResult(
    [property: Required] bool Feasible,
    decimal? Shortfall,
    [property: Required] bool Exact,
    long? FactoryRevision,
    IReadOnlyList<BottleneckView>? Bottlenecks,
    bool? FeasibleWithReserve) : Annotated
{
    public static CheckResult Of(CheckReport report) => new(
        report.Verdict.Feasible,
        report.Verdict.ShortfallView(),
        report.Exact,
        report.FactoryRevision,
        report.Verdict.BottleneckViews(report.Factory),
        report.Verdict.FeasibleWithReserve);
}
