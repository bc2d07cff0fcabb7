using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using FeasibilityService.Api.Http;
using FeasibilityService.Core.Layouts;

namespace FeasibilityService.Api.Factories;

/// <summary>What registration found in a factory, with its reserve left out.</summary>
/// <param name="Id">The factory's id.</param>
/// <param name="Revision">Starts at 1, and rises when the content changes.</param>
/// <param name="MachineCount">Machines that are not reserve.</param>
/// <param name="ProductCount">Products that can be ordered.</param>
/// <param name="Components">The groups of machines that compete. A machine that no routing names is in none.</param>
/// <param name="Types">The table of the paper's section 4.1, for the machines that have a type.</param>
internal sealed record FactorySummary(
    [property: Required] string Id,
    [property: Required] long Revision,
    [property: Required] int MachineCount,
    [property: Required] int ProductCount,
    [property: Required] IReadOnlyList<ComponentSummary> Components,
    [property: Required] IReadOnlyList<TypeSummary> Types)
{
    /// <summary>From an import: how the files were read, and what was assumed.</summary>
    public IReadOnlyList<string>? Notes { get; init; }
}

/// <summary>Machines that compete, directly or through others.</summary>
/// <param name="Machines">In the factory's order.</param>
/// <param name="BasicPowerUnionCount">The distinct machine sets of its operations.</param>
/// <param name="PowerUnionCount">Null when there are too many to list.</param>
/// <param name="Method">How this component is checked. All methods are exact.</param>
internal sealed record ComponentSummary(
    [property: Required] IReadOnlyList<string> Machines,
    [property: Required] int BasicPowerUnionCount,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] int? PowerUnionCount,
    [property: Required] MethodKind Method);

/// <summary>The counts for one type of machine. A power union counts for every type that it has a machine of.</summary>
/// <param name="Type">The machines' `type`.</param>
/// <param name="MachineCount">Machines of this type.</param>
/// <param name="BasicPowerUnionCount">Basic power unions with such a machine.</param>
/// <param name="PowerUnionCount">All power unions with such a machine. Null when there are too many to list.</param>
internal sealed record TypeSummary(
    [property: Required] string Type,
    [property: Required] int MachineCount,
    [property: Required] int BasicPowerUnionCount,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] int? PowerUnionCount);

/// <summary>A set of machines that the paper's check watches.</summary>
/// <param name="Machines">In the factory's order.</param>
/// <param name="Basic">Whether it is the machine set of some operation, and not only a union of such sets.</param>
/// <param name="Capacity">Capacity × speed of its machines in the period.</param>
/// <param name="Load">In a session: the standard load that cannot go outside these machines and this period.</param>
/// <param name="Component">Its component, counted from 0 in the order of this list.</param>
internal sealed record PowerUnion(
    [property: Required] IReadOnlyList<string> Machines,
    [property: Required] bool Basic,
    [property: Required] decimal Capacity,
    decimal? Load,
    [property: Required] int Component);

/// <summary>One page of power unions, component by component, basic ones first.</summary>
/// <param name="Items">The items of this page.</param>
/// <param name="Next">The `cursor` for the next page, or null on the last.</param>
/// <param name="Complete">False when some component has too many, so that only its basic ones are listed.</param>
internal sealed record PowerUnionPage(IReadOnlyList<PowerUnion> Items, string? Next, [property: Required] bool Complete)
    : Page<PowerUnion>(Items, Next);
