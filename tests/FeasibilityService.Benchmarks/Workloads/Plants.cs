using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Benchmarks.Workloads;

/// <summary>A generated factory. <paramref name="LongestWindow"/> is in periods.</summary>
internal sealed record Plant(Machine[] Machines, Routing[] Routings, Horizon? Horizon = null, int LongestWindow = 1)
{
    public static readonly DateOnly Start = new(2027, 1, 4);

    public Factory Factory { get; } = new(Machines, Routings, Horizon);

    public double Capacity => Machines.Sum(machine => (double)machine.Capacity) * Factory.Periods;

    public Plant Over(int days, int longestWindow) => new(Machines, Routings, new Horizon(Start, Bucket.Day, days), longestWindow);

    public Plant WithCapacity(double total) => new(
        [.. Machines.Select(machine => machine with { Capacity = Math.Round(machine.Capacity * (decimal)(total / Capacity), 1) })],
        Routings,
        Horizon,
        LongestWindow);

    /// <summary>Machines that are in the same sets become one, as an expert would model them. For a plant without rates.</summary>
    public Plant WithMachinesMerged()
    {
        var groups = Enumerable.Range(0, Machines.Length)
            .GroupBy(machine => string.Concat(Routings.Select(routing => routing.Machines.Contains(machine) ? '1' : '0')))
            .ToList();
        int GroupOf(int machine) => groups.FindIndex(group => group.Contains(machine));
        return new Plant(
            [.. groups.Select(group => Machines[group.First()] with { Capacity = group.Sum(machine => Machines[machine].Capacity) })],
            [.. Routings.Select(r => r with { Machines = [.. r.Machines.Select(GroupOf).Distinct()] })],
            Horizon,
            LongestWindow);
    }

    /// <summary>1 to 20 units of any product, in a window of any length up to the longest.</summary>
    public Order RandomOrder(Random random, string? id = null)
    {
        var order = new Order(id, random.Next(Factory.Products.Count), random.Next(1, 21));
        if (Horizon is null)
            return order;

        var length = random.Next(LongestWindow);
        var from = random.Next(-length, Horizon.Periods);
        return order with { Release = Start.AddDays(Math.Max(0, from)), Due = Start.AddDays(Math.Min(Horizon.Periods - 1, from + length)) };
    }

    public Order[] RandomOrders(int count, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(i => RandomOrder(random, $"SO-{i:D7}"))];
    }

    /// <summary>The same plant with its capacity scaled, so that the orders' standard load is this share of it.</summary>
    public Plant LoadedTo(double share, IEnumerable<Order> orders) =>
        WithCapacity(orders.Sum(order => Layout.Of(Factory).RoughLoad(order)) / share);
}

/// <summary>The factories that the benchmarks use. All are seeded, and a unit takes 1 unless rates are asked for.</summary>
internal static class Plants
{
    /// <summary>
    /// 136 machines, 30 basic power unions and 40 in all. Those are the counts of one machine type at one site in the paper's section 4.1;
    /// the shape is invented.
    /// </summary>
    public static Plant NestedSets(int products = 30)
    {
        (int From, int Count)[] pattern = [(0, 12), (8, 12), (16, 11), (0, 27), (0, 4), (22, 5)];
        var sets = Enumerable.Range(0, 5).SelectMany(shop => pattern.Select(set => Enumerable.Range((27 * shop) + set.From, set.Count)));
        var plant = Of(136, [.. sets.SkipLast(1), Enumerable.Range(0, 136)], products);
        Report.Require(
            Layout.Of(plant.Factory).Components is [{ Basics.Length: 30, Unions.Count: 40 }], "the nested sets have the wrong counts");
        return plant;
    }

    public static Plant SharedMachine(int own) => Of(own + 1, [.. Enumerable.Range(1, own).Select(machine => new[] { 0, machine })]);

    public static Plant Chain(int links) =>
        Of(links + 1, [.. Enumerable.Range(0, links).Select(machine => new[] { machine, machine + 1 })]);

    /// <summary>Each set is 2 to 5 machines, drawn from all.</summary>
    public static Plant RandomSets(int machines, int sets, int? products = null)
    {
        var random = new Random(2);
        return Of(machines, [.. Enumerable.Range(0, sets).Select(_ => Draw(random, machines, random.Next(2, 6)))], products);
    }

    /// <summary>Each product's machines take from 1 to 2 per unit, to two decimals.</summary>
    public static Plant WithRates(this Plant plant, int seed = 3)
    {
        var random = new Random(seed);
        return plant.PerMachine(routing => routing with { LoadPerUnit = random.Next(100, 201) / 100m });
    }

    /// <summary>Each machine has a cost from 0 to 9 per unit, whatever the product.</summary>
    public static Plant WithWeights(this Plant plant) =>
        plant.PerMachine(routing => routing with { Weight = routing.Machines[0] * 7 % 10 });

    public static int[] Draw(Random random, int from, int count)
    {
        var drawn = new HashSet<int>();
        while (drawn.Count < count)
            drawn.Add(random.Next(from));
        return [.. drawn];
    }

    public static Plant Of(int machines, IEnumerable<int>[] sets, int? products = null)
    {
        var random = new Random(1);
        return new Plant(
            [.. Enumerable.Range(0, machines).Select(i => new Machine($"M{i}", random.Next(80, 161)))],
            [.. Enumerable.Range(0, products ?? sets.Length).Select(i => new Routing($"P{i}", [.. sets[i % sets.Length]]))]);
    }

    private static Plant PerMachine(this Plant plant, Func<Routing, Routing> change) => new(
        plant.Machines,
        [.. plant.Routings.SelectMany(routing => routing.Machines.Select(machine => change(routing with { Machines = [machine] })))],
        plant.Horizon,
        plant.LongestWindow);
}
