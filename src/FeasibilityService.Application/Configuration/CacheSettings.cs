using System.ComponentModel.DataAnnotations;

namespace FeasibilityService.Application.Configuration;

/// <summary>The section Cache of the settings.</summary>
public sealed class CacheSettings
{
    [Range(0, 1_000_000)]
    public int FactoryMegabytes { get; set; } = 128;

    [Range(0, 1_000_000)]
    public int SessionMegabytes { get; set; } = 384;
}
