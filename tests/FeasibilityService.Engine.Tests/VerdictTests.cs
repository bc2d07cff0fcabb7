using System.Numerics;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods.Flow;
using FeasibilityService.Core.Methods.Rated;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Engine.Tests.Reference;

namespace FeasibilityService.Engine.Tests;

public sealed class VerdictTests
{
    [Theory]
    [MemberData(nameof(Scenario.EveryMix), MemberType = typeof(Scenario))]
    public void Verdict_and_shortfall_equal_the_plain_LP(Features features)
    {
        var answers = new HashSet<bool>();
        Scenario.ForSeeds(250, seed =>
        {
            var scenario = new Scenario(seed, features, maxMachines: seed % 5 == 0 ? 14 : 6);
            var orders = scenario.RandomOrders(2 * scenario.Machines.Count);

            var verdict = scenario.PlanOf(orders).Judge(explain: true, () => scenario.PlanOf(orders, useReserve: true));

            var shortfall = PlainLp.Shortfall(scenario, orders);
            Assert.Equal(shortfall, verdict.ShortBy(), 1e-5);
            Assert.Equal(PlainLp.Fits(scenario, orders), verdict.Feasible);
            Assert.Equal(
                new Contract(scenario)
                    .Late(orders).Select(late => late.Earliest).Order(), verdict.LateOrders.Select(late => late.EarliestPeriod));
            var asksAboutReserve = !verdict.Feasible && !scenario.UseReserve && scenario.Factory.HasReserve;
            Assert.Equal(asksAboutReserve ? PlainLp.Fits(scenario, orders, useReserve: true) : null, verdict.FeasibleWithReserve);
            answers.Add(verdict.Feasible);
        });
        Assert.Equal(2, answers.Count);
    }

    [Theory]
    [InlineData(Features.Plain, 9, 1)]
    [InlineData(Features.Dates | Features.Reserve, 3, 4)]
    public void Bottlenecks_are_the_connected_parts_of_the_smallest_most_overloaded_set(Features features, int machines, int periods) =>
        Scenario.ForSeeds(500, seed =>
        {
            var scenario = new Scenario(seed, features, machines, periods);
            var orders = scenario.RandomOrders(10);

            var found = scenario.PlanOf(orders).Judge().Bottlenecks.Select(b =>
                Describe(b.Cells(), b.Load / 1e6, b.Capacity / 1e6, b.Products.Select(product => scenario.Factory.Products[product])));

            Assert.Equal(ByBruteForce(scenario, orders), found);
        });

    [Theory]
    [InlineData(Features.Plain)]
    [InlineData(Features.Dates)]
    [InlineData(Features.Shop)]
    [InlineData(Features.Dates | Features.Shop)]
    public void Power_unions_paths_push_relabel_and_prices_give_one_answer_at_every_step(Features features) =>
        Scenario.ForSeeds(200, seed =>
    {
        var scenario = new Scenario(seed, features, maxMachines: 8, maxPeriods: seed % 10 == 0 ? 80 : 8);
        Plan[] plans = [.. Enumerable.Range(0, 4).Select(_ => scenario.PlanOf([]))];
        foreach (var component in plans[0].Layout.Components)
        {
            Ledger[] ledgers = [.. plans.Select(plan => plan.LedgerOf(component.Number))];
            var above = component.Cells.Periods == 1 ? component.Unions.FindAbove(component.Basics.Length, int.MaxValue) : null;
            if (above is not null)
                ledgers[0].Use(new UnionSlacks(component, ledgers[0].Demands, above));
            ledgers[1].Use(new FlowMethod(component, ledgers[1].Demands));
            ledgers[2].Use(new FlowMethod(component, ledgers[2].Demands, patience: 0));
            ledgers[3].Use(new RatedMethod(component, ledgers[3].Demands));
        }

        var orders = new List<Order>();
        for (var step = 0; step < 60; step++)
        {
            var order = scenario.RandomOrder();
            order = order with { Quantity = order.Quantity * (1 + (scenario.Factory.Periods / 4)) };
            if (orders.Count > 0 && scenario.Chance(3))
            {
                order = orders[scenario.Random.Next(orders.Count)];
                orders.Remove(order);
                Array.ForEach(plans, plan => plan.Remove(order));
            }
            else if (scenario.Chance(15))
            {
                orders.Add(order);
                Array.ForEach(plans, plan => plan.Add(order));
            }
            else if (Assert.Single(plans.Select(plan => plan.TryAdd(order)).Distinct()))
            {
                orders.Add(order);
            }

            if (scenario.Chance(2))
                Assert.All(plans, plan => Assert.Equal(scenario.PlanOf(orders).Judge().Describe(), plan.Judge().Describe()));
        }

        Assert.Equal(PlainLp.Shortfall(scenario, orders), plans[0].Judge().ShortBy(), 1e-6);
    });

    [Fact]
    public void Prices_prove_the_shortfall_and_weigh_load_and_capacity() => Scenario.ForSeeds(300, seed =>
    {
        var scenario = new Scenario(seed, Features.All);
        var (contract, orders) = (new Contract(scenario), scenario.RandomOrders(14));

        foreach (var bottleneck in scenario.PlanOf(orders).Judge().Bottlenecks.Where(b => b.Prices is not null))
        {
            var prices = bottleneck.Prices.ToDictionary(price => (price.Machine, price.Period), price => price.Price);
            double Worth(Job job) => job.Choices
                .SelectMany(
                    c => Enumerable.Range(job.From, job.To - job.From + 1)
                        .Select(p => prices.GetValueOrDefault((c.Machine, p)) * c.LoadPerUnit))
                .Append(job.Standard)
                .Min();
            Assert.Equal(prices.Sum(price => price.Value * contract.Capacity(price.Key)), bottleneck.Capacity / 1e6, 1e-5);
            Assert.Equal(
                contract.Jobs(orders).Where(job => job.Choices.Length > 0).Sum(job => job.Quantity * Worth(job)),
                bottleneck.Load / 1e6,
                1e-5);
        }
    });

    [Fact]
    public void The_price_of_a_machine_that_is_down_is_what_an_hour_of_it_would_place()
    {
        var factory = new Factory([new("A", 10), new("B", 0)], [new("P", [0]), new("P", [1], LoadPerUnit: 4)]);
        var plan = new Plan(Layout.Of(factory));
        plan.Add(new Order(null, 0, 12));

        Assert.Equal([1, 0.25], Assert.Single(plan.Judge().Bottlenecks).Prices.Select(price => price.Price));
    }

    [Fact]
    public void A_bottleneck_names_the_hundred_products_with_most_load()
    {
        var factory = new Factory([new("A", 1)], [.. Enumerable.Range(0, 150).Select(i => new Routing($"P{i}", [0]))]);
        var plan = new Plan(Layout.Of(factory));
        for (var product = 0; product < 150; product++)
            plan.Add(new Order(null, product, product));

        Assert.Equal(Enumerable.Range(50, 100).Reverse(), Assert.Single(plan.Judge().Bottlenecks).Products);
    }

    [Fact]
    public void The_products_of_a_bottleneck_are_right_after_very_many_changes()
    {
        var scenario = new Scenario(seed: 3, Features.Dates, maxPeriods: 30);
        var orders = Enumerable.Range(0, 30_000).Select(_ => scenario.RandomOrder()).ToList();
        var plan = scenario.PlanOf(orders);

        orders[300..].ForEach(order => plan.Remove(order));

        Assert.NotEmpty(plan.Judge().Bottlenecks);
        Assert.Equal(scenario.PlanOf(orders[..300]).Judge().Describe(), plan.Judge().Describe());
    }

    private static string Describe(IEnumerable<(int, int)> cells, double load, double capacity, IEnumerable<string> products) =>
        $"{string.Join(' ', cells)}: {load:F6} / {capacity:F6} for {string.Join(' ', products)}";

    /// <summary>Tries every set of cells.</summary>
    private static IEnumerable<string> ByBruteForce(Scenario scenario, List<Order> orders)
    {
        var contract = new Contract(scenario);
        var cells = contract.Cells.ToList();
        var capacities = cells.ConvertAll(contract.Capacity);
        var jobs = contract.Jobs(orders)
            .Select(job => (job.Product, Load: job.Quantity * job.Standard, Cells: job.Cells.Sum(cell => 1 << cells.IndexOf(cell))))
            .Where(job => job.Load > 0)
            .ToList();
        double Capacity(int set) => capacities.Where((_, i) => (set >> i & 1) == 1).Sum();

        var worst = Enumerable.Range(0, 1 << cells.Count)
            .MinBy(
                set =>
                    (Capacity(set) - jobs.Where(job => (job.Cells & ~set) == 0).Sum(job => job.Load), BitOperations.PopCount((uint)set)));
        var confined = jobs.FindAll(job => (job.Cells & ~worst) == 0);
        int PartOf(int start) => confined.Aggregate(
            start, (part, _) => confined.Where(job => (job.Cells & part) != 0).Aggregate(part, (p, job) => p | job.Cells));

        return confined.GroupBy(job => PartOf(job.Cells))
            .OrderBy(part => (Capacity(part.Key) - part.Sum(job => job.Load), BitOperations.TrailingZeroCount(part.Key)))
            .Select(part => Describe(
                cells.Where((_, i) => (part.Key >> i & 1) == 1),
                part.Sum(job => job.Load),
                Capacity(part.Key),
                part.GroupBy(job => job.Product)
                    .OrderBy(p => (-p.Sum(job => job.Load), scenario.Factory.Products.ToList().IndexOf(p.Key)))
                    .Select(p => p.Key)));
    }
}
