using FeasibilityService.Testing;

namespace FeasibilityService.Api.Tests.Files;

/// <summary>Numbers and dates. A column is written here with | between its cells.</summary>
public sealed class ValueTests(HostedService service) : FileTest(service)
{
    [Theory]
    [InlineData("1,200|0,5", "", "1.2 0.5")]
    [InlineData("1,200|0.5", "", "1200 0.5")]
    [InlineData("1.200|1.234,5", "", "1200 1234.5")]
    [InlineData("1,200|1,000,000", "", "1200 1000000")]
    [InlineData("1,200", "decimal=comma", "1.2")]
    [InlineData("1,200", "decimal=point", "1200")]
    [InlineData("0,125|1234,500", "", "0.125 1234.5")]
    [InlineData("1 234,5|1\u00A0200|2\u202F000", "", "1234.5 1200 2000")]
    [InlineData("1'234.5|1’200", "", "1234.5 1200")]
    [InlineData("1.200E+03|5e-1|.5|12.", "", "1200 0.5 0.5 12")]
    [InlineData("１，２００．５|＋７", "", "1200.5 7")]
    public async Task Numbers_are_inferred_per_column(string cells, string query, string expected)
    {
        (await ImportColumnAsync("quantity", cells, query)).Is(200);

        await AssertOrdersAsync($"[{string.Join(',', expected.Split(' ').Select(number => $"{{ 'quantity': {number} }}"))}]");
    }

    [Theory]
    [InlineData("2027-02-01|2027/2/1|2027.02.01|20270201|2027-02-01T23:30:00-05:00|2027/02/01 8:00", "")]
    [InlineData("1 Feb 2027|01-Feb-27|February 1st, 2027|Monday, 1 February 2027|1. Februar 2027|01FEB2027", "")]
    [InlineData("2027年2月1日|２０２７年０２月０１日（月）|令和9年2月1日", "")]
    [InlineData("46419|46419.75", "")]
    [InlineData("01.02.2027|1.2.2027 14:00", "")]
    [InlineData("01/02/2027|1-2-27", "dateOrder=dmy")]
    [InlineData("2/1/2027 3:00 PM|02.01.2027|2027-02-01", "dateOrder=mdy")]
    [InlineData("27/02/01", "dateOrder=ymd")]
    public async Task These_are_all_the_first_of_February(string cells, string query)
    {
        (await ImportColumnAsync("due", cells, query)).Is(200);

        await AssertOrdersAsync($"[{string.Join(',', cells.Split('|').Select(_ => "{ 'due': '2027-02-01' }"))}]");
    }

    [Theory]
    [InlineData("01/02/2027|13/02/2027", "2027-02-01", "the day first, as '13/02/2027' in row 3 shows")]
    [InlineData("1/2/27|2/13/27", "2027-01-02", "the month first")]
    public async Task A_later_cell_settles_the_order_of_an_earlier_one(string cells, string first, string note)
    {
        AssertNote(await ImportColumnAsync("due", cells), note);

        await AssertOrdersAsync($"[{{ 'due': '{first}' }}, {{ 'due': '2027-02-13' }}]");
    }

    [Theory]
    [InlineData("quantity", "5|1,200", "", "1200 (?decimal=point) or 1.2 (?decimal=comma)")]
    [InlineData("quantity", "5|1.200", "", "ambiguous")]
    [InlineData("quantity", "0,5|2.5", "", "'0,5' in row 2")]
    [InlineData("quantity", "5|2.5", "decimal=comma", "?decimal=comma says")]
    [InlineData("quantity", "5|1,20,0", "", "not a number")]
    [InlineData("quantity", "5|10²", "", "not a number")]
    [InlineData("quantity", "5|NaN", "", "not a number")]
    [InlineData("quantity", "5|1e40", "", "not a number")]
    [InlineData("quantity", "5|12 pcs", "", "not a number")]
    [InlineData("quantity", "5|50%", "", "percentage")]
    [InlineData("quantity", "5|−3", "", "0 or more")]
    [InlineData("due", "03/03/2027|01/02/2027", "", "1 February 2027 (?dateOrder=dmy) or 2 January 2027 (?dateOrder=mdy)")]
    [InlineData("due", "2027-01-04|27/01/15", "", "?dateOrder=ymd")]
    [InlineData("due", "13/02/2027|02/13/2027", "", "the day first")]
    [InlineData("due", "2027-01-04|2027-02-30", "", "not a date")]
    [InlineData("due", "2027-01-04|1 Feb", "", "not a date")]
    [InlineData("due", "2027-01-04|Feb 2027", "", "not a date")]
    [InlineData("due", "2027-01-04|12", "", "not a date")]
    public async Task Nothing_is_guessed(string member, string cells, string query, string words)
    {
        var answer = await ImportColumnAsync(member, cells, query);

        AssertFault(answer, $"orders, row 3, column A ({member})", words);
        Assert.Single(answer["errors"].AsObject());
    }

    [Fact]
    public async Task Between_commas_a_point_is_decimal_unless_another_column_has_decimal_commas()
    {
        AssertNote(await ImportFactoryAsync("machine,capacity\nA,1.125\n", "product,machine\n"), "because the file is separated by commas");
        await AssertDefinitionAsync("{ 'machines': [{ 'capacity': 1.125 }] }");

        var mixed = await ImportFactoryAsync("machine,capacity,speed\nA,1.125,\"0,5\"\n", "product,machine\n");
        AssertFault(mixed, "machines, row 2, column B (capacity)", "ambiguous");
        var quoted = await ImportFactoryAsync("machine,capacity\nA,\"1,125\"\n", "product,machine\n");
        AssertFault(quoted, "machines, row 2, column B (capacity)", "ambiguous");
    }

    [Theory]
    [InlineData("speed", "80%")]
    [InlineData("speed", "８０，０ ％")]
    [InlineData("Speed (%)", "80")]
    [InlineData("Efficiency %", "80%")]
    [InlineData("Efficiency", "0.8")]
    public async Task Speed_may_be_a_percentage(string heading, string cell)
    {
        (await ImportFactoryAsync($"machine;capacity;{heading}\nA;8;{cell}\n", "product,machine\n")).Is(201);

        await AssertDefinitionAsync("{ 'machines': [{ 'speed': 0.8 }] }");
    }

    [Fact]
    public async Task An_efficiency_of_85_is_not_taken_for_a_factor() => AssertFault(
        await ImportFactoryAsync("machine,capacity,Time Efficiency\nA,8,85\n", "product,machine\n"),
        "machines, row 2, column C (Time Efficiency)",
        "percentage");

    [Fact]
    public async Task A_speed_of_100_among_percentages_is_not_taken_for_a_factor() => AssertFault(
        await ImportFactoryAsync("machine,capacity,speed\nA,8,85%\nB,8,100\n", "product,machine\n"),
        "machines, row 3, column C (speed)",
        "percentages");

    [Fact]
    public async Task A_ship_date_is_a_due_date_and_an_open_quantity_is_not_passed_over()
    {
        await OpenSessionForAsync("P");

        (await ImportOrdersAsync("Order,Item,Order Qty,Open Qty\na,P,9,4\n")).Is(400);
        (await ImportOrdersAsync("Order,Item,Open Qty,Ship Date\na,P,4,2027-02-03\n")).Is(200);

        await AssertOrdersAsync("[{ 'quantity': 4, 'due': '2027-02-03' }]");
    }

    private async Task<Answer> ImportColumnAsync(string member, string cells, string query = "")
    {
        await OpenSessionForAsync("P");
        var rows = cells.Split('|').Select((cell, i) => $"{cell};{i};P;1\n");
        var last = member == "quantity" ? "note" : "quantity";
        return await ImportOrdersAsync($"{member};orderId;product;{last}\n{string.Concat(rows)}", query);
    }
}
