using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Engine.Tests.Reference;
using FeasibilityService.Solver.Allocation;

namespace FeasibilityService.Engine.Tests;

/// <summary>Rates by machine on plants with many ties, closed days and exact fits, large enough for long chains of pivots.</summary>
public sealed class DegeneratePlantTests
{
    private const Features Rated = Features.Rates | Features.Dates;

    [Theory]
    [InlineData("1 1 1 1 1 1 1 2", true)]
    [InlineData("1 2 4", true)]
    [InlineData("0.3333333333333333 1 3", true)]
    [InlineData("1 1.0000001 3", false)]
    public void A_full_plant_with_few_distinct_rates_agrees_with_the_plain_LP(string rates, bool glopKnowsTheCost) =>
        Scenario.ForSeeds(10, seed =>
    {
        var scenario = new Scenario(seed, Rated, maxMachines: 12, maxPeriods: 16, Numbers(rates));
        var (plan, orders) = Filled(scenario);
        Assert.Equal(0, PlainLp.Shortfall(scenario, orders), 1e-5);

        foreach (var more in Enumerable.Range(0, 3).Select(_ => scenario.RandomOrders(30)))
        {
            more.ForEach(order => plan.Add(order));
            orders[..(orders.Count / 9)].ForEach(order => plan.Remove(order));
            orders = [.. orders[(orders.Count / 9)..], .. more];

            // A component that happens to have no rates rounds each demand down to a millionth.
            var rounded = plan.Layout.Components.Where(component => !component.IsRated).Sum(component => plan.DemandsOf(component).Length);
            Assert.Equal(PlainLp.Shortfall(scenario, orders), plan.Judge().ShortBy(), 1e-5 + (1e-6 * rounded));
        }

        var options = new AllocationOptions(AsOf: scenario.AsOf, Partial: true);
        var placement = new Allocator().Allocate(scenario.Factory, orders, options, null, default).Placement;
        if (glopKnowsTheCost)
            Assert.Equal(PlainLp.Solve(scenario, orders, options)[2], (double)placement.ObjectiveValue, 0.001);
    });

    /// <summary>GLOP is not reliable here, so the two bounds of the plain LP are checked instead: a placement, and prices.</summary>
    [Fact]
    public void Rates_ten_orders_of_magnitude_apart_give_a_shortfall_that_both_bounds_meet() => Scenario.ForSeeds(60, seed =>
    {
        var scenario = new Scenario(seed, Rated, maxMachines: 8, maxPeriods: 8, Numbers("0.00001 0.003 1 1 70 100000"));
        var (plan, orders) = Filled(scenario);
        var options = new AllocationOptions(Objective.Balance, AsOf: scenario.AsOf);
        Assert.NotNull(new Allocator().Allocate(scenario.Factory, orders, options, null, default).Placement);

        var more = scenario.RandomOrders(20);
        more.ForEach(order => plan.Add(order));
        orders.AddRange(more);
        var (verdict, contract) = (plan.Judge(), new Contract(scenario));
        var placement = new Allocator().Allocate(scenario.Factory, orders, options with { Partial = true }, null, default).Placement;

        var tolerance = 1e-4 + (1e-8 * verdict.ShortBy());
        Assert.Equal(verdict.ShortBy(), (double)placement.Unplaced.Sum(remainder => remainder.Load), tolerance);
        var prices = verdict.Bottlenecks
            .SelectMany(b => b.Prices ?? [.. b.Cells().Select(cell => new CellPrice(cell.Machine, cell.Period, 1))])
            .ToDictionary(price => (price.Machine, price.Period), price => price.Price);

        // Prices are reported to 12 decimals, which a rate of 100,000 makes visible.
        double PriceOf(Job job, (int Machine, int) cell) => contract.Capacity(cell) == 0
            ? job.Standard
            : (prices.GetValueOrDefault(cell) + 1e-12) * job.Choices.Single(choice => choice.Machine == cell.Machine).LoadPerUnit;
        var bound = contract.Jobs(orders).Sum(job => job.Quantity * job.Cells.Select(cell => PriceOf(job, cell)).Append(job.Standard).Min())
            - contract.Cells.Sum(cell => (prices.GetValueOrDefault(cell) + 1e-12) * contract.Capacity(cell));
        Assert.Equal(verdict.ShortBy(), bound, tolerance);
    });

    private static decimal[] Numbers(string text) =>
        [.. text.Split(' ').Select(number => decimal.Parse(number, System.Globalization.CultureInfo.InvariantCulture))];

    /// <summary>Takes orders while they fit, and every so often all that a quote offers, which leaves no room at all.</summary>
    private static (Plan, List<Order>) Filled(Scenario scenario)
    {
        var (plan, orders) = (scenario.PlanOf([]), new List<Order>());
        for (var i = 0; i < 120; i++)
        {
            var order = scenario.RandomOrder();
            var isQuoted = i > 60 && i % 10 == 0;
            order = isQuoted ? order with { Quantity = plan.MaxQuantity(order) ?? 1 } : order;
            if (plan.TryAdd(order))
                orders.Add(order);
            else
                Assert.False(isQuoted);
        }

        return (plan, orders);
    }
}
