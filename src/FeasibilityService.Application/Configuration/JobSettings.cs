namespace FeasibilityService.Application.Configuration;

/// <summary>The section Allocations of the settings, which holds for jobs of every kind.</summary>
public sealed class JobSettings
{
    public int Workers { get; set; } = 2;

    public int Queue { get; set; } = 100;

    public int DefaultSeconds { get; set; } = 300;

    public int MaxSeconds { get; set; } = 3_600;

    public int LeaseSeconds { get; set; } = 15;

    public int Attempts { get; set; } = 5;

    public int KeepHours { get; set; } = 24;

    public int KeepCount { get; set; } = 1_000;
}
