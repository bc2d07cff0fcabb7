using System.ComponentModel.DataAnnotations;
using FeasibilityService.Application.Checks;

namespace FeasibilityService.Api.Checks;

/// <summary>The answer to a check.</summary>
/// <param name="Feasible">Whether capacity and lead times allow all of the plan.</param>
/// <param name="Exact">False when `rates: "average"` changed a rate.</param>
/// <param name="FactoryRevision">The revision that was used. Absent for an inline factory.</param>
internal sealed record CheckResult([property: Required] bool Feasible, [property: Required] bool Exact, long? FactoryRevision)
    : VerdictAnswer
{
    public static CheckResult Of(CheckReport report) => new CheckResult(report.Verdict.Feasible, report.Exact, report.FactoryRevision)
    {
        Warnings = OrderWarnings.Of(report.DueAfterHorizon, report.Factory),
    }.Explain(report.Verdict, report.Factory);
}
