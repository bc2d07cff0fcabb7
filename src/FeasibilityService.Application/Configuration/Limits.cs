using System.ComponentModel.DataAnnotations;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Application.Configuration;

/// <summary>The section Limits of the settings. docs/operations.md describes each.</summary>
public sealed class Limits
{
    [Range(1, 1024)]
    public int BodyMegabytes { get; set; } = 64;

    [Range(1, 65_536)]
    public int BodyMegabytesInFlight { get; set; } = 80;

    [Range(1, 16_384)]
    public int WorkbookMegabytes { get; set; } = 256;

    [Range(1, 1_000_000)]
    public int Machines { get; set; } = 10_000;

    [Range(1, 100_000_000)]
    public int ProductMachinePairs { get; set; } = 1_000_000;

    [Range(1, 10_000)]
    public int Periods { get; set; } = 1_100;

    [Range(1, 100_000_000)]
    public int MachinePeriods { get; set; } = 4_000_000;

    [Range(1, 100_000_000)]
    public int OrdersPerRequest { get; set; } = 500_000;

    [Range(1, 100_000_000)]
    public int OrdersPerSession { get; set; } = 2_000_000;

    [Range(1, 1_000_000_000)]
    public int OrderOperations { get; set; } = 10_000_000;

    [Range(1, 100_000_000)]
    public int ScheduleOperations { get; set; } = 500_000;

    [Range(1, 600)]
    public int IdLength { get; set; } = 200;

    [Range(1, ExactLoad.Ceiling)]
    public double TotalLoad { get; set; } = ExactLoad.Ceiling;

    [Range(1, 1_000_000)]
    public int SessionQueue { get; set; } = 1_000;

    [Range(1, 1_000)]
    public int ConcurrentSolves { get; set; } = 32;

    [Range(1, 86_400)]
    public int SolveSeconds { get; set; } = 120;

    [Range(10, 100_000_000)]
    public int SolverVariables { get; set; } = 5_000_000;

    public long BodyBytes => (long)BodyMegabytes << 20;
}
