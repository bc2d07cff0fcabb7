namespace FeasibilityService.Api.Tests.Orders;

public sealed class QuoteTests(HostedService service) : ShopTest(service)
{
    [Fact]
    public async Task Lines_share_capacity_and_one_date_and_a_no_says_why()
    {
        const string Lines = "'lines': [{ 'product': 'Bar', 'quantity': 12 }, { 'product': 'Bar', 'quantity': 8 }]";
        await OpenSessionAsync(Shop);

        var no = await QuoteAsync(200, $"{{ {Lines}, 'due': '2027-01-05' }}", """
            { 'fits': false, 'earliestDate': '2027-01-06', 'timeUnit': 'hours', 'bottlenecks': [{ 'machines': ['Saw'], 'shortfall': 4 }] }
            """);
        await QuoteAsync(200, $"{{ {Lines}, 'due': '2027-01-06' }}", "{ 'fits': true, 'bottlenecks': null, 'warnings': null }");
        await QuoteAsync(
            200,
            "{ 'lines': [{ 'product': 'Tile', 'quantity': 1 }, { 'product': 'Shaft', 'quantity': 8 }], 'due': '2027-01-04' }",
            "{ 'fits': false, 'earliestDate': '2027-01-05', 'lateOrders': [{ 'orderIndex': 1 }] }");

        // A null there would say that there is no limit.
        Assert.DoesNotContain("maxQuantity", no.Text);
    }

    [Theory]
    [InlineData("'lines': []", "lines", "empty")]
    [InlineData("'lines': [null]", "lines[0]", "null")]
    [InlineData("'lines': [{ 'product': 'Bar' }]", "lines[0].quantity", "required")]
    [InlineData("'lines': [{ 'product': 'Gear', 'quantity': 1 }]", "lines[0].product", "'Gear'")]
    [InlineData("'lines': [{ 'product': 'Bar', 'quantity': 1 }], 'product': 'Bar'", "lines", "beside product")]
    [InlineData("'lines': [{ 'product': 'Bar', 'quantity': 1 }], 'release': '2028-01-01'", "release", "after the horizon")]
    [InlineData("'lines': [{ 'product': 'Bar', 'quantity': 3e12 }, { 'product': 'Bar', 'quantity': 3e12 }]", "lines[1].quantity", "Limits")]
    [InlineData("'product': 'Shaft', 'operations': [{ 'operation': 'saw', 'remaining': 1 }]", "operations[0].remaining", "not begun")]
    [InlineData("'quantity': 1", "product", "required")]
    public async Task A_bad_quote_names_its_fault(string members, string place, string words)
    {
        await OpenSessionAsync(Shop);

        AssertFault(await QuoteAsync(400, $"{{ {members} }}"), place, words);
    }

    [Fact]
    public async Task Lines_count_as_the_orders_of_a_request()
    {
        using var small = HostedService.With("Limits:OrdersPerRequest=2");
        await small.Client.ExpectAsync(201, "PUT /factories/f", Shop);
        await small.Client.ExpectAsync(201, "POST /sessions", "{ 'id': 's', 'factoryId': 'f' }");

        var lines = Enumerable.Repeat(new { product = "Bar", quantity = 1 }, 3);
        AssertFault(await small.Client.ExpectAsync(400, "POST /sessions/s/quote", new { lines }), "lines", "Limits:OrdersPerRequest");
    }

    [Fact]
    public async Task Nothing_fits_by_a_day_that_has_gone_by()
    {
        await OpenSessionAsync(Shop);
        await Api.ExpectAsync(200, $"POST /sessions/{Id}/rebase", "{ 'asOf': '2027-01-06' }");

        await QuoteAsync(
            200,
            "{ 'product': 'Bar', 'quantity': 4, 'due': '2027-01-05' }",
            "{ 'fits': false, 'maxQuantity': 0, 'earliestDate': '2027-01-06', 'lateOrderCount': 1 }");
    }

    [Fact]
    public async Task A_due_date_after_the_horizon_and_an_overloaded_session_are_warned_of()
    {
        const string Order = "{ 'product': 'Bar', 'quantity': 1, 'due': '2027-01-14' }";
        const string Warned = "{ 'warnings': [{ 'code': 'due-after-horizon' }] }";
        await OpenSessionAsync(Shop);

        var check = await Api.ExpectAsync(200, "POST /feasibility", $"{{ 'factoryId': '{Id}', 'orders': [{Order}, {Order}] }}", Warned);
        await PutAsync(200, "a", Order, Warned);
        await QuoteAsync(200, Order, Warned);
        await PutAsync(200, "a", Order.Replace("01-14", "01-13"), "{ 'warnings': null }");
        await PutAsync(200, "b?force=true", "{ 'product': 'Tile', 'quantity': 9, 'due': '2027-01-04' }");
        await QuoteAsync(
            200,
            "{ 'product': 'Bar', 'due': '2027-01-14' }",
            "{ 'warnings': [{ 'code': 'due-after-horizon' }, { 'code': 'overloaded' }] }");

        Assert.Contains("2027-01-14, and 1 more", check.Text);
    }
}
