namespace FeasibilityService.Api.Tests.Files;

public sealed class OrderImportTests(HostedService service) : FileTest(service)
{
    private const string TooMuch = "orderId,product,quantity\na,1,40\nb,2,40\n";

    [Fact]
    public async Task A_check_takes_the_file_under_any_type_or_in_a_form()
    {
        await OpenSessionAsync(Example1);
        HttpContent[] bodies =
        [
            Body(TooMuch), Form(("file", TooMuch)), new StringContent(TooMuch, null, "application/x-www-form-urlencoded"),
        ];

        foreach (var body in bodies)
            await Api.ExpectAsync(200, $"POST /feasibility/import?factoryId={Id}", body, "{ 'feasible': false, 'shortfall': 10 }");
        var two = Form(("a", TooMuch), ("b", TooMuch));
        AssertFault(await Api.SendAsync($"POST /feasibility/import?factoryId={Id}", two), "body", "2 parts");
    }

    [Fact]
    public async Task A_check_takes_its_options_from_the_query()
    {
        await OpenSessionAsync("""
            { 'horizon': { 'start': '2027-01-04', 'periods': 2 },
              'machines': [{ 'id': 'A', 'capacity': 10 }, { 'id': 'R', 'capacity': 10, 'reserve': true }],
              'routings': [{ 'product': '1', 'machines': ['A'] }, { 'product': '1', 'machines': ['R'], 'loadPerUnit': 2 }] }
            """);
        Task<Testing.Answer> Check(string query) => Api.SendAsync($"POST /feasibility/import?{query}", Body("item,qty\n1,15\n"));

        (await Check($"factoryId={Id}&asOf=2027-01-05")).Has("{ 'shortfall': 5 }");
        (await Check($"factoryId={Id}&asOf=2027-01-05&explain=false")).Has("{ 'feasible': false, 'shortfall': null }");
        (await Check($"factoryId={Id}&asOf=2027-01-05&useReserve=true")).Has("{ 'feasible': true, 'exact': true }");
        (await Check($"factoryId={Id}&useReserve=true&rates=average")).Has("{ 'exact': false }");
        AssertFault(await Check($"factoryId={Id}&asOf=01/05/2027"), "asOf", "2027-01-31");
        AssertFault(await Check(""), "factoryId", "required");
        (await Check("factoryId=nowhere")).Is(404);
    }

    [Fact]
    public async Task A_session_judges_the_file_as_it_would_the_changes()
    {
        await OpenSessionAsync(Example1);

        AssertNote((await ImportOrdersAsync(TooMuch)).Is(409).Has("{ 'code': 'capacity-exceeded', 'shortfall': 10 }"), "read 2 rows");
        (await ImportOrdersAsync(TooMuch, "dryRun=true")).Is(200).Has("{ 'accepted': false, 'version': 0 }");
        (await ImportOrdersAsync(TooMuch, "atomic=false")).Is(200).Has("{ 'version': 1, 'refused': [{ 'index': 1, 'orderId': 'b' }] }");
        await Api.ExpectAsync(412, $"POST /sessions/{Id}/import?force=true", Body(TooMuch), headers: ("If-Match", "\"0\""));
        await Api.ExpectAsync(200, $"POST /sessions/{Id}/import?force=true", Body(TooMuch), "{ 'version': 2 }", ("If-Match", "\"1\""));
    }

    [Fact]
    public async Task Each_row_needs_an_id_of_its_own()
    {
        await OpenSessionAsync(Example1);

        var answer = await ImportOrdersAsync("orderId,product,quantity\nSO-1,1,4\nSO-1 ,1,4\n,1,4\n");

        AssertFault(answer, "orders, row 3, column A (orderId)", "'SO-1'", "row 2");
        AssertFault(answer, "orders, row 4, column A (orderId)", "empty");
    }

    [Fact]
    public async Task A_mapping_chooses_among_columns_or_leaves_one_out()
    {
        await OpenSessionAsync(Example1);

        var answer = await ImportOrdersAsync(
            "orderId,product,quantity,Open Qty,due\na,1,9,4,2027-01-04\n", "columns=quantity:open_qty,due:");

        AssertNote(answer, "ignored 'quantity' and 'due'");
        await AssertOrdersAsync("[{ 'quantity': 4, 'due': null }]");
    }

    [Fact]
    public async Task A_retry_gets_the_first_answer_with_its_notes()
    {
        await OpenSessionAsync(Example1);
        Task<Testing.Answer> Send(string file) =>
            Api.SendAsync($"POST /sessions/{Id}/import?force=true", Form(("file", file)), ("Idempotency-Key", Id));

        var first = (await Send(TooMuch)).Is(200);
        await Api.ExpectAsync(200, $"DELETE /sessions/{Id}/orders/a");

        AssertNote(first, "read 2 rows");
        Assert.Equal(first.Text, (await Send(TooMuch)).Text);
        (await Send(TooMuch + "c,1,1\n")).Is(422);
        await AssertOrdersAsync("[{ 'orderId': 'b' }]");
    }

    [Fact]
    public async Task Read_access_may_check_and_make_dry_runs()
    {
        using var keyed = HostedService.With(
            "Auth:Mode=ApiKey",
            "Auth:ApiKeys:0:Key=w", "Auth:ApiKeys:0:Access=write",
            "Auth:ApiKeys:1:Key=r", "Auth:ApiKeys:1:Access=read");
        Task Expect(int status, string key, string call, object body) =>
            keyed.Client.ExpectAsync(status, call, body, null, ("X-Api-Key", key));
        await Expect(201, "w", "PUT /factories/f", Example1);
        await Expect(201, "w", "POST /sessions", "{ 'id': 's', 'factoryId': 'f' }");

        await Expect(200, "r", "POST /feasibility/import?factoryId=f", Body(TooMuch));
        await Expect(200, "r", "POST /sessions/s/import?dryRun=true", Body(TooMuch));
        await Expect(403, "r", "POST /sessions/s/import", Body(TooMuch));
        await Expect(200, "r", "PUT /factories/f/import?dryRun=true", Form(("machines", Machines), ("routings", Routings)));
        await Expect(403, "r", "PUT /factories/f/import", Form(("machines", Machines), ("routings", Routings)));
    }

    [Fact]
    public async Task Reading_stops_at_the_limits()
    {
        using var small = HostedService.With("Limits:OrdersPerRequest=2", "Limits:ProductMachinePairs=4");
        Task<Testing.Answer> Put(string routings) =>
            small.Client.SendAsync("PUT /factories/f/import", Form(("machines", Machines), ("routings", routings)));
        Task<Testing.Answer> Check(string orders) => small.Client.SendAsync("POST /feasibility/import?factoryId=f", Body(orders));

        (await Put(Routings)).Is(201);
        AssertFault(await Put("product,machine\n1,A;B;C\n2,A;B\n"), "routings, row 3", "Limits:ProductMachinePairs");
        (await Check(TooMuch)).Is(200);
        AssertFault(await Check(TooMuch + "c,1,1\n"), "orders, row 4", "Limits:OrdersPerRequest");
    }
}
