using FeasibilityService.Core.Model;

namespace FeasibilityService.Benchmarks.Workloads;

/// <summary>
/// A seeded plant shaped like an ERP export: work centres of 16-hour machines on five days a week, products with 3 to 6 operations on 1 to
/// 4 machines each, weights that prefer the first of those, and orders with a due date. <paramref name="Load"/> is the share of its hours
/// that each centre would need at mean rates.
/// </summary>
internal sealed record OrdinaryPlant(int Machines = 60, int Days = 180, int Products = 2000, int OrderCount = 10_000, double Load = 0.8)
{
    private const int HoursADay = 16;

    // A sixth of the time of a usual order, which has about a hundred pieces.
    private const int PiecesPerSetup = 20;

    public int Seed { get; init; } = 1;

    public int CentreSize { get; init; } = 6;

    /// <summary>Whether a machine's time is within ±25% of the operation's mean, and not equal to it.</summary>
    public bool HasRates { get; init; } = true;

    /// <summary>Whether operations are steps that are not split and have a setup.</summary>
    public bool IsShop { get; init; }

    /// <summary>Whether each order also has a release date, for a window of 5 to 14 days.</summary>
    public bool HasReleases { get; init; }

    public (Plant Plant, Order[] Orders) Build()
    {
        var random = new Random(Seed);
        var centres = Enumerable.Range(0, Machines).Chunk(CentreSize).ToArray();
        var routes = Enumerable.Range(0, Products).Select(_ => RandomRoute(random, centres)).ToArray();
        var workdays = Enumerable.Range(0, Days).Where(day => day % 7 < 5).ToArray();
        var orders = Enumerable.Range(0, OrderCount).Select(number => RandomOrder(random, number, workdays)).ToArray();

        var setupPieces = IsShop ? PiecesPerSetup : 0;
        var needed = new double[centres.Length];
        foreach (var order in orders)
        {
            foreach (var step in routes[order.Product])
                needed[step.Centre] += ((double)order.Quantity + setupPieces) * step.Time;
        }

        var routings = new List<Routing>();
        foreach (var (product, route) in routes.Index())
        {
            foreach (var (position, step) in route.Index())
            {
                var time = step.Time * Load * HoursADay * workdays.Length * centres[step.Centre].Length / Math.Max(needed[step.Centre], 1);
                var number = 10 * (position + 1);
                routings.AddRange(step.Machines.Select((machine, rank) => new Routing(
                    $"P{product}",
                    [machine],
                    $"{number}",
                    ThreeDigits(time * (HasRates ? 0.75 + (random.NextDouble() / 2) : 1)),
                    Weight: rank,
                    Setup: Math.Round((decimal)(setupPieces * time), 2),
                    Rules: IsShop ? new OperationRules(Step: number, Split: false) : null)));
            }
        }

        var week = Enum.GetValues<DayOfWeek>().Where(day => day is not (DayOfWeek.Saturday or DayOfWeek.Sunday)).ToHashSet();
        Machine[] machines = [.. Enumerable.Range(0, Machines).Select(i => new Machine($"M{i}", HoursADay, Type: $"WC{i / CentreSize}"))];
        return (new Plant(machines, [.. routings], new Horizon(Plant.Start, Bucket.Day, Days, week)), orders);
    }

    private static decimal ThreeDigits(double value) => Math.Round((decimal)value, Math.Max(0, 2 - (int)Math.Floor(Math.Log10(value))));

    private static (int Centre, int[] Machines, double Time)[] RandomRoute(Random random, int[][] centres) =>
    [
        .. from centre in Plants.Draw(random, centres.Length, Math.Min(centres.Length, random.Next(3, 7))).Order()
           let able = Plants.Draw(random, centres[centre].Length, random.Next(1, Math.Min(4, centres[centre].Length) + 1))
           select (centre, Array.ConvertAll(able, i => centres[centre][i]), 0.2 + (0.8 * random.NextDouble())),
    ];

    private Order RandomOrder(Random random, int number, int[] workdays)
    {
        var due = Plant.Start.AddDays(workdays[random.Next(4, workdays.Length)]);
        var order = new Order($"SO-{number}", random.Next(Products), 5 * random.Next(1, 41), Due: due);
        return HasReleases ? order with { Release = due.AddDays(-random.Next(4, 14)) } : order;
    }
}
