using System.Text.Json.Nodes;

namespace FeasibilityService.Api.Tests.Orders;

public sealed class OrderListTests(HostedService service) : ShopTest(service)
{
    [Theory]
    [InlineData("", "SO-10 so-9 SO-2 late free")]
    [InlineData("search=So-", "SO-10 so-9 SO-2")]
    [InlineData("search=TIL", "so-9 free")]
    [InlineData("search=so&product=Bar", "SO-10 SO-2")]
    [InlineData("sort=orderId", "free late SO-2 so-9 SO-10")]
    [InlineData("sort=-quantity", "so-9 SO-10 late free SO-2")]
    [InlineData("sort=product", "SO-10 SO-2 late so-9 free")]
    [InlineData("sort=priority", "SO-2 so-9 SO-10 late free")]
    [InlineData("sort=-due", "late SO-10 so-9 SO-2 free")]
    [InlineData("inBottleneck=true", "SO-10 so-9 SO-2 late")]
    [InlineData("inBottleneck=false", "free")]
    [InlineData("late=true", "late")]
    [InlineData("bottleneck=0", "so-9")]
    [InlineData("bottleneck=1&sort=quantity", "SO-2 SO-10")]
    [InlineData("bottleneck=2", "")]
    public async Task Filters_and_sorts_give_the_same_orders_at_once_and_page_by_page(string query, string expected)
    {
        await OpenOverloadedAsync();

        var (paged, totals) = await PageThroughAsync($"{query}&limit=1");

        Assert.Equal(expected, await ListAsync(query));
        Assert.Equal(expected, string.Join(' ', paged));
        Assert.Equal([paged.Count], totals);
    }

    [Fact]
    public async Task Marks_come_when_asked_for_and_a_file_has_what_the_filters_pass()
    {
        await OpenOverloadedAsync();

        await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders?marks=true&sort=orderId&limit=3", has: """
            { 'total': 5, 'items': [{ 'late': false, 'inBottleneck': false }, { 'late': true, 'inBottleneck': true },
                                    { 'late': false, 'inBottleneck': true }] }
            """);
        await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders?limit=1", has: "{ 'items': [{ 'late': null, 'inBottleneck': null }] }");
        var file = await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders?bottleneck=1&sort=quantity", headers: ("Accept", "text/csv"));

        Assert.Equal(["SO-2", "SO-10"], file.Text.Trim().Split('\n').Skip(1).Select(row => row.Split(',')[0]));
    }

    [Fact]
    public async Task Work_with_only_reserve_machines_is_behind_the_bottleneck_without_machines()
    {
        await OpenSessionAsync(Shop.Replace("'Oven', 'capacity': 8", "'Oven', 'capacity': 8, 'reserve': true"));
        await PutAsync(200, "bar", "{ 'product': 'Bar', 'quantity': 1 }");
        await PutAsync(200, "label", "{ 'product': 'Label', 'quantity': 1 }");
        await PutAsync(200, "tile?force=true", "{ 'product': 'Tile', 'quantity': 1 }");

        Assert.Equal("tile", await ListAsync("bottleneck=0"));
    }

    [Fact]
    public async Task A_sorted_page_goes_on_where_it_was_although_orders_have_come_and_gone()
    {
        await OpenOverloadedAsync();
        var first = await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders?sort=orderId&limit=2");

        await Api.ExpectAsync(200, $"DELETE /sessions/{Id}/orders/free");
        await Api.ExpectAsync(200, $"DELETE /sessions/{Id}/orders/SO-2");
        await PutAsync(200, "SO-3", "{ 'product': 'Bar', 'quantity': 1 }");

        Assert.Equal("SO-3 so-9 SO-10", await ListAsync($"sort=orderId&cursor={first["next"]}"));
        AssertFault(await Api.ExpectAsync(400, $"GET /sessions/{Id}/orders?sort=due&cursor={first["next"]}"), "cursor", "not a cursor");
    }

    [Fact]
    public async Task A_session_of_several_slices_is_sorted_as_a_whole()
    {
        var random = new Random(1);
        var orders = Enumerable.Range(0, 110_000)
            .Select(number => new { op = "set", orderId = $"o{number}", product = "Label", quantity = random.Next(50) })
            .ToList();
        await OpenSessionAsync(Shop);
        await Api.ExpectAsync(200, $"POST /sessions/{Id}/changes", new { changes = orders });
        var found = orders.FindAll(order => order.orderId.Contains("99"));

        var (sorted, totals) = await PageThroughAsync("search=99&sort=-quantity&limit=2000");
        var (unsorted, _) = await PageThroughAsync("search=99&limit=2000");

        Assert.Equal(found.OrderByDescending(order => order.quantity).Select(order => order.orderId), sorted);
        Assert.Equal(found.Select(order => order.orderId), unsorted);
        Assert.Equal([found.Count], totals);
    }

    [Theory]
    [InlineData("sort=colour", "sort", "orderId, product")]
    [InlineData("bottleneck=-1", "bottleneck", "from 0")]
    [InlineData("cursor=abc", "cursor", "not a cursor")]
    public async Task A_bad_option_is_named(string query, string place, string words)
    {
        await OpenSessionAsync(Shop);

        AssertFault(await Api.ExpectAsync(400, $"GET /sessions/{Id}/orders?{query}"), place, words);
    }

    /// <summary>On the first day the oven is 4 short and the saw 2. One order is late, and one can wait.</summary>
    private async Task OpenOverloadedAsync()
    {
        await OpenSessionAsync(Shop);
        await ChangeAsync(200, """
            { 'force': true, 'changes': [
              { 'op': 'set', 'orderId': 'SO-10', 'product': 'Bar', 'quantity': 9, 'due': '2027-01-04' },
              { 'op': 'set', 'orderId': 'so-9', 'product': 'Tile', 'quantity': 12, 'due': '2027-01-04', 'priority': 2 },
              { 'op': 'set', 'orderId': 'SO-2', 'product': 'Bar', 'quantity': 1, 'due': '2027-01-04', 'priority': 1 },
              { 'op': 'set', 'orderId': 'late', 'product': 'Shaft', 'quantity': 8, 'release': '2027-01-08', 'due': '2027-01-08' },
              { 'op': 'set', 'orderId': 'free', 'product': 'Tile', 'quantity': 5 }] }
            """);
    }

    private async Task<(List<string> Ids, HashSet<int> Totals)> PageThroughAsync(string query)
    {
        var ids = new List<string>();
        var totals = new HashSet<int>();
        JsonNode? next = null;
        do
        {
            var page = await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders?{query}{(next is null ? string.Empty : $"&cursor={next}")}");
            ids.AddRange(page["items"].AsArray().Select(order => (string)order["orderId"]));
            totals.Add((int)page["total"]);
            next = page["next"];
        }
        while (next is not null);
        return (ids, totals);
    }
}
