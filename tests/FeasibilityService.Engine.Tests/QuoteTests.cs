using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Engine.Tests.Reference;

namespace FeasibilityService.Engine.Tests;

public sealed class QuoteTests
{
    [Theory]
    [MemberData(nameof(Scenario.EveryMix), MemberType = typeof(Scenario))]
    public void The_most_that_fits_is_accepted_and_a_little_more_is_refused(Features features) => Scenario.ForSeeds(150, seed =>
    {
        var scenario = new Scenario(seed, features);
        var (orders, asked) = (scenario.RandomOrders(6), scenario.RandomOrder());
        var plan = scenario.PlanOf(orders);
        var (line, before) = (plan.LineOf(asked), plan.Judge().Describe());

        var most = plan.MaxQuantity(line.Product, line.Window);

        Assert.Equal(before, plan.Judge().Describe());
        Assert.Equal(new Contract(scenario).Jobs([asked]).TrueForAll(job => job.Standard == 0), most is null);
        if (most is null)
            return;
        Assert.Equal(Math.Round(most.Value, 6), most);
        Assert.False(Raises(scenario, orders, asked with { Quantity = most.Value }));
        Assert.True(Raises(scenario, orders, asked with { Quantity = most.Value + 0.0001m }));
        Assert.False(plan.TryAdd(line with { Quantity = most.Value + 0.0001m }));
        Assert.True(plan.TryAdd(line with { Quantity = most.Value }));
    });

    [Theory]
    [InlineData(Features.Dates)]
    [InlineData(Features.All)]
    public void The_earliest_period_fits_and_the_one_before_does_not(Features features) => Scenario.ForSeeds(200, seed =>
    {
        var scenario = new Scenario(seed, features, mostPeriods: 12);
        var (orders, asked) = (scenario.RandomOrders(10), scenario.RandomOrder());
        var plan = scenario.PlanOf(orders);
        var line = plan.LineOf(asked);

        var earliest = plan.EarliestPeriod(line);

        bool FitsBy(int period) => !Raises(scenario, orders, asked with { Due = scenario.Horizon.LastDay(period) });
        Assert.True(earliest is null || FitsBy(earliest.Value));
        Assert.True(earliest == line.Window.From || !FitsBy((earliest ?? scenario.Horizon.Periods) - 1));
    });

    [Theory]
    [InlineData("8", "1", "0.1666666666666667", "1", "47")]
    [InlineData("8", "0.3333333333333333", "1", "0", "2.666666")]
    [InlineData("1000", "1", "0.0000004", "0", "2500000000")]
    [InlineData("4000000000000", "1", "3", "1", "1333333333332.333333")]
    [InlineData("1000", "1", "0.00000000000000000001", "0", "1000000000000000")]
    public void A_quote_comes_from_unrounded_numbers(string capacity, string speed, string loadPerUnit, string ordered, string expected)
    {
        static decimal Number(string text) => decimal.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
        var factory = new Factory([new("A", Number(capacity), Number(speed))], [new("P", [0], LoadPerUnit: Number(loadPerUnit))]);
        var plan = new Plan(factory.Layout());
        plan.Add(new Line(0, Number(ordered)));

        Assert.Equal(Number(expected), plan.MaxQuantity(0, default));
        Assert.True(plan.TryAdd(new Line(0, Number(expected))));
    }

    private static bool Raises(Scenario scenario, List<Order> orders, Order more) =>
        PlainLp.Shortfall(scenario, [.. orders, more]) > PlainLp.Shortfall(scenario, orders) + 1e-7;
}
