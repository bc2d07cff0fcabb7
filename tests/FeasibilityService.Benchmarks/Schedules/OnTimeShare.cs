using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Solver.Schedules;

namespace FeasibilityService.Benchmarks.Schedules;

/// <summary>
/// How far the check's yes can be trusted. More orders are offered than a plant can make, and each is promised if the check accepts it
/// on machines that are slowed to some share of their speed. The promised plan is then scheduled on the real machines.
/// </summary>
internal static class OnTimeShare
{
    private const string Header = "Orders | Promised up to | Plans | `onTime` | `impossible` | `unproven` | Late orders";
    private const int Plans = 10;

    private static readonly ScheduleOptions Options = new() { TimeLimit = TimeSpan.FromSeconds(1) };

    public static void Run(Report report)
    {
        var shop = new OrdinaryPlant(Machines: 18, Days: 60, Products: 200, Load: 1.2) { CentreSize = 3, IsShop = true };
        foreach (var (size, offered) in ((string, int)[])[("large", 80), ("small", 1200)])
        {
            foreach (var fullness in (decimal[])[0.8m, 0.85m, 0.9m, 0.95m, 1])
            {
                var recipes = Enumerable.Range(1, Plans).Select(seed => shop with { Seed = seed, OrderCount = offered });
                var results = recipes.Select(recipe => Schedule(recipe, fullness)).ToList();
                string Share(ScheduleOutcome outcome) => $"{100 * results.Count(result => result.Outcome == outcome) / Plans}%";
                var late = 100.0 * results.Sum(result => result.LateOrderCount) / results.Sum(result => result.Orders.Count);
                var shares = string.Join(" | ", Enum.GetValues<ScheduleOutcome>().Select(Share));
                var orders = results.Average(result => result.Orders.Count);
                report.Row(Header, $"{orders:N0} {size} | {100 * fullness:F0}% | {Plans} | {shares} | {late:F1}%");
            }
        }
    }

    private static ScheduleResult Schedule(OrdinaryPlant recipe, decimal fullness)
    {
        var (plant, offered) = recipe.Build();
        var slowed = new Factory([.. plant.Machines.Select(machine => machine with { Speed = fullness })], plant.Routings, plant.Horizon);
        var plan = new Plan(Layout.Of(slowed));
        Order[] promised = [.. offered.Where(order => plan.TryAdd(order))];
        var result = Scheduler.Schedule(plant.Factory, promised, Options, null, default);
        Report.Require(result.Proof?.Verdict is null, "the check accepts the plans that are scheduled");
        return result;
    }
}
