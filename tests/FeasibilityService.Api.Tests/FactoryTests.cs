using System.Text.Json.Nodes;

namespace FeasibilityService.Api.Tests;

public sealed class FactoryTests(HostedService service) : ApiTest(service)
{
    private const string Plant = """
        { 'horizon': { 'start': '2027-01-04', 'periods': 7, 'workdays': ['tue', 'mon'] },
          'machines': [{ 'id': 'A', 'capacity': 8, 'type': 'press' }, { 'id': 'B', 'capacity': 16, 'type': 'press', 'speed': 0.5,
            'capacityOn': { '2027-01-06': 2 } },
                       { 'id': 'L', 'capacity': 8, 'type': 'lathe' }, { 'id': 'S', 'capacity': 40, 'type': 'press', 'reserve': true }],
          'routings': [{ 'product': 'P', 'operation': 'press', 'machines': ['B', 'A'] }, { 'product': 'P', 'operation': 'press',
            'machines': ['S'] },
                       { 'product': 'P', 'operation': 'turn', 'machines': ['L'], 'loadPerUnit': 0.1 }, { 'product': 'Q',
                         'machines': ['B'] }] }
        """;

    [Fact]
    public async Task The_summary_leaves_reserve_out_and_counts_by_type()
    {
        var created = await Api.ExpectAsync(201, $"PUT /factories/{Id}", Plant, """
            { 'revision': 1, 'machineCount': 3, 'productCount': 2,
              'components': [{ 'machines': ['A', 'B'], 'basicPowerUnionCount': 2, 'powerUnionCount': 2, 'method': 'flow' },
                { 'machines': ['L'] }],
              'types': [{ 'type': 'press', 'machineCount': 2, 'basicPowerUnionCount': 2, 'powerUnionCount': 2 },
                        { 'type': 'lathe', 'machineCount': 1, 'basicPowerUnionCount': 1, 'powerUnionCount': 1 }] }
            """);

        Assert.Equal(created.Text, (await Api.ExpectAsync(200, $"GET {created.Headers["Location"]}")).Text);
    }

    [Fact]
    public async Task Power_unions_take_a_period_and_reserve()
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Plant);

        await Api.ExpectAsync(200, $"GET /factories/{Id}/power-unions?period=2027-01-06", has: """
            { 'complete': true, 'items': [{ 'machines': ['A', 'B'], 'basic': true, 'capacity': 1, 'load': null }, { 'capacity': 1 },
              { 'capacity': 0 }] }
            """);
        await Api.ExpectAsync(
            200,
            $"GET /factories/{Id}/power-unions?useReserve=true&limit=1",
            has: "{ 'items': [{ 'machines': ['A', 'B', 'S'], 'capacity': 56 }] }");
        await Api.ExpectAsync(400, $"GET /factories/{Id}/power-unions?period=2027-01-11");
    }

    [Fact]
    public async Task Equal_content_keeps_the_revision_however_it_is_spelt()
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Plant);
        var respelt = Plant.Replace("'tue', 'mon'", "'Mon', 'TUE'")
            .Replace("'capacity': 8,", "'capacity': '8.00', 'speed': 1, 'reserve': false,");

        await Api.ExpectAsync(200, $"PUT /factories/{Id}", respelt, "{ 'revision': 1 }");
        await Api.ExpectAsync(
            200, $"PUT /factories/{Id}", (await Api.ExpectAsync(200, $"GET /factories/{Id}/definition")).Text, "{ 'revision': 1 }");
        await Api.ExpectAsync(200, $"PUT /factories/{Id}", Plant.Replace("40", "41"), "{ 'revision': 2 }");
        await Api.ExpectAsync(200, $"PUT /factories/{Id}", Plant, "{ 'revision': 3 }");
    }

    [Fact]
    public async Task A_check_never_uses_a_replaced_or_deleted_factory()
    {
        var check = $"{{ 'factoryId': '{Id}', 'orders': [{{ 'product': '1', 'quantity': 60 }}] }}";
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Example1);
        await Api.ExpectAsync(200, "POST /feasibility", check, "{ 'feasible': true }");

        await Api.ExpectAsync(200, $"PUT /factories/{Id}", Example1.Replace("50", "49"));
        await Api.ExpectAsync(200, "POST /feasibility", check, "{ 'feasible': false, 'factoryRevision': 2 }");
        await Api.ExpectAsync(204, $"DELETE /factories/{Id}");
        await Api.ExpectAsync(404, "POST /feasibility", check, "{ 'code': 'unknown-factory' }");
    }

    [Fact]
    public async Task Post_generates_an_id_and_refuses_one_that_is_taken()
    {
        var id = (string)(await Api.ExpectAsync(201, "POST /factories", Example1))["id"];

        await Api.ExpectAsync(409, "POST /factories", $"{{ 'id': '{id}', {Plant[1..]}", "{ 'code': 'id-taken' }");
        await Api.ExpectAsync(
            200, $"GET /factories/{id}", has: "{ 'revision': 1, 'components': [{ 'method': 'powerUnions', 'powerUnionCount': 3 }] }");
    }

    [Theory]
    [InlineData(6, 63, true)]
    [InlineData(40, 40, false)]
    public async Task Pages_give_every_power_union_once_or_only_the_basic_ones(int products, int listed, bool complete)
    {
        var own = Enumerable.Range(1, products).Select(i => $"M{i}").ToList();
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", new
        {
            machines = own.Append("shared").Select(id => new { id, capacity = 1 }),
            routings = own.Select(id => new { product = id, machines = new[] { id, "shared" } }),
        });

        var unions = await AllPagesAsync($"/factories/{Id}/power-unions?limit=7", page => Assert.Equal(complete, (bool)page["complete"]));

        Assert.Equal((listed, listed), (unions.Count, unions.Select(union => union["machines"].ToJsonString()).Distinct().Count()));
    }

    [Fact]
    public async Task Pages_give_every_factory_once_whatever_its_id()
    {
        string[] ids = [$"{Id}/a", $"{Id}%2Fa", $"{Id} 旋盤", $"{Id}?&#"];
        foreach (var id in ids)
            await Api.ExpectAsync(201, $"PUT /factories/{Uri.EscapeDataString(id)}", Example1);

        var listed = (await AllPagesAsync("/factories?limit=1"))
            .Select(factory => (string)factory["id"])
            .Where(id => id.StartsWith(Id, StringComparison.Ordinal));

        Assert.Equal(ids.Order(StringComparer.Ordinal), listed);
    }

    private async Task<List<JsonNode>> AllPagesAsync(string path, Action<JsonNode>? check = null)
    {
        var items = new List<JsonNode>();
        for (var cursor = ""; cursor is not null;)
        {
            var page = await Api.ExpectAsync(200, $"GET {path}{cursor}");
            check?.Invoke(page.Json);
            items.AddRange(page["items"].AsArray());
            cursor = page["next"] is { } next ? $"&cursor={next}" : null;
        }

        return items;
    }
}
