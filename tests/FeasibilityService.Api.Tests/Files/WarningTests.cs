namespace FeasibilityService.Api.Tests.Files;

/// <summary>What could change the answer is named, and nothing else is. A column is written here with | between its cells.</summary>
public sealed class WarningTests(HostedService service) : FileTest(service)
{
    private const string Orders = "Order,Product,Qty,Due\nS1,A,5,2027-01-08\nS2,B,5,2027-01-08";
    private const string UndatedOrders = "Order,Product,Qty\nS1,A,5\nS2,B,5";
    private const string Alternatives = "product,machine,hours per unit\nA,M1,1\nA,M2,2";

    [Theory]
    [InlineData(UndatedOrders, "Zielpunkt|2027-01-04|2027-01-05", "end of the horizon")]
    [InlineData(UndatedOrders, "Wann|KW 2|asap", "end of the horizon")]
    [InlineData(UndatedOrders, "Toimitus|46391|46392", "end of the horizon")]
    [InlineData(UndatedOrders, "Week|1|2", "end of the horizon")]
    [InlineData(UndatedOrders, "|4-Jan|5-Jan", "column D (no heading)")]
    [InlineData(UndatedOrders, "Month|January|February", "end of the horizon")]
    [InlineData(Orders, "Customer due date|2027-01-05|2027-01-08", "could be due")]
    [InlineData(Orders, "Steel arrives|2027-01-07|", "cannot start before")]
    [InlineData("Product,2027-01-05\nA,5\nA,5", "Row|Demand|Stock", "several rows")]
    [InlineData(Orders, "Delivered|2|0", "still to be made")]
    [InlineData(Orders, "Remaining|0|", "still to be made")]
    [InlineData(Orders, "Status|Open|Cancelled", "'Cancelled'")]
    [InlineData(Orders, "Gesperrt||x", "count like the others")]
    [InlineData(Orders, "UoM|pcs|pallet", "'pallet'")]
    [InlineData(Orders, "Work center|M1|M2", "any machine")]
    [InlineData(Orders, "Priority|0|9", "treat all orders alike")]
    [InlineData("Order,Product,Qty,Ship date\nS1,A,5,2027-01-08\nS2,B,5,2027-01-08", "Promised date|2027-01-05|2027-01-06", "could be due")]
    [InlineData("Product,2027-01-05\nA,5\nB,5", "Backlog|3|", "missing")]
    public async Task An_unread_column_of_orders_is_named_with_its_consequence(string file, string column, string words)
    {
        await OpenShopAsync();
        var call = $"POST /feasibility/import?factoryId={Id}";

        AssertWarning(await Api.SendAsync(call, Body(With(file, column))), "unread-column", column.Split('|')[0], words);
        AssertFault(await Api.SendAsync($"{call}&strict=true", Body(With(file, column))), "strict", words);
    }

    [Theory]
    [InlineData(ShopRoutings, "Vorbereitung|30|45", "its load is wrong")]
    [InlineData(ShopRoutings, "Setup|0:30|45 min", "its load is wrong")]
    [InlineData(ShopRoutings, "Queue time|120|60", "its load is wrong")]
    [InlineData("product,operation,machine,loadPerUnit\nA,turn,M1,1\nA,mill,M2,1", "Seq|10|20a", "any order")]
    [InlineData(ShopRoutings, "Plan B|M2|", "does not use them")]
    [InlineData(ShopRoutings, "Valid until|2027-01-08|", "whole horizon")]
    [InlineData(ShopRoutings, "Also on|M1/M2|", "does not use them")]
    [InlineData(ShopRoutings, "Vorgabewert 2|1800|5400", "its load is wrong")]
    [InlineData("product,operation,machine,loadPerUnit\nA,turn,M1,1\nA,turn,M2,1", "Line no|10|30", "rows 2 and 3")]
    [InlineData(Alternatives, "Vaihe|1|2", "rows 2 and 3")]
    [InlineData(Alternatives, "Description|Turning|Milling", "rows 2 and 3")]
    [InlineData("Product,M1 (h)\nA,1\nB,1", "M3|2|", "no machine's id")]
    public async Task An_unread_column_of_routings_is_named_with_its_consequence(string file, string column, string words) =>
        AssertWarning(await ImportShopAsync(Shop, With(file, column), ""), "unread-column", column.Split('|')[0], words);

    [Theory]
    [InlineData("Nutzung|85%|90%", "capacity is wrong")]
    [InlineData("Down from|2027-01-06|", "usual capacity")]
    [InlineData("Closed on|Fri|Sat-Sun", "when a machine works")]
    [InlineData("Day 1|0|0", "capacity is wrong")]
    [InlineData("Active|yes|no", "count like the others")]
    [InlineData("Shift model|3x8|day", "when a machine works")]
    public async Task An_unread_column_of_machines_is_named_with_its_consequence(string column, string words) =>
        AssertWarning(await ImportShopAsync(With(Shop, column), ShopRoutings, ""), "unread-column", column.Split('|')[0], words);

    [Theory]
    [InlineData(Shop, "product,machine,hours per unit\nA,M1,1\nB,M2,", "row 3, 'hours per unit' is empty, so each piece takes 1 hour")]
    [InlineData(Shop, "product,machine,Hours,Pieces per hour\nA,M1,2,60", "disagree")]
    [InlineData(Shop, "product,machine\nA,M1", "every piece takes 1 hour")]
    [InlineData(Shop, "product,machine,Cycle time (h),Batch size\nA,M1,4,50", "that of a batch")]
    [InlineData(Shop, "product,seq,operation,machine,loadPerUnit\nA,1,turn,M1,1\nA,2,turn,M2,1", "ranks alternatives")]
    [InlineData(Shop, "product,seq,operation,machine,loadPerUnit\nA,1,turn,M1,1\nA,2,turn,M2,1\nB,3,turn,M2,1", "counts the rows")]
    [InlineData("machine,hours,type\nM1,8,saw\nM2,8,oven", "product,M1 (h),M2 (h)\nA,1,2", "different types")]
    [InlineData("machine,hours per shift\nM1,8\nM2,8", ShopRoutings, "one shift a day")]
    [InlineData("machine,hours,shifts\nM1,8,2\nM2,8,1", ShopRoutings, "that of one shift")]
    [InlineData("machine,hours,qty\nM1,8,2\nM2,8,1", ShopRoutings, "identical machines")]
    public async Task A_value_that_was_assumed_is_named(string machines, string routings, string words) =>
        AssertWarning(await ImportShopAsync(machines, routings, ""), "assumed-value", words);

    [Fact]
    public async Task Harmless_columns_give_no_warning()
    {
        var machines = With(Shop, "Name|Lathe|Mill", "Year built|1998|2011", "Cost centre|410|420", "Hourly rate (€)|80|95", "Hall|1|2");
        var routings =
            With(Alternatives, "Machine name|Lathe|Mill", "Price|4.5|5", "Drawing no|77|77", "Comment|old|new", "Product name|Gear|Gear");
        var orders = With(
            Orders,
            "Customer|Total|Works 2",
            "Order date|2026-12-01|2026-12-02",
            "Net value|120.5|80",
            "Status|Open|Released",
            "Unit|PCS|EA",
            "Postcode|46391|10115",
            "Ship to|Lyon|Graz");

        (await ImportShopAsync(machines, routings + "\nB,M2,1,Mill,3,78,,Cog")).Is(201).Has("{ 'warnings': null }");
        await Api.ExpectAsync(200, $"POST /feasibility/import?factoryId={Id}&strict=true", Body(orders), "{ 'warnings': null }");
        var undated = With(UndatedOrders, "Customer|Jan|May", "Warehouse|W1|W2", "Delivery address|Lyon|Graz", "Customer no|10023|70011");
        await Api.ExpectAsync(200, $"POST /feasibility/import?factoryId={Id}&strict=true", Body(undated));
    }

    [Fact]
    public async Task Words_under_a_heading_that_could_be_a_date_or_a_time_do_not_fail_the_file()
    {
        var routings = With("product,machine\nA,M1\nB,M2", "Standard|DIN 912|ISO 4762");

        (await ImportShopAsync(Shop, routings, "", "machine,date,capacity,To\nM1,2027-01-05,0,Bob")).Is(201);
        await Api.ExpectAsync(200, $"POST /feasibility/import?factoryId={Id}", Body(With(Orders, "Beginn|sofort|bald")));
    }

    [Fact]
    public async Task A_strict_import_stores_nothing_until_the_column_is_mapped_or_ignored()
    {
        await OpenShopAsync();
        var file = With(UndatedOrders, "Zielpunkt|2027-01-04|2027-01-05");

        (await ImportOrdersAsync(file, "strict=true")).Is(400).Has("{ 'warnings': [{ 'code': 'unread-column' }] }");
        await AssertOrdersAsync("[]");
        (await ImportOrdersAsync(file, "strict=true&columns=ignore:Zielpunkt")).Is(200);
        await AssertOrdersAsync("[{ 'due': null }, { 'due': null }]");
        (await ImportOrdersAsync(file, "strict=true&columns=orders.due:@D")).Is(200);
        await AssertOrdersAsync("[{ 'due': '2027-01-04' }, { 'due': '2027-01-05' }]");
    }

    [Fact]
    public async Task A_strict_import_refuses_a_due_date_after_the_horizon()
    {
        await OpenShopAsync();
        const string Late = "order,product,quantity,due\nS1,A,1,2027-03-01\n";

        AssertFault(await ImportOrdersAsync(Late, "strict=true"), "strict", "row 2", "horizon");
        await AssertOrdersAsync("[]");
        AssertWarning(await ImportOrdersAsync(Late), "due-after-horizon");
    }

    [Fact]
    public async Task Without_a_horizon_a_likely_due_date_is_named_and_the_file_accepted()
    {
        await OpenSessionAsync(Example1);

        AssertWarning(await ImportOrdersAsync("order,product,qty,Liefertermin\na,1,5,04.01.2027\n"), "unread-column", "no horizon");
    }

    private static string With(string file, params string[] columns) => string.Join(
        '\n', file.TrimEnd().Split('\n').Select((row, i) => string.Join(',', columns.Select(column => column.Split('|')[i]).Prepend(row))));
}
