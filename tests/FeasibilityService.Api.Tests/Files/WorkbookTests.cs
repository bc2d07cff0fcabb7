using System.Buffers.Binary;

namespace FeasibilityService.Api.Tests.Files;

public sealed class WorkbookTests(HostedService service) : FileTest(service)
{
    /// <summary>Excel's number for 1 February 2027.</summary>
    private const int February1 = 46_419;

    private static readonly object[] Header = ["orderId", "product", "quantity", "due"];

    [Fact]
    public async Task Cells_are_read_as_Excel_shows_them()
    {
        await OpenSessionForAsync("007", "P-12", "1700106", "歯車");
        var workbook = new Xlsx { SharedStrings = "<si><r><t>歯</t></r><r><t>車</t></r><rPh sb='0' eb='2'><t>ハグルマ</t></rPh></si>" }.Sheet(
            "Data",
            [
                Header,
                [1, Xlsx.Styled(7, "000"), 0.1 + 0.2, Xlsx.Date(February1 + 0.75)],
                [2, Xlsx.Styled(12, "\"P-\"0"), 1.125, Xlsx.Styled(February1, "yyyy\"年\"m\"月\"d\"日\"")],
                [3, Xlsx.Styled(1_700_106, "#,##0.00"), "1.234,5", February1],
                [4, new Xlsx.Raw("t='s'><v>0</v>"), new Xlsx.Raw("><f>2*3</f><v>6</v>"), new Xlsx.Raw("t='str'><f>\"\"</f><v></v>")],
            ]);

        AssertNote((await ImportOrdersAsync(workbook.ToBytes())).Is(200), "read as Excel shows it");
        await AssertOrdersAsync("""
            [{ 'orderId': '1', 'product': '007', 'quantity': 0.3, 'due': '2027-02-01' },
             { 'product': 'P-12', 'quantity': 1.125, 'due': '2027-02-01' },
             { 'product': '1700106', 'quantity': 1234.5, 'due': '2027-02-01' }, { 'product': '歯車', 'quantity': 6, 'due': null }]
            """);
    }

    [Fact]
    public async Task A_Mac_workbook_counts_days_from_1904()
    {
        await OpenSessionForAsync("P");
        const int Days = February1 - 1462;
        var workbook = new Xlsx { Uses1904 = true }.Sheet("Data", [Header, [1, "P", 1, Xlsx.Date(Days)], [2, "P", 1, Days]]);

        await ImportOrdersAsync(workbook.ToBytes());

        await AssertOrdersAsync("[{ 'due': '2027-02-01' }, { 'due': '2027-02-01' }]");
    }

    [Fact]
    public async Task Cells_that_do_not_hold_what_their_column_needs_are_all_reported()
    {
        await OpenSessionForAsync("P");
        var (error, uncalculated) = (new Xlsx.Raw("t='e'><v>#N/A</v>"), new Xlsx.Raw("><f>A1</f>"));

        var answer = await ImportOrdersAsync(Xlsx.Of(
            [.. Header, "note"],
            [Xlsx.Date(February1), "P", Xlsx.Percent(0.5), error, error],
            [12345678901234567d, "P", Xlsx.Styled(0.0625, 20), uncalculated],
            ["x", "P", Xlsx.Date(February1), Xlsx.Date(0)]));

        AssertFault(answer, "orders, sheet 'Data', row 2, column A (orderId)", "made this id a date");
        AssertFault(answer, "orders, sheet 'Data', row 2, column C (quantity)", "percentage");
        AssertFault(answer, "orders, sheet 'Data', row 2, column D (due)", "#N/A");
        AssertFault(answer, "orders, sheet 'Data', row 3, column A (orderId)", "15 digits");
        AssertFault(answer, "orders, sheet 'Data', row 3, column C (quantity)", "is a time");
        AssertFault(answer, "orders, sheet 'Data', row 3, column D (due)", "never calculated");
        AssertFault(answer, "orders, sheet 'Data', row 4, column C (quantity)", "made this number a date");
        AssertFault(answer, "orders, sheet 'Data', row 4, column D (due)", "holds 0");
        Assert.Equal(8, answer["errors"].AsObject().Count);
    }

    [Fact]
    public async Task A_formula_saved_as_0_is_refused_only_in_a_workbook_that_awaits_calculation()
    {
        await OpenSessionForAsync("P");
        object[][] rows =
            [Header, [1, "P", new Xlsx.Raw("><f>50*12</f><v>0</v>")], [2, "P", new Xlsx.Raw("><f>2*3</f><v>6</v>")], [3, "P", 0]];

        var answer = await ImportOrdersAsync(new Xlsx { AwaitsCalculation = true }.Sheet("Data", rows).ToBytes());

        AssertFault(answer, "orders, sheet 'Data', row 2, column C (quantity)", "never calculated");
        Assert.Single(answer["errors"].AsObject());
        (await ImportOrdersAsync(Xlsx.Of(rows))).Is(200);
    }

    [Fact]
    public async Task An_unread_column_of_formulas_that_were_never_calculated_is_named()
    {
        await OpenShopAsync();
        var workbook = new Xlsx { AwaitsCalculation = true }
            .Sheet("Data", [["order", "product", "qty", "Ziel"], [1, "A", 5, new Xlsx.Raw("><f>TODAY()</f><v>0</v>")]]);

        AssertWarning(await ImportOrdersAsync(workbook.ToBytes()), "unread-column", "'Ziel'", "never calculated");
    }

    [Theory]
    [InlineData("BOX_x00012345_A", "BOX_x00012345_A")]
    [InlineData("BOX_x005F_x0041_", "BOX_x0041_")]
    [InlineData("BOX_X0041_", "BOX_X0041_")]
    [InlineData("BOX_x0041_", "BOXA")]
    public async Task Only_Excels_own_escapes_are_decoded(string stored, string id)
    {
        await OpenSessionForAsync("P");

        (await ImportOrdersAsync(Xlsx.Of(Header, [stored, "P", 1]))).Is(200);

        await AssertOrdersAsync($"[{{ 'orderId': '{id}' }}]");
    }

    [Fact]
    public async Task Sheets_are_found_by_their_columns_and_a_calendar_is_read_or_named()
    {
        var workbook = new Xlsx()
            .Sheet("Werk", [["Maschine", "Stunden pro Tag"], ["M1", 8]])
            .Sheet("Teile", [["Artikel", "Maschine", "Stk/h"], ["A", "M1", 4]])
            .Sheet("Offen", [["Artikel", "Menge", "Termin", "Maschine"], ["A", 5, Xlsx.Date(February1), "M1"]])
            .Sheet("Kalender", [["Maschine", Xlsx.Date(February1)], ["M1", 4]]);
        Task<Testing.Answer> Import(string query) => ImportFactoryAsync(query, ("workbook", workbook.ToBytes()), ("horizon", TwoWeeks));

        (await Import("strict=true")).Is(201);
        await AssertDefinitionAsync("{ 'machines': [{ 'capacityOn': { '2027-02-01': 4 } }], 'routings': [{ 'loadPerUnit': 0.25 }] }");

        workbook.Sheet("Service", [["Was", "Wann"], ["M1", Xlsx.Date(February1)]]);
        AssertWarning(await Import(""), "unread-column", "'Service'");
    }

    [Fact]
    public async Task A_merged_cell_holds_for_all_its_rows_unless_it_is_a_quantity()
    {
        await OpenSessionForAsync("P");
        object[][] rows = [Header, [1, "P", 5, Xlsx.Date(February1)], [2, null, 6], [3, "P", 7]];

        AssertNote(await ImportOrdersAsync(new Xlsx().Sheet("Data", rows, "B2:B3", "D2:D3").ToBytes()), "'due' is merged");
        await AssertOrdersAsync("[{ 'due': '2027-02-01' }, { 'product': 'P', 'due': '2027-02-01' }, { 'due': null }]");

        var answer = await ImportOrdersAsync(new Xlsx().Sheet("Data", [Header, [1, "P", 5], [2, "P"]], "C2:D3").ToBytes());
        AssertFault(answer, "orders, sheet 'Data', row 3, column C (quantity)", "its own quantity");
        AssertFault(answer, "orders, sheet 'Data', row 2, column D (due)", "to its left");
    }

    [Fact]
    public async Task Hidden_and_far_rows_of_a_sparse_sheet_are_read()
    {
        await OpenSessionForAsync("P");
        var last = Xlsx.Row(1_048_576, [2, "P", 6]).Replace("</row>", "<c r='XFD1048576'><v>1</v></c></row>");

        var answer = await ImportOrdersAsync(
            new Xlsx().Sheet("Data", Xlsx.Row(3, Header) + Xlsx.Row(9, [1, "P", 5], "hidden='1'") + last).ToBytes());

        AssertNote(answer, "in row 9, cells that Excel hides");
        AssertNote(answer, "column XFD (no heading)");
        await AssertOrdersAsync("[{ 'quantity': 5 }, { 'quantity': 6 }]");
    }

    [Fact]
    public async Task The_sheet_is_the_only_one_that_fits_or_the_one_named()
    {
        await OpenSessionForAsync("P");
        var workbook = new Xlsx().Sheet("Notes", [["Read me"]]).Sheet("May", [Header, [1, "P", 5]]);
        AssertNote((await ImportOrdersAsync(workbook.ToBytes())).Is(200), "did not read the sheet 'Notes'");

        var both = workbook.Sheet("June", [Header, [1, "P", 6]]).ToBytes();
        AssertFault(await ImportOrdersAsync(both), "orders", "'May' and 'June'", "?sheet=");
        AssertFault(await ImportOrdersAsync(both, "sheet=July"), "orders", "no sheet 'July'");
        (await ImportOrdersAsync(both, "sheet=june")).Is(200);
        await AssertOrdersAsync("[{ 'quantity': 6 }]");
    }

    [Fact]
    public async Task A_factory_workbook_is_read_with_sheets_and_columns_chosen_by_option()
    {
        var workbook = new Xlsx()
            .Sheet("Sites", [["Site ID", "Slots ", "speed"], ["S1", 8, Xlsx.Percent(0.8)]])
            .Sheet("What runs where", [["Site Code", "Product ID"], ["S1", 1_698_815]])
            .ToBytes();

        AssertFault(await ImportFactoryAsync("", ("workbook", workbook)), "machines", "'Sites'", "?sheets=machines:");
        var query = "sheets=machines:Sites,routings:What runs where&columns=machine:Site ID,machine:Site_Code,machines.capacity:Slots";
        (await ImportFactoryAsync(query, ("workbook", workbook))).Is(201);
        await AssertDefinitionAsync("""
            { 'machines': [{ 'id': 'S1', 'capacity': 8, 'speed': 0.8 }], 'routings': [{ 'product': '1698815', 'machines': ['S1'] }] }
            """);
    }

    [Fact]
    public async Task Faults_in_a_horizon_sheet_have_their_cells()
    {
        var workbook = new Xlsx()
            .Sheet("Machines", [["machine", "capacity"], ["A", 8]])
            .Sheet("Routings", [["product", "machine"]])
            .Sheet("Horizon", [["start", "periods", "workdays"], [Xlsx.Date(February1), 0, "mon, someday"], [null, 5]]);

        var answer = await ImportFactoryAsync("", ("workbook", workbook.ToBytes()));

        AssertFault(answer, "horizon, sheet 'Horizon', row 2, column B (periods)", "at least 1");
        AssertFault(answer, "horizon, sheet 'Horizon', row 2, column C (workdays)", "'someday'");
        AssertFault(answer, "horizon, sheet 'Horizon', row 3, column B (periods)", "first row only");
    }

    [Fact]
    public async Task Files_that_are_not_sound_workbooks_are_refused()
    {
        await OpenSessionForAsync("P");
        byte[][] files =
        [
            Xlsx.Of(Header)[..200],
            Xlsx.Zip(),
            Xlsx.Zip(("orders.csv", "product,quantity")),
            Xlsx.Of(Header, [new Xlsx.Raw("t='s'><v>99</v>")]),
            new Xlsx().Sheet("Data", Xlsx.Row(1, Header) + "<row>").ToBytes(),
            new Xlsx().Sheet("Data", Xlsx.Row(2, Header) + Xlsx.Row(1, [1, "P", 5])).ToBytes(),
            new Xlsx().Sheet("Data", Xlsx.Row(1, Header) + new string(' ', 3_000_000)).ToBytes(),
            [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1],
        ];

        foreach (var file in files)
            AssertFault(await ImportOrdersAsync(file), "orders", "xlsx");
    }

    [Fact]
    public async Task A_workbook_that_unpacks_past_the_limit_is_refused_whatever_it_declares()
    {
        using var small = HostedService.With("Limits:WorkbookMegabytes=1");
        var honest = new Xlsx { SharedStrings = string.Concat(Enumerable.Repeat("<si><t>x</t></si>", 100_000)) }.ToBytes();
        var lying = honest.ToArray();

        // The strings are the last entry, and this is where the archive's directory has their size.
        BinaryPrimitives.WriteInt32LittleEndian(lying.AsSpan(lying.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), 100);

        AssertFault(await small.Client.SendAsync("PUT /factories/f/import", Body(honest)), "workbook", "Limits:WorkbookMegabytes");
        AssertFault(await small.Client.SendAsync("PUT /factories/f/import", Body(lying)), "workbook", "zip archive");
    }
}
