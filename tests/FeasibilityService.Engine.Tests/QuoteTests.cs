using FeasibilityService.Core.Layouts;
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
        asked = asked with { Operations = null };
        var before = plan.Judge().Describe();

        var most = plan.MaxQuantity(asked);

        Assert.Equal(before, plan.Judge().Describe());
        var isTimeless = new Contract(scenario).WorkLeft(asked with { Quantity = 1 }).TrueForAll(work => work.Measured[0].LoadPerUnit == 0);
        Assert.Equal(isTimeless && !Raises(scenario, orders, asked with { Quantity = 1 }), most is null);
        if (most is null)
            return;
        var more = asked with { Quantity = (most.Value * (scenario.Factory.HasLeadTime(asked.Product) ? 1.0001m : 1)) + 0.0001m };
        Assert.Equal(Math.Round(most.Value, 6), most);

        // Times within a millionth are equal, and right at that edge the two clocks may differ.
        var margin = scenario.Factory.HasLeadTime(asked.Product) ? Math.Min(most.Value, 0.0002m) : 0;
        Assert.False(Raises(scenario, orders, asked with { Quantity = most.Value - margin }));
        Assert.True(Raises(scenario, orders, more));
        Assert.False(plan.TryAdd(more));
        Assert.True(plan.TryAdd(asked with { Quantity = most.Value }));
    });

    [Theory]
    [InlineData(Features.Dates)]
    [InlineData(Features.Dates | Features.Shop)]
    [InlineData(Features.Dates | Features.Rates)]
    [InlineData(Features.All)]
    public void The_earliest_period_fits_and_the_one_before_does_not(Features features) => Scenario.ForSeeds(200, seed =>
    {
        var scenario = new Scenario(seed, features, maxPeriods: 12);
        var (orders, asked) = (scenario.RandomOrders(10), scenario.RandomOrder());
        var plan = scenario.PlanOf(orders);
        Order[] lines = [asked, scenario.RandomOrder() with { Release = asked.Release, Due = asked.Due }];
        lines = lines[..scenario.Random.Next(1, 3)];

        var quote = plan.Quote(lines, QuoteParts.Fit);

        bool FitsBy(int period) =>
            !Raises(scenario, orders, [.. lines.Select(line => line with { Due = scenario.Horizon.LastDay(period) })]);
        var (earliest, contract) = (quote.EarliestPeriod, new Contract(scenario));
        Assert.True(earliest is null || FitsBy(earliest.Value));
        Assert.True(earliest == contract.Window(asked).From || !FitsBy((earliest ?? scenario.Horizon.Periods) - 1));
        var isPast = asked.Due < scenario.Horizon.FirstDay(contract.First);
        Assert.Equal(!isPast && !Raises(scenario, orders, lines), quote.Fits);
        Assert.Equal(quote.Fits, quote.Reason is null);
        Assert.True(quote.Reason is null or { Bottlenecks.Count: > 0 } or { LateOrderCount: > 0 });
        Assert.Equal(!PlainLp.Fits(scenario, orders), quote.IsOverloaded);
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
        var plan = new Plan(Layout.Of(factory));
        plan.Add(new Order(null, 0, Number(ordered)));

        Assert.Equal(Number(expected), plan.MaxQuantity(new Order(null, 0, 0)));
        Assert.True(plan.TryAdd(new Order(null, 0, Number(expected))));
    }

    [Theory]
    [InlineData("0.1", "0.05", "100")]
    [InlineData("0.3", "0.1", "37.5")]
    [InlineData("0.0005", "0.00025", "20000")]
    public void A_limit_that_is_a_round_number_is_quoted_as_that(string turning, string grinding, string expected)
    {
        static decimal Number(string text) => decimal.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
        var start = new DateOnly(2027, 1, 4);
        Routing[] routings =
        [
            new("P", [0], "Turn", Number(turning), Setup: 1, Rules: new OperationRules(1, null, null, null)),
            new("P", [1], "Grind", Number(grinding), Rules: new OperationRules(2, null, null, null)),
        ];
        var plan = new Plan(Layout.Of(new Factory([new("Lathe", 8), new("Grinder", 8)], routings, new Horizon(start, Bucket.Day, 5))));

        Assert.Equal(Number(expected), plan.MaxQuantity(new Order(null, 0, 0, Due: start.AddDays(1))));
    }

    private static bool Raises(Scenario scenario, List<Order> orders, params Order[] more) =>
        new Contract(scenario).Late(more).Count > 0
        || PlainLp.Shortfall(scenario, [.. orders, .. more]) > PlainLp.Shortfall(scenario, orders) + 1e-7;
}
