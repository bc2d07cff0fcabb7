using System.ComponentModel.DataAnnotations;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Orders;

namespace FeasibilityService.Application.Checks;

/// <summary>How rates that depend on the machine are treated.</summary>
public enum Rates
{
    Exact,
    Average,
}

/// <summary>A plan to check, on a stored factory or on one given here.</summary>
public sealed class CheckRequest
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
