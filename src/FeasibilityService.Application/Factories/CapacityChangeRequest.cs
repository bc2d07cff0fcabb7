using System.ComponentModel.DataAnnotations;

namespace FeasibilityService.Application.Factories;

/// <summary>
/// New time for each of a machine's units. A range passes over the periods in which the machine is closed; a single period is changed
/// even then. Without dates, the range is the whole horizon.
/// </summary>
public sealed record CapacityChangeRequest
{
    /// <summary>The machine's id.</summary>
    [Required]
    public string? Machine { get; set; }

    /// <summary>A date in the first period to change. Needs a horizon.</summary>
    public DateOnly? From { get; set; }

    /// <summary>A date in the last period to change. By default `from`.</summary>
    public DateOnly? To { get; set; }

    /// <summary>The time in each of these periods. Give this or `add`.</summary>
    public decimal? Capacity { get; set; }

    /// <summary>This much more time in each of these periods, or less if it is negative.</summary>
    public decimal? Add { get; set; }
}
