using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Json;

namespace FeasibilityService.Api.Feasibility;

/// <summary>How rates that depend on the machine are treated.</summary>
internal enum Rates
{
    Exact,
    Average,
}

/// <summary>A quantity of a product, which may be made in any period from `release` to `due`.</summary>
internal sealed class OrderRequest
{
    /// <summary>Your name for the order. An allocation repeats it.</summary>
    public string? OrderId { get; set; }

    /// <summary>A product of the factory.</summary>
    [Required]
    [JsonConverter(typeof(RepeatedIdConverter))]
    public string? Product { get; set; }

    /// <summary>At least 0.</summary>
    [Required]
    public decimal? Quantity { get; set; }

    /// <summary>The first day on which it may be made. By default, or if that day has gone by, the first period.</summary>
    public DateOnly? Release { get; set; }

    /// <summary>The last day on which it may be made. By default the last period; if that day has gone by, the first.</summary>
    public DateOnly? Due { get; set; }
}

/// <summary>A plan to check, on a stored factory or on one given here.</summary>
internal sealed class CheckRequest
{
    /// <summary>A stored factory. Give this or `factory`.</summary>
    public string? FactoryId { get; set; }

    /// <summary>A whole definition, which is not stored.</summary>
    public FactoryDefinition? Factory { get; set; }

    /// <summary>The plan.</summary>
    [Required]
    public List<OrderRequest?>? Orders { get; set; }

    /// <summary>Use reserve machines and routings. Default false.</summary>
    public bool? UseReserve { get; set; }

    /// <summary>Drops the periods before the one that contains this date. The service never reads the clock for it.</summary>
    public DateOnly? AsOf { get; set; }

    /// <summary>
    /// `exact` (the default), or `average`: the paper's approximation, in which an operation takes the mean rate of its machines.
    /// </summary>
    public Rates? Rates { get; set; }

    /// <summary>False asks for yes or no alone, which is quicker. Default true.</summary>
    public bool? Explain { get; set; }
}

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
    bool? FeasibleWithReserve)
{
    /// <summary>From an import: how the file was read, and what was assumed.</summary>
    public IReadOnlyList<string>? Notes { get; init; }
}
