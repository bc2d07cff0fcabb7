using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Application.Factories;

/// <summary>What registration found in one revision of a factory, with its reserve left out.</summary>
public sealed record FactoryReport(
    string Id, long Revision, TimeUnit? TimeUnit, int MachineCount, int ProductCount,
    IReadOnlyList<ComponentSummary> Components, IReadOnlyList<TypeSummary> Types)
{
    /// <summary>After changes of capacity: the positions of those whose range had only closed periods.</summary>
    public IReadOnlyList<int> PassedOver { get; init; } = [];
}

/// <summary>Machines that are linked by operations that can use several of them.</summary>
/// <param name="Machines">In the factory's order.</param>
/// <param name="BasicPowerUnionCount">The distinct machine sets of its operations.</param>
/// <param name="PowerUnionCount">Null when there are too many to list.</param>
/// <param name="Method">How this component is checked. All methods are exact.</param>
public sealed record ComponentSummary(
    [property: Required] IReadOnlyList<string> Machines,
    [property: Required] int BasicPowerUnionCount,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] int? PowerUnionCount,
    [property: Required] MethodKind Method);

/// <summary>The counts for one type of machine. A power union counts for every type that it has a machine of.</summary>
/// <param name="Type">The machines' `type`.</param>
/// <param name="MachineCount">Machines of this type.</param>
/// <param name="BasicPowerUnionCount">Basic power unions with such a machine.</param>
/// <param name="PowerUnionCount">All power unions with such a machine. Null when there are too many to list.</param>
public sealed record TypeSummary(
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
public sealed record PowerUnion(
    [property: Required] IReadOnlyList<string> Machines,
    [property: Required] bool Basic,
    [property: Required] decimal Capacity,
    decimal? Load,
    [property: Required] int Component);

/// <summary>Part of the list of power unions. <paramref name="Next"/> is the position after it, unless it is the last.</summary>
public sealed record PowerUnionList(IReadOnlyList<PowerUnion> Items, long? Next, bool Complete, TimeUnit? TimeUnit);
