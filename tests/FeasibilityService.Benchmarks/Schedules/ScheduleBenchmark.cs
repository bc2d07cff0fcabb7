using System.Globalization;
using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Solver.Schedules;

namespace FeasibilityService.Benchmarks.Schedules;

/// <summary>The scheduler beside a plain CP-SAT model and one dispatching pass. Each search gets two threads and ten seconds.</summary>
internal static class ScheduleBenchmark
{
    private const int Threads = 2;
    private const string BestKnownFile = "best-known.csv";

    private static readonly ScheduleOptions Options = new() { TimeLimit = TimeSpan.FromSeconds(10), MaxThreads = Threads };
    private static readonly ScheduleOptions OnePass = Options with { TimeLimit = TimeSpan.Zero, CheckGrace = TimeSpan.Zero };

    /// <param name="folder">
    /// Holds job shops as *.txt or *.fjs, and perhaps best-known.csv, with lines of a file's name without its extension, a comma and a
    /// makespan. Without a folder, job shops are generated.
    /// </param>
    public static void Run(Report report, string? folder)
    {
        FirstSchedules(report);
        Makespans(report, folder);
        HiddenSchedules(report);
        OnTimeShare.Run(report);
    }

    private static ScheduleResult Schedule((Factory Factory, Order[] Orders) plan, ScheduleOptions options) =>
        Scheduler.Schedule(plan.Factory, plan.Orders, options, report: null, CancellationToken.None);

    private static void Makespans(Report report, string? folder)
    {
        const string Header = "Job shop | Steps | Best known | Makespan | Above best | CP-SAT | Above best | One pass | Above best";
        var known = BestKnown(folder);
        var gaps = new List<double?[]>();
        foreach (var shop in JobShops(folder))
        {
            double MakespanBy(ScheduleOptions options) =>
                (double)Schedule(shop.ToPlan(), options with { Objective = ScheduleObjective.Makespan }).Finish!.Value.Offset;
            double?[] makespans = [MakespanBy(Options), PlainCpSat.Solve(shop, Options.TimeLimit, Threads)?.Max(), MakespanBy(OnePass)];
            var best = known.TryGetValue(shop.Name, out var value) ? value : makespans.Min()!.Value;
            gaps.Add([.. makespans.Select(makespan => 100 * ((makespan / best) - 1))]);
            var cells = makespans.Zip(gaps[^1], (makespan, gap) => makespan is null ? "none | " : $"{makespan:N0} | {gap:F1}%");
            var source = known.ContainsKey(shop.Name) ? "" : " (of these)";
            report.Row(Header, $"{shop.Name} | {shop.StepCount} | {best:N0}{source} | {string.Join(" | ", cells)}");
        }

        Report.Require(gaps.Count > 0, "the folder holds job shops");
        var means = Enumerable.Range(0, 3).Select(method => $" | {gaps.Average(row => row[method]):F1}%");
        report.Row(Header, $"Mean, where there is a schedule | | | {string.Join(" | ", means)}");
    }

    private static IEnumerable<JobShop> JobShops(string? folder)
    {
        if (folder is not null)
            return Directory.GetFiles(folder).Where(path => Path.GetExtension(path) is ".txt" or ".fjs").Order().Select(JobShop.Read);
        return
        [
            JobShop.Generate(seed: 1, jobs: 10, steps: 6, machines: 6, maxWays: 3),
            JobShop.Generate(seed: 2, jobs: 15, steps: 15, machines: 15, maxWays: 1),
            JobShop.Generate(seed: 3, jobs: 20, steps: 10, machines: 10, maxWays: 2),
            JobShop.Generate(seed: 4, jobs: 20, steps: 15, machines: 15, maxWays: 5),
            JobShop.Generate(seed: 5, jobs: 100, steps: 5, machines: 20, maxWays: 8),
        ];
    }

    private static Dictionary<string, double> BestKnown(string? folder)
    {
        var path = Path.Combine(folder ?? "", BestKnownFile);
        var rows = folder is not null && File.Exists(path) ? File.ReadAllLines(path) : [];
        return rows
            .Where(row => !string.IsNullOrWhiteSpace(row))
            .Select(row => row.Split(',', StringSplitOptions.TrimEntries))
            .ToDictionary(cells => cells[0], cells => double.Parse(cells[1], CultureInfo.InvariantCulture));
    }

    private static void HiddenSchedules(Report report)
    {
        const string Header = "Shop that can be on time | Steps | Late orders | After | CP-SAT | One pass";
        JobShop[] shops =
        [
            JobShop.WithHiddenSchedule(seed: 1, orders: 100, centres: 6, meanTime: 400),
            JobShop.WithHiddenSchedule(seed: 2, orders: 400, centres: 10, meanTime: 400),
            JobShop.WithHiddenSchedule(seed: 3, orders: 5000, centres: 20, meanTime: 150),
        ];
        foreach (var shop in shops)
        {
            var plan = shop.ToPlan();
            var late = 0;
            var seconds = Report.Seconds(() => late = Schedule(plan, Options).LateOrderCount);
            var ends = PlainCpSat.Solve(shop, Options.TimeLimit, Threads);
            var peer = ends?.Where((end, job) => end > JobShop.MinutesThrough(shop.DueDays![job])).Count();
            report.Row(
                Header,
                $"{shop.Name} | {shop.StepCount:N0} | {late} | {Report.Time(seconds)} | {(peer is null ? "no schedule" : $"{peer}")} | " +
                $"{Schedule(plan, OnePass).LateOrderCount}");
        }
    }

    /// <summary>The schedule's time includes its verification. Memory is all that it allocates, which bounds what it holds.</summary>
    private static void FirstSchedules(Report report)
    {
        const string Header = "Orders on 60 machines | Runs | The check | First schedule | Ratio | Allocated";
        foreach (var count in (int[])[10_000, 100_000])
        {
            var (plant, orders) = new OrdinaryPlant(OrderCount: count) { IsShop = true }.Build();
            var factory = plant.Factory;
            void Check()
            {
                var plan = new Plan(Layout.Of(factory));
                Array.ForEach(orders, order => plan.Add(order));
                plan.Judge();
            }

            // The first rounds give the compiler its time.
            var rounds = Math.Max(3, 120_000 / count);
            double Time(Action work) => Report.Median(Enumerable.Range(0, rounds).Select(_ => Report.Seconds(work)).ToList().TakeLast(3));
            var check = Time(Check);
            var schedule = Time(() => Schedule((factory, orders), OnePass));
            var before = GC.GetTotalAllocatedBytes(precise: true);
            var runs = Schedule((factory, orders), OnePass).Runs.Count;
            var megabytes = (GC.GetTotalAllocatedBytes(precise: true) - before) >> 20;
            var times = $"{Report.Time(check)} | {Report.Time(schedule)} | {Report.Figure(schedule / check)}";
            report.Row(Header, $"{count:N0} | {runs:N0} | {times} | {megabytes} MB");
        }
    }
}
