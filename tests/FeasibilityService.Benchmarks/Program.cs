using System.Globalization;
using FeasibilityService.Benchmarks.Engine;
using FeasibilityService.Benchmarks.Schedules;
using FeasibilityService.Benchmarks.Service;

namespace FeasibilityService.Benchmarks;

/// <summary>Runs the sections named on the command line, or all, and prints their tables as Markdown.</summary>
internal static class Program
{
    private static async Task<int> Main(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        var report = new Report();
        var folder = args.FirstOrDefault(Directory.Exists);
        args = [.. args.Where(arg => arg != folder)];
        var sections = new Dictionary<string, Func<Report, Task>>
        {
            ["plant"] = OrdinaryRequests.VariantsAsync,
            ["year"] = OrdinaryRequests.FullYearAsync,
            ["glop"] = Sync(BesideGlop.Run),
            ["delays"] = Sync(DelayedOrders.Run),
            ["schedules"] = Sync(report => ScheduleBenchmark.Run(report, folder)),
            ["steps"] = Sync(EngineSteps.Run),
            ["crossover"] = Sync(Crossover.Run),
            ["small"] = SmallRequests.OnSqliteAsync,
            ["large"] = LargeRequests.RunAsync,
            ["growth"] = GrowthWithOrders.RunAsync,
            ["replicas"] = SmallRequests.OnPostgresAsync,
            ["registration"] = AtTheLimits.RegisterAsync,
            ["horizon"] = AtTheLimits.HorizonsAsync,
            ["averaging"] = Sync(Averaging.Run),
        };
        if (args.Except(sections.Keys).Any())
        {
            Console.WriteLine($"The sections are: {string.Join(", ", sections.Keys)}. A folder holds job shops for 'schedules'.");
            return 2;
        }

        foreach (var name in args.Length > 0 ? args : [.. sections.Keys])
        {
            Console.Error.WriteLine($"Measuring {name}");
            await sections[name](report);
        }

        report.Print();
        return 0;
    }

    private static Func<Report, Task> Sync(Action<Report> section) => report => Task.Run(() => section(report));
}
