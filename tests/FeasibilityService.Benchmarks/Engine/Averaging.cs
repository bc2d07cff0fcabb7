using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Benchmarks.Engine;

/// <summary>How often the paper's averaged rates give a wrong answer.</summary>
internal static class Averaging
{
    public static void Run(Report report)
    {
        foreach (var spread in new[] { 0.05, 0.25 })
            Measure(report, spread);
    }

    private static string Share((int Wrong, int Of) count) => $"{count.Wrong:N0} of {count.Of:N0} ({100.0 * count.Wrong / count.Of:F1}%)";

    /// <summary>Random plans, each scaled to a random point within the spread around the most that truly fits.</summary>
    private static void Measure(Report report, double spread)
    {
        var random = new Random(5);
        var verdicts = new List<(bool Exact, bool Averaged)>();
        for (var seed = 0; seed < 2000; seed++)
        {
            var machines = random.Next(2, 8);
            var sets = Enumerable.Range(0, random.Next(3, 31))
                .Select(_ => Plants.Draw(random, machines, random.Next(1, Math.Min(3, machines) + 1)));
            var plant = Plants.Of(machines, [.. sets]).WithRates(seed);
            var orders = plant.RandomOrders(20, seed);
            bool Fits(double scale, bool average)
            {
                var plan = new Plan(Layout.Of(plant.Factory, averageRates: average));
                return orders.All(order => plan.TryAdd(order with { Quantity = order.Quantity * (decimal)scale }));
            }

            var (full, tooMuch) = (0.0, 100.0);
            while (tooMuch - full > 1e-5)
            {
                (full, tooMuch) = Fits((full + tooMuch) / 2, average: false)
                    ? ((full + tooMuch) / 2, tooMuch)
                    : (full, (full + tooMuch) / 2);
            }

            var scale = full * (1 + (spread * ((2 * random.NextDouble()) - 1)));
            verdicts.Add((Fits(scale, average: false), Fits(scale, average: true)));
        }

        report.Row(
            "Plans within this of full load | Plans that fit, called infeasible by averaging | Plans that do not, called feasible",
            $"±{spread:P0} | {Share((verdicts.Count(v => v is (true, false)), verdicts.Count(v => v.Exact)))} | "
            + $"{Share((verdicts.Count(v => v is (false, true)), verdicts.Count(v => !v.Exact)))}");
    }
}
