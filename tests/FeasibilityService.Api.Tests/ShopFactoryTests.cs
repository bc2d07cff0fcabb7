namespace FeasibilityService.Api.Tests;

/// <summary>The members of a factory that describe a shop: units, weekdays, steps, setups, batches and waits.</summary>
public sealed class ShopFactoryTests(HostedService service) : ApiTest(service)
{
    private const string Days =
        "'horizon': { 'start': '2027-01-04', 'periods': 14, 'workdays': ['mon', 'fri'], 'holidays': ['2027-01-15'] },";
    private const string Weeks = "'horizon': { 'start': '2027-01-04', 'periods': 2, 'bucket': 'week' },";

    private const string Shop = $$"""
        { 'timeUnit': 'hours', {{Days}}
          'machines': [{ 'id': 'L', 'capacity': 8, 'units': 3, 'capacityOn': { '2027-01-09': 1, 'sat': 4, 'fri': 5 } },
                       { 'id': 'O', 'capacity': 16 }],
          'routings': [{ 'product': 'P', 'operation': 'turn', 'step': 10, 'machines': ['L'], 'setup': 1.5, 'split': false },
                       { 'product': 'P', 'step': 20, 'machines': ['O'], 'batchSize': 50, 'loadPerUnit': 0.08, 'waitPeriods': 2 }] }
        """;

    [Fact]
    public async Task Every_member_comes_back_and_keeps_the_revision_when_sent_again()
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Shop, "{ 'timeUnit': 'hours' }");

        var definition = await Api.ExpectAsync(200, $"GET /factories/{Id}/definition", has: Shop);

        definition.Has("{ 'routings': [{ 'operation': 'turn' }, { 'operation': '20' }] }");
        await Api.ExpectAsync(200, $"PUT /factories/{Id}", definition.Text, "{ 'revision': 1 }");
        var respelt = Shop.Replace("'sat': 4, 'fri': 5", "'FRI': 5.0, 'Sat': 4").Replace("50", "50.0");
        await Api.ExpectAsync(200, $"PUT /factories/{Id}", respelt, "{ 'revision': 1 }");
    }

    [Fact]
    public async Task Defaults_that_are_spelt_out_keep_the_revision()
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Example1, "{ 'timeUnit': null }");
        var spelt = Example1.Replace("'capacity'", "'units': 1, 'capacity'")
            .Replace("'product'", "'setup': 0, 'split': true, 'waitPeriods': 0, 'product'");

        await Api.ExpectAsync(200, $"PUT /factories/{Id}", spelt, "{ 'revision': 1 }");
    }

    [Theory]
    [InlineData("2027-01-04", 24)]
    [InlineData("2027-01-05", 0)]
    [InlineData("2027-01-08", 15)]
    [InlineData("2027-01-09", 3)]
    [InlineData("2027-01-15", 0)]
    [InlineData("2027-01-16", 12)]
    public async Task A_date_wins_over_a_holiday_that_over_a_weekday_and_that_over_workdays(string date, int capacity)
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Shop);

        await Api.ExpectAsync(
            200, $"GET /factories/{Id}/power-unions?period={date}&limit=1", has: $"{{ 'items': [{{ 'capacity': {capacity} }}] }}");
    }

    [Theory]
    [InlineData("'step': 1, 'operation': 'a'", "'step': 2, 'operation': 'a'", "routings[1].step", "2 here, but 1")]
    [InlineData("'batchSize': 50", "'batchSize': 80", "routings[1].batchSize", "80 here, but 50")]
    [InlineData("'split': true", "'split': false", "routings[1].split", "false here, but true")]
    [InlineData("'waitPeriods': 0", "'waitPeriods': 1", "routings[1].waitPeriods", "1 here, but 0")]
    [InlineData("'operation': 'a'", "'step': 1", "routings[0].step", "operation 'a'")]
    [InlineData("'loadPerUnit': 0, 'setup': 1", "'loadPerUnit': 0", "routings[1].setup", "no time on only some")]
    [InlineData("'setup': -1", "'setup': 1", "routings[0].setup", "negative")]
    [InlineData("'setup': 1", "'setup': 1e20", "routings[1].setup", "above the limit")]
    [InlineData("'setup': 1", "'batchSize': 0", "routings[1].batchSize", "leave it out")]
    [InlineData("'setup': 1", "'batchSize': 1e-20", "routings[1].batchSize", "from 0.000001")]
    [InlineData("'setup': 1", "'batchSize': 1e20", "routings[1].batchSize", "to 4e12")]
    [InlineData("'step': 1", "'step': -1", "routings[1].step", "0 or more")]
    [InlineData("'setup': 1", "'waitPeriods': 2147483647", "routings[1].waitPeriods", "Limits:Periods")]
    [InlineData("'setup': 1", "'waitPeriods': 0.5", "routings[1].waitPeriods", "whole number")]
    public Task A_wrong_routing_is_named(string first, string second, string place, string cause) => RefusesAsync(
        $$"""
        { {{Days}} 'machines': [{ 'id': 'A', 'capacity': 8 }, { 'id': 'B', 'capacity': 8 }],
          'routings': [{ 'product': 'P', 'machines': ['A'], {{first}} }, { 'product': 'P', 'machines': ['B'], {{second}} }] }
        """,
        place,
        cause);

    [Theory]
    [InlineData(Days, "'units': 0", "machines[0].units", "from 1")]
    [InlineData(Days, "'units': 100000, 'speed': 4e12", "machines", "Limits:TotalLoad")]
    [InlineData(Days, "'capacityOn': { 'mon': 1, 'Mon': 2 }", "machines[0].capacityOn.Mon", "twice")]
    [InlineData(Days, "'capacityOn': { 'monday': 1 }", "machines[0].capacityOn.monday", "mon to sun")]
    [InlineData("", "'capacityOn': { 'mon': 1 }", "machines[0].capacityOn", "no horizon")]
    [InlineData("", "'units': 1", "routings[0].waitPeriods", "no horizon")]
    [InlineData(Weeks, "'capacityOn': { 'mon': 1 }", "machines[0].capacityOn.mon", "'day'")]
    public Task What_does_not_suit_the_machine_or_the_horizon_is_named(string horizon, string member, string place, string cause) =>
        RefusesAsync(
            $$"""
            { {{horizon}} 'machines': [{ 'id': 'A', 'capacity': 4e12, {{member}} }],
              'routings': [{ 'product': 'P', 'machines': ['A'], 'waitPeriods': 1 }] }
            """,
            place,
            cause);

    private async Task RefusesAsync(string definition, string place, string cause)
    {
        var answer = await Api.ExpectAsync(400, $"PUT /factories/{Id}", definition);

        Assert.Contains(cause, (string?)answer["errors"][place]?[0], StringComparison.Ordinal);
    }
}
