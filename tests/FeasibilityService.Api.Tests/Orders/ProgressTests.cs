namespace FeasibilityService.Api.Tests.Orders;

/// <summary>Late orders, progress, fixed machines and priorities.</summary>
public sealed class ProgressTests(HostedService service) : ShopTest(service)
{
    private const string Begun = """
        { 'product': 'Shaft', 'quantity': 8, 'due': '2027-01-04', 'operations': [{ 'operation': 'saw', 'remaining': 0 }] }
        """;

    [Fact]
    public async Task An_order_that_is_late_even_alone_is_a_no_without_a_shortfall()
    {
        const string Late = "{ 'product': 'Shaft', 'quantity': 8, 'due': '2027-01-04' }";
        const string Named = """
            { 'feasible': false, 'shortfall': 0, 'timeUnit': 'hours', 'lateOrderCount': 1,
              'lateOrders': [{ 'orderId': 'a', 'orderIndex': null, 'earliestDate': '2027-01-05' }] }
            """;
        await OpenSessionAsync(Shop);

        await Api.ExpectAsync(
            200,
            "POST /feasibility",
            $"{{ 'factoryId': '{Id}', 'orders': [{{ 'product': 'Tile', 'quantity': 1 }}, {Late}] }}",
            "{ 'feasible': false, 'shortfall': 0, 'lateOrders': [{ 'orderIndex': 1, 'earliestDate': '2027-01-05' }] }");
        (await PutAsync(409, "a", Late, "{ 'code': 'lead-time-too-short' }")).Has(Named);
        await ChangeAsync(
            200,
            $"{{ 'atomic': false, 'changes': [{{ 'op': 'set', 'orderId': 'a', {Late[1..]}] }}",
            "{ 'refused': [{ 'code': 'lead-time-too-short' }], 'lateOrderCount': 0, 'lateOrders': [] }");
        await PutAsync(200, "a?force=true", Late, Named);
        await Api.ExpectAsync(200, $"GET /sessions/{Id}", has: Named);

        await PutAsync(200, "a", Begun, "{ 'feasible': true, 'lateOrderCount': 0 }");
    }

    [Fact]
    public async Task An_order_with_operations_is_changed_only_by_set_or_removed_whole()
    {
        await OpenSessionAsync(Shop);
        await PutAsync(200, "a", Begun);

        foreach (var op in new[] { "add", "remove" })
        {
            var refusal = await ChangeAsync(
                409, $"{{ 'changes': [{{ 'op': '{op}', 'orderId': 'a', 'quantity': 1 }}] }}", "{ 'code': 'order-mismatch' }");
            AssertFault(refusal, "changes[0].op", "Use set");
        }

        await ChangeAsync(200, "{ 'changes': [{ 'op': 'remove', 'orderId': 'a', 'quantity': 8 }] }");
        Assert.Empty(await ListAsync());
    }

    [Theory]
    [InlineData("'priority': 1", "priority", "has the priority 2")]
    [InlineData("'operations': [{ 'operation': 'saw', 'remaining': 0 }]", "operations", "has no operations")]
    public async Task Add_cannot_change_a_term(string term, string member, string words)
    {
        await OpenSessionAsync(Shop);
        await PutAsync(200, "a", "{ 'product': 'Shaft', 'quantity': 1, 'priority': 2, 'operations': [] }");

        var refusal = await ChangeAsync(409, $"{{ 'changes': [{{ 'op': 'add', 'orderId': 'a', 'quantity': 1, {term} }}] }}");

        AssertFault(refusal, $"changes[0].{member}", words);
    }

    [Theory]
    [InlineData("'priority': 0", "priority", "from 1")]
    [InlineData("'priority': 1.5", "priority", "whole number")]
    [InlineData("'operations': [null]", "operations[0]", "null")]
    [InlineData("'operations': [{ 'operation': 'mill' }]", "operations[0].operation", "no operation 'mill'. It has 'saw', 'turn'")]
    [InlineData("'operations': [{ 'remaining': 1 }]", "operations[0].operation", "required")]
    [InlineData("'operations': [{ 'operation': 'saw' }, { 'operation': 'saw' }]", "operations[1].operation", "'saw' twice")]
    [InlineData("'operations': [{ 'operation': 'saw', 'remaining': 9 }]", "operations[0].remaining", "quantity of 8")]
    [InlineData("'operations': [{ 'operation': 'saw', 'remaining': -1 }]", "operations[0].remaining", "0 or more")]
    [InlineData("'operations': [{ 'operation': 'turn', 'machine': 'Saw' }]", "operations[0].machine", "'Saw' cannot run the operation")]
    [InlineData("'operations': [{ 'operation': 'turn', 'machine': 'L3' }]", "operations[0].machine", "runs on 'L1', 'L2'")]
    [InlineData("'scrap_pct': 3", "scrap_pct", "does not model scrap or yield")]
    [InlineData("'operations': [{ 'operation': 'saw', 'operator': 'Ann' }]", "operations[0].operator", "From ERP fields to ours")]
    [InlineData("'dueDate': '2027-01-05'", "dueDate", "release, due, priority")]
    public async Task A_bad_term_is_named_in_a_check_and_in_a_change(string term, string place, string words)
    {
        await OpenSessionAsync(Shop);
        var order = $"{{ 'product': 'Shaft', 'quantity': 8, {term} }}";

        AssertFault(await PutAsync(400, "a", order), place, words);
        var check = await Api.ExpectAsync(400, "POST /feasibility", $"{{ 'factoryId': '{Id}', 'orders': [{order}] }}");
        AssertFault(check, $"orders[0].{place}", words);
    }

    [Theory]
    [InlineData("'step': 10,", "'step': 10, 'changeOver': 1,", "routings[0].changeOver", "changeovers")]
    [InlineData("'id': 'Saw',", "'id': 'Saw', 'crewSize': 2,", "machines[0].crewSize", "operators")]
    [InlineData("'timeUnit'", "'billOfMaterials': [], 'timeUnit'", "billOfMaterials", "bills of materials")]
    public async Task A_member_of_a_factory_that_is_not_modelled_is_called_so(string sound, string bad, string place, string what) =>
        AssertFault(await Api.ExpectAsync(400, $"PUT /factories/{Id}", Shop.Replace(sound, bad)), place, $"does not model {what}");

    [Theory]
    [InlineData("shfat", "Shaft")]
    [InlineData("BAR", "Bar")]
    [InlineData("Tiles", "Tile")]
    [InlineData("Gear", null)]
    [InlineData("7", null)]
    public async Task A_name_is_suggested_only_when_it_is_near(string given, string? near)
    {
        await OpenSessionAsync(Shop);

        var detail = (string)(await PutAsync(400, "a", $"{{ 'product': '{given}', 'quantity': 1 }}"))["detail"];

        Assert.EndsWith(near is null ? $"'{given}'." : $"The nearest is '{near}'.", detail);
    }

    [Theory]
    [InlineData("['L1', 'L2']", "['L1']", "machine")]
    [InlineData("'turn'", "'lathe'", "operation")]
    public async Task Progress_that_another_factory_cannot_hold_stops_a_fork_and_a_rebase(string before, string after, string member)
    {
        await OpenSessionAsync(Shop);
        await PutAsync(200, "a", "{ 'product': 'Shaft', 'quantity': 1, 'operations': [{ 'operation': 'turn', 'machine': 'L2' }] }");
        await Api.ExpectAsync(200, $"PUT /factories/{Id}", Shop.Replace(before, after));

        var fork = await Api.ExpectAsync(409, "POST /sessions", new { copyFrom = Id, factoryId = Id }, "{ 'code': 'invalid-orders' }");
        var rebase = await Api.ExpectAsync(409, $"POST /sessions/{Id}/rebase", has: "{ 'code': 'invalid-orders' }");

        AssertFault(fork, $"orders[a].operations[0].{member}", "'Shaft'");
        AssertFault(rebase, $"orders[a].operations[0].{member}", "'Shaft'");
    }
}
