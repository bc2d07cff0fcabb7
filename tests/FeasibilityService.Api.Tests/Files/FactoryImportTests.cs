namespace FeasibilityService.Api.Tests.Files;

public sealed class FactoryImportTests(HostedService service) : FileTest(service)
{
    private const string Horizon = """{ "start": "2027-01-04", "bucket": "week", "periods": 4 }""";

    [Fact]
    public async Task An_import_is_the_same_content_as_its_JSON()
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Example1);

        (await ImportFactoryAsync(Machines, "Item,Work Center\n1,\"A, B\"\n2,B;C\n")).Is(200).Has("{ 'revision': 1, 'machineCount': 3 }");
    }

    [Fact]
    public async Task A_dry_run_gives_the_revision_to_come_and_stores_nothing()
    {
        (await ImportFactoryAsync(Machines, Routings, "dryRun=true")).Is(200).Has("{ 'revision': 1, 'productCount': 2 }");
        await Api.ExpectAsync(404, $"GET /factories/{Id}");

        Assert.Equal($"/factories/{Id}", (await ImportFactoryAsync(Machines, Routings)).Is(201).Headers["Location"]);
        (await ImportFactoryAsync(Machines, Routings, "dryRun=true")).Is(200).Has("{ 'revision': 1 }");
        (await ImportFactoryAsync(Machines + "D,1\n", Routings, "dryRun=true")).Is(200).Has("{ 'revision': 2, 'machineCount': 4 }");
        await Api.ExpectAsync(200, $"GET /factories/{Id}", has: "{ 'revision': 1, 'machineCount': 3, 'notes': null }");
    }

    [Theory]
    [InlineData("Product,Operations/Operation,Operations/Work Center,Operations/Duration")]
    [InlineData("Item,Operation (Operations),Workstation (Operations),Operation Time (Operations)")]
    [InlineData("製品,工程,設備,標準時間")]
    public async Task Child_rows_take_what_they_leave_blank_from_their_parent(string header)
    {
        var answer = await ImportFactoryAsync(Machines, $"{header}\nP,cut,A,2\n,,B,3\n,weld,C,\nQ,,A,4\n");

        AssertNote(answer, "in 2 rows from row 3 on, the product is blank");
        AssertNote(answer, "in row 3, the operation is blank too");
        AssertNote(answer, "is empty, so loadPerUnit is 1");
        await AssertDefinitionAsync("""
            { 'routings': [{ 'product': 'P', 'operation': 'cut', 'loadPerUnit': 2 },
                           { 'product': 'P', 'operation': 'cut', 'loadPerUnit': 3 },
                           { 'product': 'P', 'operation': 'weld', 'loadPerUnit': null }, { 'product': 'Q', 'operation': null }] }
            """);
    }

    [Theory]
    [InlineData("A、B", "['A', 'B']")]
    [InlineData("A\nB", "['A', 'B']")]
    [InlineData("B / A", "['B', 'A']")]
    [InlineData("A/B", "['A/B']")]
    [InlineData("Saw, large", "['Saw, large']")]
    [InlineData("Saw, large; A/B", "['Saw, large', 'A/B']")]
    public async Task A_cell_is_split_into_known_machines(string cell, string machines)
    {
        (await ImportFactoryAsync("machine,capacity\nA,1\nB,1\nA/B,1\n\"Saw, large\",1\n", $"product,machine\nP,\"{cell}\"\n")).Is(201);

        await AssertDefinitionAsync($"{{ 'routings': [{{ 'machines': {machines} }}] }}");
    }

    [Fact]
    public async Task Faults_of_all_files_come_at_once_and_nothing_is_stored()
    {
        var answer = await ImportFactoryAsync(
            "",
            ("machines", "Machine,Capacity,Reserve\nA,ten,\nA,5,x\nB,-1,yes\n合計,15,\n"),
            ("routings", "product,machine\n,A\n1,\"A,Z\"\n2,\n"),
            ("capacities", "machine,date,capacity\nA,2027-01-05,1\nA,2027-01-11,-1\nA,2027-01-11,2\nZ,2027-01-11,1\nB,,1\n"),
            ("horizon", Horizon));

        AssertFault(answer, "machines, row 2, column B (Capacity)", "'ten'");
        AssertFault(answer, "machines, row 3, column A (Machine)", "twice");
        AssertFault(answer, "machines, row 3, column C (Reserve)", "yes or no");
        AssertFault(answer, "machines, row 4, column B (Capacity)", "negative");
        AssertFault(answer, "machines, row 5", "totals row");
        AssertFault(answer, "routings, row 2, column A (product)", "required");
        AssertFault(answer, "routings, row 3, column B (machine)", "'Z'");
        AssertFault(answer, "routings, row 4, column B (machine)", "required");
        AssertFault(answer, "capacities, row 2, column B (date)", "first day of a period");
        AssertFault(answer, "capacities, row 3, column C (capacity)", "negative");
        AssertFault(answer, "capacities, row 4, column B (date)", "row 3");
        AssertFault(answer, "capacities, row 5, column A (machine)", "'Z'");
        AssertFault(answer, "capacities, row 6, column B (date)", "required");
        Assert.Equal(13, answer["errors"].AsObject().Sum(error => error.Value.AsArray().Count));
        AssertNote(answer, "routings: read 3 rows");
        await Api.ExpectAsync(404, $"GET /factories/{Id}");
    }

    [Theory]
    [InlineData("columns=weight:Price", "columns", "No file has a column 'Price'")]
    [InlineData("columns=quantity:capacity", "columns", "not a member")]
    [InlineData("columns=machine", "columns", "member:Heading")]
    [InlineData("sheets=plants:X", "sheets", "table:Sheet")]
    [InlineData("sheets=machines:X", "machines", "no sheet 'X'")]
    [InlineData("encoding=klingon", "encoding", "not a known encoding")]
    [InlineData("separator=space", "separator", "semicolon")]
    [InlineData("separator=tab", "machines", "No row names")]
    [InlineData("dateOrder=dym", "dateOrder", "dmy, mdy")]
    public async Task An_option_that_does_not_fit_is_refused(string query, string place, string words) =>
        AssertFault(await ImportFactoryAsync(Machines, Routings, query), place, words);

    [Fact]
    public async Task A_form_that_is_not_whole_is_refused()
    {
        (string, object) machines = ("machines", Machines), routings = ("routings", Routings);
        var cut = new StringContent("--x\r\nContent-Disposition: form-data; name=machines\r\n\r\nmachine");
        cut.Headers.ContentType = new("multipart/form-data") { Parameters = { new("boundary", "x") } };

        AssertFault(await ImportFactoryAsync("", machines), "routings", "missing");
        AssertFault(await ImportFactoryAsync("", machines, routings, routings), "routings", "twice");
        AssertFault(await ImportFactoryAsync("", machines, routings, ("capacity", "x")), "body", "'capacity'");
        AssertFault(await ImportFactoryAsync("", machines, routings, ("capacities", "")), "capacities", "empty");
        AssertFault(await ImportFactoryAsync("", machines, routings, ("horizon", "{")), "horizon", "JSON");
        var dated = ("capacities", "machine,date,capacity\nA,2027-01-04,1");
        AssertFault(await ImportFactoryAsync("", machines, routings, dated), "capacities", "need a horizon");
        AssertFault(await Api.SendAsync($"PUT /factories/{Id}/import", Body(Machines)), "workbook", "not an xlsx");
        AssertFault(await Api.SendAsync($"PUT /factories/{Id}/import", cut), "body", "Content-Type");
    }

    [Fact]
    public async Task Text_fields_stand_in_for_files_that_were_not_chosen()
    {
        var form = Form(("machines", Machines + "D,1\n"));
        form.Add(new StringContent(string.Empty), "routings");
        form.Add(new StringContent(Machines), "machinesText");
        form.Add(new StringContent(Routings), "routingsText");

        var answer = await Api.ExpectAsync(201, $"PUT /factories/{Id}/import", form, "{ 'machineCount': 4, 'productCount': 2 }");

        AssertNote(answer, "machinesText: not read");
    }

    [Fact]
    public async Task The_templates_are_one_factory_as_CSV_and_as_a_workbook()
    {
        async Task<byte[]> Template(string name) => (await Api.SendAsync($"GET /templates/{name}")).Is(200).Bytes;

        (await ImportFactoryAsync(
            "",
            ("machines", await Template("machines.csv")),
            ("routings", await Template("routings.csv")),
            ("capacities", await Template("capacities.csv")),
            ("horizon", await Template("horizon.json")))).Is(201);

        await Api.ExpectAsync(200, $"PUT /factories/{Id}/import", Body(await Template("factory.xlsx")), "{ 'revision': 1 }");
        await AssertDefinitionAsync("{ 'machines': [{ 'capacityOn': { '2027-01-06': 0 } }, { 'speed': 0.75 }, {}, { 'reserve': true }] }");
        foreach (var orders in new[] { "orders.csv", "factory.xlsx" })
            await Api.ExpectAsync(200, $"POST /feasibility/import?factoryId={Id}", Body(await Template(orders)), "{ 'feasible': true }");
    }
}
