using System.ComponentModel.DataAnnotations;
using FeasibilityService.Application.Factories;

namespace FeasibilityService.Api.Factories;

/// <summary>Changes to the capacity of a factory's machines.</summary>
internal sealed class CapacityRequest
{
    /// <summary>Made in this order, and all or none. An overtime repair's `capacityChanges` can be sent as they are.</summary>
    [Required]
    public List<CapacityChangeRequest?>? Changes { get; set; }
}
