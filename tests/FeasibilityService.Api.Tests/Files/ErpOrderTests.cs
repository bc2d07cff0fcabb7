namespace FeasibilityService.Api.Tests.Files;

/// <summary>Orders as ERP systems export them, and as planners keep them.</summary>
public sealed class ErpOrderTests(HostedService service) : FileTest(service)
{
    [Theory]
    [InlineData("Order,Product,Qty,Customer due date")]
    [InlineData("SO Number,SKU,Qty ordered,Req. delivery")]
    [InlineData("order_id,part_no,qty_pcs,need_by_dt")]
    [InlineData("Auftrags-Nr.,Artikelnummer,Offene Menge,Bestätigter Liefertermin")]
    [InlineData("Nº pedido,Artículo,Cantidad,F. entrega")]
    [InlineData("N° commande,Code article,Qté,Date d'échéance")]
    [InlineData("受注No,品番,受注数,客先納期")]
    [InlineData("订单号,物料编码,需求数量,要求交货日期")]
    public async Task Headings_are_known_in_six_languages(string header)
    {
        await OpenShopAsync();

        (await ImportOrdersAsync($"{header}\nS1,A,5,2027-01-08\n", "strict=true")).Is(200);

        await AssertOrdersAsync("[{ 'orderId': 'S1', 'product': 'A', 'quantity': 5, 'due': '2027-01-08' }]");
    }

    [Theory]
    [InlineData("Order,Line,Product,Qty")]
    [InlineData("Sales document,Item,Material,Order quantity")]
    [InlineData("Order No,Item No,Part No,Qty")]
    [InlineData("Auftrag,Pos.,Artikel,Menge")]
    public async Task An_order_line_keeps_its_id_when_the_others_are_gone(string header)
    {
        await OpenShopAsync();

        (await ImportOrdersAsync($"{header}\nS1,10,A,5\nS1,20,B,5\n", "strict=true")).Is(200);
        (await ImportOrdersAsync($"{header}\nS1,000020,B,7\n", "strict=true")).Is(200);

        await AssertOrdersAsync("[{ 'orderId': 'S1-10', 'product': 'A' }, { 'orderId': 'S1-20', 'product': 'B', 'quantity': 7 }]");
    }

    [Fact]
    public async Task An_order_of_one_line_goes_by_its_number_and_keeps_it_when_more_lines_come()
    {
        await OpenShopAsync();

        (await ImportOrdersAsync("Order,Line,Product,Qty\nS1,20,A,5\n", "strict=true")).Is(200);
        (await ImportOrdersAsync("Order,Line,Product,Qty\nS1,10a,B,1\nS1,20,A,6\nS1,30b,A,2\n", "strict=true")).Is(200);
        (await ImportOrdersAsync("Order,Line,Product,Qty\nS1,30b,A,3\nS2,10,A,4\n", "columns=line:Line&strict=true")).Is(200);

        await AssertOrdersAsync("""
            [{ 'orderId': 'S1', 'quantity': 6 }, { 'orderId': 'S1-10a' }, { 'orderId': 'S1-30b', 'quantity': 3 }, { 'orderId': 'S2-10' }]
            """);
    }

    [Theory]
    [InlineData("S1,20,B,5,2027-01-08", "counts twice")]
    [InlineData("S1,20,A,5,2027-01-11", "its load is missing")]
    public async Task A_line_that_may_or_may_not_be_a_stored_order_is_named(string row, string words)
    {
        const string Header = "Order,Line,Product,Qty,Due\n";
        await OpenShopAsync();
        var older = string.Concat(Enumerable.Range(0, 150).Select(number => $"X{number},10,A,0.1,2027-01-08\n"));
        (await ImportOrdersAsync($"{Header}{older}S1,10,A,5,2027-01-08\n")).Is(200);

        AssertFault(await ImportOrdersAsync(Header + row, "strict=true"), "strict", words);
        AssertWarning(await ImportOrdersAsync(Header + row), "assumed-value", "'S1'", words);
    }

    [Theory]
    [InlineData("priority", "1")]
    [InlineData("operation,remaining", ",2")]
    public async Task A_file_that_clears_priority_or_progress_says_so(string columns, string cells)
    {
        await OpenShopAsync();
        (await ImportOrdersAsync($"Order,Product,Qty,{columns}\nS1,A,5,{cells}\n", "strict=true")).Is(200);

        AssertWarning(await ImportOrdersAsync("Order,Product,Qty\nS1,A,5\n", "replace=true"), "assumed-value", "'S1'", "cleared");
    }

    [Fact]
    public async Task An_odd_priority_far_down_the_file_is_left_out_and_named()
    {
        await OpenShopAsync();
        var rows = string.Concat(Enumerable.Range(0, 300).Select(number => $"S{number},A,0.1,{number + 1}\n"));

        AssertWarning(await ImportOrdersAsync($"Order,Product,Qty,Priority\n{rows}X,A,1,ASAP\n"), "assumed-value", "row 302", "last");
    }

    [Fact]
    public async Task A_machine_without_progress_fixes_nothing_unless_the_request_says_so()
    {
        const string File = "Order,Product,Qty,Operation,Machine\nS1,A,5,turn,M1\n";
        await OpenShopAsync("product,operation,machine,loadPerUnit\nA,turn,M1;M2,1\n");

        AssertWarning(await ImportOrdersAsync(File), "unread-column", "any machine");
        await AssertOrdersAsync("[{ 'operations': null }]");

        (await ImportOrdersAsync(File, "columns=machine:Machine&strict=true")).Is(200);
        await AssertOrdersAsync("[{ 'operations': [{ 'operation': 'turn', 'machine': 'M1' }] }]");
    }

    [Fact]
    public async Task Progress_goes_by_the_operation_numbers_of_the_routings()
    {
        const string Numbered = "Product,Op no,Machine,loadPerUnit\nA,0010,M1,1\nA,0020,M2,1\n";
        await OpenShopAsync(Numbered);

        (await ImportOrdersAsync("Order,Product,Qty,Op no,Remaining\nS1,A,5,0010,0\n", "strict=true")).Is(200);

        await AssertOrdersAsync("[{ 'operations': [{ 'operation': '0010', 'remaining': 0 }] }]");
        (await ImportShopAsync(Shop, Numbered, "columns=operation:Op no&strict=true")).Is(200);
    }

    [Theory]
    [InlineData("Release to customer")]
    [InlineData("Earliest ship date")]
    public async Task A_date_of_shipping_is_no_release(string heading)
    {
        await OpenShopAsync();

        (await ImportOrdersAsync($"Order,Product,Qty,Due,{heading}\nS1,A,5,2027-01-08,2027-01-08\n")).Is(200);

        await AssertOrdersAsync("[{ 'release': null }]");
    }

    [Fact]
    public async Task A_second_order_number_is_no_date()
    {
        await OpenShopAsync();

        (await ImportOrdersAsync("Work order,SO,Product,Qty\nW1,SO-1,A,5\nW2,SO-12,A,5\n", "strict=true")).Is(200);
    }

    [Fact]
    public async Task Rows_without_ids_get_the_same_ones_each_time()
    {
        await OpenShopAsync();
        const string File = "Product,Qty,Due\nA,5,2027-01-08\nA,5,2027-01-08\nB,1,\n";

        AssertWarning(await ImportOrdersAsync(File), "assumed-value", "counts twice");
        (await ImportOrdersAsync(File)).Is(200).Has("{ 'version': 1 }");
        (await ImportOrdersAsync("Product,Qty,Due\nB,2,\nA,5,2027-01-08\n", "replace=true&strict=true")).Is(200);

        await AssertOrdersAsync("[{ 'orderId': 'A-2027-01-08', 'quantity': 5 }, { 'orderId': 'B', 'quantity': 2 }]");
    }

    [Fact]
    public async Task A_week_runs_from_its_Monday_to_its_Sunday()
    {
        await OpenShopAsync();

        (await ImportOrdersAsync("Order,Product,Qty,Release,Lieferwoche\nS1,A,5,2027-W01,02/2027\n", "strict=true")).Is(200);

        await AssertOrdersAsync("[{ 'release': '2027-01-04', 'due': '2027-01-17' }]");
    }

    [Fact]
    public async Task A_plan_with_dates_across_is_an_order_for_each_cell()
    {
        await OpenShopAsync();

        const string Plan = "Product,Customer,2027-01-05,2027-W02,Total\nA,Acme,10,30,40\nB,Acme,0,5,5\n";

        (await ImportOrdersAsync(Plan, "replace=true&strict=true")).Is(200);

        await AssertOrdersAsync("""
            [{ 'product': 'A', 'quantity': 10, 'due': '2027-01-05' }, { 'product': 'A', 'quantity': 30, 'due': '2027-01-17' },
             { 'product': 'B', 'quantity': 5, 'due': '2027-01-17' }]
            """);
    }

    [Fact]
    public async Task A_total_under_an_unknown_label_is_named()
    {
        await OpenShopAsync();

        var answer = await ImportOrdersAsync("Order,Product,Qty,Due\nS1,A,2,2027-01-08\nS2,A,3,2027-01-08\nYhteensä,A,5,\n");

        AssertWarning(answer, "assumed-value", "row 4 is the sum");
    }

    [Fact]
    public async Task Priority_and_progress_are_read_and_their_export_imports_again_unchanged()
    {
        await OpenShopAsync("product,operation,machine,loadPerUnit\nA,turn,M1;M2,1\nA,mill,M2,1\nB,,M1;M2,1\n");
        const string File =
            "order,product,qty,priority,operation,remaining,machine\nS1,A,5,2,turn,0,\nS1,,,,mill,2.5,M2\nS2,B,1,urgent,,,M1\nS3,B,1,,,,\n";

        (await ImportOrdersAsync(File, "strict=true")).Is(200);

        var orders = await AssertOrdersAsync("""
            [{ 'priority': 2,
               'operations': [{ 'operation': 'turn', 'remaining': 0 }, { 'operation': 'mill', 'remaining': 2.5, 'machine': 'M2' }] },
             { 'priority': 1, 'operations': [{ 'machine': 'M1' }] }, { 'priority': null, 'operations': null }]
            """);
        var export = await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders?separator=semicolon", headers: ("Accept", "text/csv"));
        await Api.ExpectAsync(201, "POST /sessions", new { id = $"{Id}-copy", factoryId = Id });
        await Api.ExpectAsync(200, $"POST /sessions/{Id}-copy/import?strict=true", Body(export.Bytes));
        Assert.Equal(orders.Text, (await Api.SendAsync($"GET /sessions/{Id}-copy/orders")).Text);
    }

    [Fact]
    public async Task Faults_in_the_rows_of_operations_have_their_cells()
    {
        await OpenShopAsync("product,operation,machine,loadPerUnit\nA,turn,M1,1\nA,mill,M2,1\n");

        var answer =
            await ImportOrdersAsync("order,product,qty,operation,remaining\nS1,A,5,turn,0\nS1,A,6,mill,1\nS2,A,5,turn,0\nS2,A,5,drill,1\n");

        AssertFault(answer, "orders, row 3, column A (order)", "row 2", "must agree");
        AssertFault(answer, "orders, row 5, column D (operation)", "'drill'");
    }
}
