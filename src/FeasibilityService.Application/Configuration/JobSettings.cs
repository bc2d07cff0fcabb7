using System.ComponentModel.DataAnnotations;

namespace FeasibilityService.Application.Configuration;

/// <summary>The section Allocations of the settings, which holds for jobs of every kind.</summary>
public sealed class JobSettings
{
    [Range(0, 256)]
    public int Workers { get; set; } = 2;

    [Range(1, 1_000_000)]
    public int Queue { get; set; } = 100;

    [Range(1, 86_400)]
    public int DefaultSeconds { get; set; } = 300;

    [Range(1, 86_400)]
    public int MaxSeconds { get; set; } = 3_600;

    [Range(2, 3_600)]
    public int LeaseSeconds { get; set; } = 15;

    [Range(1, 1_000)]
    public int Attempts { get; set; } = 5;

    [Range(1, 100_000)]
    public int KeepHours { get; set; } = 24;

    [Range(1, 10_000_000)]
    public int KeepCount { get; set; } = 1_000;
}
