using System.Globalization;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Benchmarks.Schedules;

/// <summary>One machine that can do a step, and the time that it takes there.</summary>
internal readonly record struct Way(int Machine, int Time);

/// <summary>
/// A flexible job shop: each job is a chain of steps, and each step runs in one piece in one of its ways. With
/// <paramref name="DueDays"/>, times are minutes, and machines work one shift from Monday, day 0, to Friday.
/// </summary>
internal sealed record JobShop(string Name, int MachineCount, Way[][][] Jobs, int[]? DueDays = null)
{
    private const int Shift = 480;

    private static readonly DateOnly Monday = new(2027, 3, 1);

    public int StepCount => Jobs.Sum(job => job.Length);

    /// <summary>
    /// The usual format: a line with the numbers of jobs and machines, then for each job its number of steps and, for each step, its
    /// number of ways and their machine and time. Machines count from 0 or from 1.
    /// </summary>
    public static JobShop Read(string path)
    {
        string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var lines = File.ReadAllLines(path).Where(line => !string.IsNullOrWhiteSpace(line)).ToList();
        var numbers = new Queue<int>(lines.Skip(1).SelectMany(Words).Select(word => int.Parse(word, CultureInfo.InvariantCulture)));
        T[] Repeat<T>(int count, Func<T> read) => [.. Enumerable.Range(0, count).Select(_ => read())];
        Way[] Step() => Repeat(numbers.Dequeue(), () => new Way(numbers.Dequeue(), numbers.Dequeue()));
        var jobs = Repeat(int.Parse(Words(lines[0])[0], CultureInfo.InvariantCulture), () => Repeat(numbers.Dequeue(), Step));
        var machineCount = 1 + jobs.SelectMany(job => job).SelectMany(step => step).Max(way => way.Machine);
        return new JobShop(Path.GetFileNameWithoutExtension(path), machineCount, jobs);
    }

    /// <summary>Each step has up to <paramref name="maxWays"/> random machines, whose times differ by up to a half.</summary>
    public static JobShop Generate(int seed, int jobs, int steps, int machines, int maxWays)
    {
        var random = new Random(seed);
        Way[] Step() => Ways(random, Enumerable.Range(0, machines), random.Next(1, maxWays + 1), random.Next(5, 100), spread: 0.2);
        Way[][][] chains = [.. Enumerable.Range(0, jobs).Select(_ => Enumerable.Range(0, steps).Select(_ => Step()).ToArray())];
        return new JobShop($"{jobs} jobs, {machines} machines, up to {maxWays} a step", machines, chains);
    }

    /// <summary>
    /// Orders that pass three to six centres of three machines. Each is due the day after it ends in a hidden schedule, in which no
    /// machine idles while work waits for it, and orders have a random rank.
    /// </summary>
    public static JobShop WithHiddenSchedule(int seed, int orders, int centres, int meanTime = 150, double spread = 0.25)
    {
        var random = new Random(seed);
        Way[] Step(int centre) =>
            Ways(random, Enumerable.Range(3 * centre, 3), random.Next(1, 4), random.Next(meanTime / 5, 9 * meanTime / 5), spread);
        Way[][] Job() => [.. Enumerable.Range(0, centres).OrderBy(_ => random.Next()).Take(random.Next(3, 7)).Select(Step)];
        Way[][][] jobs = [.. Enumerable.Range(0, orders).Select(_ => Job())];
        var shop = new JobShop($"{orders:N0} orders, {3 * centres} machines", 3 * centres, jobs);
        var lastWorkdays = shop.Simulate().Select(end => (end - 1) / Shift);
        return shop with { DueDays = [.. lastWorkdays.Select(workday => (workday / 5 * 7) + (workday % 5) + 1)] };
    }

    /// <summary>The working minutes from the beginning to the end of a day.</summary>
    public static int MinutesThrough(int day) => Shift * ((day / 7 * 5) + Math.Min(5, (day % 7) + 1));

    public (Factory Factory, Order[] Orders) ToPlan()
    {
        var capacity = DueDays is null ? Jobs.Sum(job => job.Sum(step => step.Max(way => way.Time))) : Shift;
        Machine[] machines = [.. Enumerable.Range(0, MachineCount).Select(machine => new Machine($"M{machine}", capacity))];
        var routings =
            from job in Jobs.Index()
            from step in job.Item.Index()
            from way in step.Item
            let rules = new OperationRules(step.Index, Split: false)
            select new Routing($"P{job.Index}", [way.Machine], $"{step.Index}", way.Time, Rules: rules);
        var workdays = Enum.GetValues<DayOfWeek>().Except([DayOfWeek.Saturday, DayOfWeek.Sunday]).ToHashSet();
        var horizon = DueDays is null ? null : new Horizon(Monday, Bucket.Day, 2 * DueDays.Max(), workdays);
        var orders = Jobs.Select((_, job) => new Order(null, job, 1, Due: DueDays is null ? null : Monday.AddDays(DueDays[job])));
        return (new Factory(machines, [.. routings], horizon), [.. orders]);
    }

    private static Way[] Ways(Random random, IEnumerable<int> machines, int count, int time, double spread) =>
    [
        .. machines
            .OrderBy(_ => random.Next())
            .Take(count)
            .Select(machine => new Way(machine, (int)Math.Round(time * (1 + (spread * ((2 * random.NextDouble()) - 1)))))),
    ];

    /// <summary>When each job ends if, at every moment, the waiting jobs in turn take their quickest machine that is free.</summary>
    private int[] Simulate()
    {
        var readyAt = new int[Jobs.Length];
        var done = new int[Jobs.Length];
        var freeAt = new int[MachineCount];
        var open = Enumerable.Range(0, Jobs.Length).ToList();
        for (var now = 0; open.Count > 0; now = freeAt.Where(time => time > now).Min())
        {
            foreach (var job in open)
            {
                Way? best = null;
                foreach (var way in readyAt[job] <= now ? Jobs[job][done[job]] : [])
                {
                    if (freeAt[way.Machine] <= now && way.Time < (best?.Time ?? int.MaxValue))
                        best = way;
                }

                if (best is not { } chosen)
                    continue;
                readyAt[job] = now + chosen.Time;
                freeAt[chosen.Machine] = readyAt[job];
                done[job]++;
            }

            open.RemoveAll(job => done[job] == Jobs[job].Length);
        }

        return readyAt;
    }
}
