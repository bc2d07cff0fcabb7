using System.ComponentModel.DataAnnotations;
using FeasibilityService.Api.Http;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Factories;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Api.Factories;

/// <summary>What registration found in a factory, with its reserve left out.</summary>
/// <param name="Id">The factory's id.</param>
/// <param name="Revision">Starts at 1, and rises when the content changes.</param>
/// <param name="TimeUnit">What its amounts of time are counted in, if the definition says.</param>
/// <param name="MachineCount">Machines that are not reserve.</param>
/// <param name="ProductCount">Products that can be ordered.</param>
/// <param name="Components">The groups of machines that compete. A machine that no routing names is in none.</param>
/// <param name="Types">The table of the paper's section 4.1, for the machines that have a type.</param>
internal sealed record FactorySummary(
    [property: Required] string Id,
    [property: Required] long Revision,
    TimeUnit? TimeUnit,
    [property: Required] int MachineCount,
    [property: Required] int ProductCount,
    [property: Required] IReadOnlyList<ComponentSummary> Components,
    [property: Required] IReadOnlyList<TypeSummary> Types) : Annotated
{
    public static FactorySummary Of(FactoryReport report) =>
        new(report.Id, report.Revision, report.TimeUnit, report.MachineCount, report.ProductCount, report.Components, report.Types)
        {
            Warnings = report.PassedOver.Count == 0 ? null : [.. report.PassedOver.Take(Faults.MaxListed).Select(OnlyClosedPeriods)],
        };

    /// <summary>A factory that is new is answered with 201 and its address.</summary>
    public Reply ToReply(bool created) =>
        created ? Reply.Json(201, this, Revision, Reply.PathOf("factories", Id)) : Reply.Json(200, this, Revision);

    private static Warning OnlyClosedPeriods(int change) => new(
        "only-closed-periods",
        $"changes[{change}] changed nothing, because a range passes over closed periods. To open some, give each a change of its own.");
}

/// <summary>One page of power unions, component by component, basic ones first.</summary>
/// <param name="Items">The items of this page.</param>
/// <param name="Next">The `cursor` for the next page, or null on the last.</param>
/// <param name="Complete">False when some component has too many, so that only its basic ones are listed.</param>
/// <param name="TimeUnit">What loads and capacities are counted in, if the factory says.</param>
internal sealed record PowerUnionPage(IReadOnlyList<PowerUnion> Items, string? Next, [property: Required] bool Complete, TimeUnit? TimeUnit)
    : Page<PowerUnion>(Items, Next)
{
    public static PowerUnionPage Of(PowerUnionList list) => new(list.Items, PageQuery.CursorAt(list.Next), list.Complete, list.TimeUnit);
}
