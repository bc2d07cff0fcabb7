using System.Globalization;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods.Rated;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Engine.Tests.Reference;
using FeasibilityService.Solver.Allocation;

namespace FeasibilityService.Engine.Tests;

public sealed class NumberTests
{
    [Fact]
    public void A_load_equals_the_decimal_product_and_sums_undo_exactly() => Scenario.ForSeeds(2000, seed =>
    {
        var random = new Random(seed);
        decimal Next() => new(random.Next(), random.Next(3) == 0 ? random.Next(100) : 0, 0, false, (byte)random.Next(0, 12));
        var (quantity, rate, other) = (Next(), Next(), ExactLoad.Of(Next()));
        if (quantity * rate > 4e12m)
            quantity = 1;

        var load = ExactLoad.Of(quantity, rate);

        Assert.Equal(Math.Round(quantity * rate, 15), Math.Round(load.Value, 15), 14);
        Assert.Equal((long)Math.Floor(((quantity * rate) + 1e-9m) * 1e6m), load.Floor);
        Assert.Equal(other, other + load - load);
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Many_tiny_orders_cannot_creep_past_capacity(bool overloadedElsewhere)
    {
        Routing[] routings = [new("P", [0]), new("P", [1], LoadPerUnit: 4), new("Q", [2]), new("R", [1, 2]), new("S", [3])];
        var plan = new Plan(Layout.Of(new Factory([new("A", 10), new("B", 10), new("C", 1), new("D", 5)], routings)));
        plan.Add(new Order(null, 1, overloadedElsewhere ? 2 : 0));
        foreach (var (product, most) in new[] { (0, 12.5m), (3, 5m) })
        {
            Assert.True(plan.TryAdd(new Order(null, product, most - 0.001m)));

            var accepted = Enumerable.Range(0, 100_000).Count(_ => plan.TryAdd(new Order(null, product, 0.00000004m))) * 0.00000004m;

            Assert.InRange(accepted, 0.001m, 0.001001m);
        }
    }

    /// <summary>
    /// Capacities are the sums of a placement that uses each order's fastest machine, so the plan fits with nothing to spare.
    /// </summary>
    [Theory]
    [InlineData(1e-3)]
    [InlineData(1)]
    [InlineData(1e5)]
    [InlineData(1e9)]
    public void A_plan_that_fits_exactly_is_feasible_and_can_be_allocated_at_any_scale(double scale) => Scenario.ForSeeds(100, seed =>
    {
        var random = new Random(seed);
        var (capacities, routings, orders) = (new decimal[random.Next(2, 8)], new List<Routing>(), new List<Order>());
        for (var product = 0; product < 12; product++)
        {
            var machines = Enumerable.Range(0, capacities.Length).OrderBy(_ => random.Next()).Take(random.Next(1, 4)).ToArray();
            var rate = (decimal)(random.Next(1, 20) / (double)random.Next(3, 14));
            routings.AddRange(
                machines.Select(
                    (m, i) => new Routing($"P{product}", [m], LoadPerUnit: rate * (1 + (seed % 2 * i / 3m)), Weight: random.Next(3))));
            orders.Add(new Order(null, product, (decimal)(random.NextDouble() * 10 * scale)));
            capacities[machines[0]] += orders[^1].Quantity * rate;
        }

        var factory = new Factory([.. capacities.Select((capacity, i) => new Machine($"M{i}", capacity))], routings);
        var plan = new Plan(Layout.Of(factory));

        Assert.All(orders, order => Assert.True(plan.TryAdd(order)));
        Assert.False(orders.TrueForAll(order => plan.TryAdd(order with { Quantity = 0.0002m + (decimal)(scale * 1e-7) })));
        foreach (var objective in Enum.GetValues<Objective>())
        {
            var placement = new Allocator().Allocate(factory, orders, new AllocationOptions(objective), null, default).Placement;
            Assert.All(placement.Machines, cell => Assert.InRange(cell.Time, 0, (cell.Capacity * (1 + 1e-7m)) + 1e-6m));
        }
    });

    /// <summary>Rates from 0.0001 to 100 and capacities from 0.1 to 100,000, in one component.</summary>
    [Fact]
    public void Wildly_different_rates_are_decided_quoted_and_priced() => Scenario.ForSeeds(150, seed =>
    {
        var random = new Random(seed);
        decimal Spread(int from, int to) => (decimal)Math.Pow(10, from + (random.NextDouble() * (to - from)));
        Machine[] machines = [.. Enumerable.Range(0, 8).Select(i => new Machine($"M{i}", Spread(-1, 5)))];
        var routings = Enumerable.Range(0, 15).SelectMany(product => Enumerable.Range(0, 8).OrderBy(_ => random.Next()).Take(3)
            .Select(machine => new Routing($"P{product}", [machine], LoadPerUnit: Spread(-4, 2))));
        var factory = new Factory(machines, [.. routings]);
        var (plan, orders) = (new Plan(Layout.Of(factory)), new List<Order>());
        for (var step = 0; step < 40; step++)
        {
            var product = random.Next(15);
            var most = plan.MaxQuantity(new Order(null, product, 0)).Value;
            orders.Add(new Order(null, product, step % 4 == 3 ? most : most * random.Next(100) / 100));
            Assert.True(plan.TryAdd(orders[^1]));
            AssertPlacementProvesTheYes(plan);
            if (random.Next(3) == 0)
            {
                plan.Remove(orders[0]);
                orders.RemoveAt(0);
            }
        }

        Assert.NotNull(new Allocator().Allocate(factory, orders, new AllocationOptions(), null, default).Placement);
        plan.Add(new Order(null, 0, (plan.MaxQuantity(new Order(null, 0, 0)).Value * 1.01m) + 100_000));
        Assert.True(plan.Judge().Shortfall > 0);
    });

    [Theory]
    [InlineData("4", true)]
    [InlineData("4.0009", false)]
    public void A_fast_machine_that_is_down_does_not_hide_an_overload_of_the_slow_one(string quantity, bool fits)
    {
        var factory = new Factory([new("A", 0), new("B", 8)], [new("P", [0], LoadPerUnit: 0.001m), new("P", [1], LoadPerUnit: 2)]);

        Assert.Equal(fits, new Plan(Layout.Of(factory)).TryAdd(new Order(null, 0, decimal.Parse(quantity, CultureInfo.InvariantCulture))));
    }

    [Fact]
    public void A_quote_with_rates_can_be_allocated()
    {
        const decimal Seventh = 0.14285714285714285m;
        Routing[] routings = [new("P", [1], "x", 0.013m), new("P", [0], "x", Seventh, Weight: 1), new("P", [1], "y")];
        var factory = new Factory([new("A", Seventh), new("B", 408)], routings);

        var most = new Plan(Layout.Of(factory)).MaxQuantity(new Order(null, 0, 0)).Value;

        Assert.Equal(402.776900m, most);
        Assert.NotNull(new Allocator().Allocate(factory, [new Order(null, 0, most)], new AllocationOptions(), null, default).Placement);
    }

    [Fact]
    public void A_huge_overload_beside_small_capacities_is_priced_and_partly_allocated()
    {
        var factory = new Factory([new("A", 1), new("B", 1)], [new("P", [1]), new("P", [0], LoadPerUnit: 0.5m, Weight: 1), new("Q", [1])]);

        var result = new Allocator()
            .Allocate(factory, [new(null, 0, 7), new(null, 1, 1e9m)], new AllocationOptions(Partial: true), null, default);

        Assert.Equal(1_000_000_001_500_000, result.Verdict.Shortfall);
        Assert.All(result.Placement.Machines, machine => Assert.Equal(1, machine.Time, 6));
    }

    private static void AssertPlacementProvesTheYes(Plan plan)
    {
        foreach (var component in plan.Layout.Components)
        {
            var (ledger, used) = (plan.LedgerOf(component.Number), new double[component.Machines.Length]);
            var program = ((RatedMethod)ledger.Method).Program;
            program.Solve(default);
            var shares = program.Place().ToLookup(share => share.Demand);
            foreach (var (number, demand) in ledger.Demands.All.ToArray().Index())
            {
                Assert.Equal(demand.Load.Fine, shares[number].Sum(share => share.Load), 1e-3 + (1e-11 * demand.Load.Fine));
                foreach (var share in shares[number])
                    used[demand.Set.Machines[share.Option]] += share.Load * demand.Set.Ratio(share.Option);
            }

            Assert.All(
                used.Index(), cell => Assert.InRange(cell.Item / 1e6, 0, ((double)component.Capacity(cell.Index) * (1 + 1e-9)) + 1e-9));
        }
    }
}
