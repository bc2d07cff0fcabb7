namespace FeasibilityService.Application.Configuration;

/// <summary>The section Cache of the settings.</summary>
public sealed class CacheSettings
{
    public int FactoryMegabytes { get; set; } = 128;

    public int SessionMegabytes { get; set; } = 384;
}
