using System.Text;
using System.Text.Json.Nodes;
using FeasibilityService.Testing;

namespace FeasibilityService.Api.Tests;

public sealed class BadInputTests(HostedService service) : ApiTest(service)
{
    private const string Dated = """
        { 'horizon': { 'start': '2027-01-04', 'bucket': 'day', 'periods': 10, 'workdays': ['mon'], 'holidays': ['2027-01-11'] },
          'machines': [{ 'id': 'Lathe', 'capacity': 8, 'speed': 1, 'capacityOn': { '2027-01-05': 4 } }, { 'id': 'Mill', 'capacity': 9,
            'reserve': true }],
          'routings': [{ 'product': 'Shaft', 'machines': ['Lathe'], 'loadPerUnit': 2 }, { 'product': 'Shaft', 'machines': ['Mill'],
            'weight': 1 }] }
        """;

    [Fact]
    public async Task All_faults_come_at_once_with_their_place_value_and_remedy()
    {
        await OpenSessionAsync(Dated);

        var answer = await Api.ExpectAsync(400, "POST /feasibility", $$"""
            { 'factoryId': '{{Id}}', 'rates': 'mean', 'asOf': '2027-02-01', 'orders': [
              { 'product': 'shafts', 'quantity': 1 }, { 'product': 'Shaft', 'quantiy': 1 }, null, 'x', { 'product': 'Shaft',
                'quantity': 'many' },
              { 'product': 'Shaft', 'quantity': -2, 'Quantity': 2, 'due': '2027-02-30' }, { 'product': 'Shaft', 'quantity': 1,
                'release': '2027-01-09', 'due': '2027-01-08' }] }
            """);

        AssertErrors(
            answer,
            ("rates", "'mean' is not one of exact, average"),
            ("asOf", "2027-01-13"),
            ("orders[0].product", "'shafts'. The nearest is 'Shaft'"),
            ("orders[1].quantiy", "The nearest is 'quantity'"),
            ("orders[1].quantity", "required"),
            ("orders[2]", "null"),
            ("orders[3]", "'x' is not an object"),
            ("orders[4].quantity", "'many' is not a number"),
            ("orders[5].quantity", "-2"),
            ("orders[5].due", "'2027-02-30' is not a date"),
            ("orders[6].release", "after due"));
    }

    [Theory]
    [InlineData("'mon'", "'funday'", "horizon.workdays[0]", "funday")]
    [InlineData("'periods': 10", "'periods': 0", "horizon.periods", "at least 1")]
    [InlineData("'periods': 10", "'periods': 1101", "horizon.periods", "Limits:Periods")]
    [InlineData("2027-01-04", "9999-12-30", "horizon.start", "9999")]
    [InlineData("'day', 'periods': 10, 'workdays': ['mon'], 'holidays': ['2027-01-11']", "'month', 'periods': 1", "horizon.start", "1st")]
    [
        InlineData(
            "'day', 'periods': 10, 'workdays': ['mon'], 'holidays': ['2027-01-11']",
            "'week', 'periods': 1",
            "machines[0].capacityOn.2027-01-05",
            "2027-01-04"),
    ]
    [InlineData("'day', 'periods': 10, 'workdays': ['mon'],", "'week', 'periods': 1,", "horizon.holidays", "only with the bucket 'day'")]
    [InlineData("'2027-01-05'", "'5 Jan'", "machines[0].capacityOn.5 Jan", "not a date")]
    [InlineData("'speed': 1", "'speed': -1", "machines[0].speed", "negative")]
    [InlineData("'capacity': 8", "'capacity': 3e12", "machines", "Limits:TotalLoad", "'speed': 1", "'speed': 2")]
    [InlineData("['Lathe']", "['Lahte']", "routings[0].machines[0]", "The nearest is 'Lathe'")]
    [InlineData("['Mill']", "['Lathe']", "routings[1].machines[0]", "twice")]
    [InlineData("'loadPerUnit': 2", "'loadPerUnit': 0", "routings[1].loadPerUnit", "in all or in none")]
    [
        InlineData(
            "'product': 'Shaft', 'machines': ['Mill']",
            "'product': 'a\\tb', 'machines': ['Mill']",
            "routings[1].product",
            "control character"),
    ]
    [InlineData("{ 'horizon'", "{ 'id': 'other', 'horizon'", "id", "the path says")]
    public async Task A_bad_factory_is_refused_and_not_stored(
        string good, string bad, string path, string message, string alsoGood = "-", string alsoBad = "-")
    {
        AssertErrors(
            await Api.ExpectAsync(400, $"PUT /factories/{Id}", Dated.Replace(good, bad).Replace(alsoGood, alsoBad)), (path, message));

        await Api.ExpectAsync(404, $"GET /factories/{Id}");
    }

    [Theory]
    [InlineData("POST /allocations", "{ 'sessionId': '$', 'objective': 'balance', 'latePenalty': 1 }", "latePenalty", "'weight'")]
    [InlineData("POST /allocations", "{ 'sessionId': '$', 'useReserve': true, 'latePenalty': 1 }", "latePenalty", "needs reservePenalty")]
    [InlineData("POST /allocations", "{ 'sessionId': '$', 'reservePenalty': 1 }", "reservePenalty", "useReserve")]
    [InlineData("POST /allocations", "{ 'sessionId': '$', 'timeLimitSeconds': 0 }", "timeLimitSeconds", "above 0")]
    [InlineData("POST /allocations", "{ 'sessionId': '$', 'orders': [] }", "orders", "its own orders")]
    [InlineData("POST /sessions", "{ 'id': 'new' }", "factoryId", "copyFrom")]
    [InlineData("POST /sessions/$/changes", "{ 'changes': [{ 'op': 'remove', 'product': 'Shaft' }] }", "changes[0].orderId", "required")]
    [
        InlineData(
            "POST /sessions/$/changes",
            "{ 'changes': [{ 'op': 'add, set', 'product': 'Shaft', 'quantity': 1 }] }",
            "changes[0].op",
            "one of add, remove, set"),
    ]
    [InlineData("POST /sessions/$/changes", "{ 'changes': [ }", "body", "line 1, byte 16")]
    [InlineData("POST /sessions/$/changes", "[]", "body", "not an object")]
    [InlineData("POST /sessions/$/rebase", "{ 'asOf': '2028-01-01' }", "asOf", "after the horizon")]
    [InlineData("PUT /sessions/$/orders/a?dry_run=true", "{ 'product': 'Shaft', 'quantity': 1 }", "dry_run", "The nearest is 'dryRun'")]
    [InlineData("PUT /sessions/$/orders/a?force=yes", "{ 'product': 'Shaft', 'quantity': 1 }", "force", "true or false")]
    [InlineData("GET /sessions/$/orders?limit=10001", null, "limit", "10000")]
    [InlineData("GET /sessions?cursor=%25%25", null, "cursor", "next")]
    [InlineData("GET /allocations/x?wait=31", null, "wait", "30")]
    public async Task A_bad_request_names_its_fault_and_changes_nothing(string call, string? body, string path, string message)
    {
        await OpenSessionAsync(Dated);

        AssertErrors(await Api.ExpectAsync(400, call.Replace("$", Id), body?.Replace("$", Id)), (path, message));

        await Api.ExpectAsync(200, $"GET /sessions/{Id}", has: "{ 'version': 0 }");
    }

    [Fact]
    public async Task Errors_outside_the_routes_are_problems_too()
    {
        await OpenSessionAsync(Dated);

        Assert.Contains($"The nearest is '{Id}'", (await Api.ExpectAsync(404, $"GET /sessions/{Id[1..]}")).Text);
        await Api.ExpectAsync(404, "GET /nowhere", has: "{ 'code': 'unknown-route' }");
        await Api.ExpectAsync(405, "PATCH /feasibility", has: "{ 'code': 'method-not-allowed' }");
        await Api.ExpectAsync(415, "POST /feasibility", new StringContent("{}"), "{ 'code': 'unsupported-media-type' }");
    }

    [Fact]
    public async Task Each_limit_is_refused_by_its_name()
    {
        using var small = HostedService.With(
            "Limits:BodyMegabytes=1",
            "Limits:Machines=3",
            "Limits:ProductMachinePairs=4",
            "Limits:MachinePeriods=19",
            "Limits:OrdersPerRequest=2",
            "Limits:OrdersPerSession=1", "Limits:IdLength=5", "Limits:TotalLoad=100");
        var api = small.Client;
        async Task RefusedAsync(string limit, string call, string body) =>
            Assert.Contains($"Limits:{limit})", (await api.ExpectAsync(400, call, body)).Text);
        await api.ExpectAsync(201, "PUT /factories/f", Example1);
        await api.ExpectAsync(201, "POST /sessions", "{ 'id': 's', 'factoryId': 'f' }");
        await api.ExpectAsync(200, "PUT /sessions/s/orders/1?force=true", "{ 'product': 1, 'quantity': 99 }");

        await RefusedAsync(
            "Machines", "PUT /factories/g", Example1.Replace("'machines': [{", "'machines': [{ 'id': 'D', 'capacity': 1 }, {"));
        await RefusedAsync("ProductMachinePairs", "PUT /factories/g", Example1.Replace("['B', 'C']", "['A', 'B', 'C']"));
        await RefusedAsync("MachinePeriods", "PUT /factories/g", Dated);
        await RefusedAsync("IdLength", "PUT /factories/longer", Example1);
        await RefusedAsync("OrdersPerRequest", "POST /feasibility", "{ 'factoryId': 'f', 'orders': [{}, {}, {}] }");
        await RefusedAsync("OrdersPerSession", "PUT /sessions/s/orders/2", "{ 'product': 2, 'quantity': 1 }");
        await RefusedAsync(
            "TotalLoad", "POST /sessions/s/changes", "{ 'force': true, 'changes': [{ 'op': 'add', 'orderId': 1, 'quantity': 2 }] }");
        await api.ExpectAsync(
            413, "POST /feasibility", new string(' ', (1 << 20) + 1), "{ 'code': 'body-too-large' }", ("Expect", "100-continue"));
    }

    /// <summary>Puts each awkward value in turn in every place of a sound body.</summary>
    [Theory]
    [InlineData("PUT /factories/$-b", Dated)]
    [
        InlineData(
            "POST /feasibility",
            "{ 'factoryId': '$', 'asOf': '2027-01-04', 'rates': 'average', 'orders': [{ 'orderId': 'a', 'product': 'Shaft', 'quantity': 9, "
            + "'due': '2027-01-05' }] }"),
    ]
    [InlineData("POST /sessions", "{ 'id': '$-b', 'copyFrom': '$', 'useReserve': true, 'asOf': '2027-01-04' }")]
    [
        InlineData(
            "POST /sessions/$/changes",
            "{ 'force': true, 'changes': [{ 'op': 'add', 'orderId': 'a', 'product': 'Shaft', 'quantity': 1, 'release': '2027-01-05' }] }"),
    ]
    [InlineData("POST /sessions/$/quote", "{ 'product': 'Shaft', 'quantity': 1, 'release': '2027-01-05', 'due': '2027-01-06' }")]
    [
        InlineData(
            "POST /allocations", "{ 'sessionId': '$', 'useReserve': true, 'reservePenalty': 1, 'latePenalty': 1, 'timeLimitSeconds': 9 }"),
    ]
    public async Task No_value_gives_a_500(string call, string body)
    {
        string[] awkward =
        [
            "null",
            "true",
            "[]",
            "[null]",
            "{}",
            "0",
            "-0.0",
            "-1",
            "1e-28",
            "1e-400",
            "4e12",
            "79228162514264337593543950335",
            "1e400",
            "2147483647",
            "0.5",
            "\"\"",
            "\"NaN\"",
            "\"\\u0000\"",
            "\"\\ud800\"",
            "\"\\uFFFE\"",
            "\"0001-01-01\"",
            "\"9999-12-31\"",
            $"\"{new string('é', 300)}\"",
        ];
        await OpenSessionAsync(Dated);
        var root = JsonNode.Parse(body.Replace("$", Id).Replace('\'', '"'));
        foreach (var template in WithOneHole(root, root))
        {
            foreach (var json in awkward.Select(value => template.Replace("\"HOLE\"", value)))
            {
                var answer = await Api.SendAsync(call.Replace("$", Id), new StringContent(json, Encoding.UTF8, "application/json"));
                Assert.True(answer.Status < 500, $"{json} gave {answer}");
            }
        }
    }

    private static IEnumerable<string> WithOneHole(JsonNode root, JsonNode node)
    {
        JsonNode[] children = node is JsonObject members
            ? [.. members.Select(member => member.Value)]
            : node is JsonArray items ? [.. items] : [];
        foreach (var child in children)
        {
            var (index, name) = node is JsonArray ? (child.GetElementIndex(), null) : (0, child.GetPropertyName());
            Action<JsonNode> put = name is null ? value => node[index] = value : value => node[name] = value;
            put("HOLE");
            yield return root.ToJsonString();
            put(child);
            foreach (var deeper in WithOneHole(root, child))
                yield return deeper;
        }
    }

    private static void AssertErrors(Answer answer, params (string Path, string Says)[] expected)
    {
        var errors = answer.Has("{ 'code': 'invalid-request' }")["errors"].AsObject();
        Assert.Equal("application/problem+json", answer.Headers["Content-Type"]);
        Assert.Equal(expected.Select(error => error.Path).Order(), errors.Select(error => error.Key).Order());
        Assert.All(
            expected,
            error => Assert.Contains(error.Says, string.Join(' ', errors[error.Path].AsArray().Select(message => (string)message))));
    }
}
