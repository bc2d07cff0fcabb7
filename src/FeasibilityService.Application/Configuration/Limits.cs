using FeasibilityService.Core.Model;

namespace FeasibilityService.Application.Configuration;

/// <summary>The section Limits of the settings. docs/operations.md describes each.</summary>
public sealed class Limits
{
    public int BodyMegabytes { get; set; } = 64;

    public int BodyMegabytesInFlight { get; set; } = 80;

    public int WorkbookMegabytes { get; set; } = 256;

    public int Machines { get; set; } = 10_000;

    public int ProductMachinePairs { get; set; } = 1_000_000;

    public int Periods { get; set; } = 1_100;

    public int MachinePeriods { get; set; } = 4_000_000;

    public int OrdersPerRequest { get; set; } = 500_000;

    public int OrdersPerSession { get; set; } = 2_000_000;

    public int OrderOperations { get; set; } = 10_000_000;

    public int IdLength { get; set; } = 200;

    public double TotalLoad { get; set; } = ExactLoad.Ceiling;

    public int SessionQueue { get; set; } = 1_000;

    public int ConcurrentSolves { get; set; } = 32;

    public int SolveSeconds { get; set; } = 120;

    public int SolverVariables { get; set; } = 1_000_000;

    public long BodyBytes => (long)BodyMegabytes << 20;

    public long WorkbookBytes => (long)WorkbookMegabytes << 20;
}
