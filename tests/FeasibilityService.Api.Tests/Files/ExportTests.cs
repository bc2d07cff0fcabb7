using FeasibilityService.Testing;

namespace FeasibilityService.Api.Tests.Files;

public sealed class ExportTests(HostedService service) : FileTest(service)
{
    private static readonly string[] AwkwardIds =
    [
        "=1+1", "'=x", "''=x", "'x", "'", "+1", "-1", "@SUM(A1)", "007", "'007", "1E5", "1.200", "1,200", "1-2", "MAR1", "TRUE", "12",
        "1234567890123456789", "旋盤 1", "１２", "a\"b", "\"a\"", "a,b;c", "a\u00A0b", "\uFEFFa", "a\uFFFD",
        "Total", "orderId", "sep=;", "#N/A",
    ];

    private static readonly decimal[] AwkwardQuantities = [1.125m, 1200, 0, 0.000001m, 123456.123456789012m, 999.999m];

    [Theory]
    [InlineData("comma")]
    [InlineData("semicolon")]
    public async Task Exported_orders_import_again_unchanged(string separator)
    {
        await OpenSessionForAsync(AwkwardIds);
        await SetOrdersAsync(AwkwardIds.Select((id, i) => new
        {
            op = "set",
            orderId = id,
            product = id,
            quantity = AwkwardQuantities[i % AwkwardQuantities.Length],
            due = i % 2 == 0 ? null : "2027-02-01",
        }));
        var file = await ExportAsync($"/sessions/{Id}/orders?separator={separator}");

        await Api.ExpectAsync(201, "POST /sessions", new { id = $"{Id}-copy", factoryId = Id });
        await Api.ExpectAsync(200, $"POST /sessions/{Id}-copy/import", Body(file.Bytes));

        var original = await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders");
        Assert.Equal(original.Text, (await Api.SendAsync($"GET /sessions/{Id}-copy/orders")).Text);
    }

    [Theory]
    [InlineData("comma", "'=1+1,'007,1.125,,2027-02-01,2027-02-28")]
    [InlineData("semicolon", "'=1+1;'007;\"1,1250\";;2027-02-01;2027-02-28")]
    public async Task Ids_stay_text_and_a_lone_quantity_is_not_ambiguous(string separator, string row)
    {
        await OpenSessionForAsync("007");
        await SetOrdersAsync([new { op = "set", orderId = "=1+1", product = "007", quantity = 1.125, due = "2027-02-01" }]);

        var file = await ExportAsync($"/sessions/{Id}/orders?separator={separator}");

        Assert.StartsWith("\uFEFForderId", file.Text, StringComparison.Ordinal);
        Assert.Equal([row, ""], file.Text.Split("\r\n")[1..]);
        Assert.Equal("text/csv; charset=utf-8", file.Headers["Content-Type"]);
        Assert.Equal(("\"1\"", "Accept"), (file.Headers["ETag"], file.Headers["Vary"]));
        (await ImportOrdersAsync(file.Bytes)).Is(200).Has("{ 'version': 1 }");
    }

    [Fact]
    public async Task An_export_has_all_rows_of_its_filter()
    {
        await OpenSessionForAsync("1", "2");
        await SetOrdersAsync(Enumerable.Range(0, 6000).Select(i => new { op = "set", orderId = i, product = (i % 2) + 1, quantity = 1 }));

        Assert.Equal(1 + 3000, (await ExportAsync($"/sessions/{Id}/orders?product=2")).Text.Count(c => c == '\n'));
    }

    [Theory]
    [InlineData("*/*", "application/json")]
    [InlineData("application/json, text/csv", "application/json")]
    [InlineData("text/csv;q=0", "application/json")]
    [InlineData("application/json;q=0.5, TEXT/CSV", "text/csv")]
    public async Task The_preferred_type_is_sent(string accept, string type)
    {
        await OpenSessionAsync(Example1);

        Assert.StartsWith(type, (await Api.SendAsync($"GET /sessions/{Id}/orders", null, ("Accept", accept))).Headers["Content-Type"]);
    }

    [Fact]
    public async Task An_allocation_is_exported_with_what_it_left_out_and_only_when_it_succeeded()
    {
        await OpenSessionAsync("{ 'machines': [{ 'id': '=A', 'capacity': 10 }], 'routings': [{ 'product': 'P', 'machines': ['=A'] }] }");
        var orders = new[] { new { product = "P", quantity = 12.5 } };
        var partial = await Api.AllocateAsync(new { factoryId = Id, orders, partial = true });
        var infeasible = await Api.AllocateAsync(new { factoryId = Id, orders });

        Assert.Equal(
            "\uFEFForderIndex,orderId,product,operation,machine,period,quantity,load\r\n0,,P,,'=A,,10,10\r\n0,,P,,,,2.5,2.5\r\n",
            (await ExportAsync($"/allocations/{partial["id"]}")).Text);
        await Api.ExpectAsync(409, $"GET /allocations/{infeasible["id"]}", null, "{ 'code': 'no-assignments' }", ("Accept", "text/csv"));
    }

    private Task<Answer> SetOrdersAsync(IEnumerable<object> changes) =>
        Api.ExpectAsync(200, $"POST /sessions/{Id}/changes", new { changes });

    private Task<Answer> ExportAsync(string path) => Api.ExpectAsync(200, $"GET {path}", headers: ("Accept", "text/csv"));
}
