namespace FeasibilityService.Api.Tests.Files;

/// <summary>Encodings, separators and the shape of a table.</summary>
public sealed class TextFileTests(HostedService service) : FileTest(service)
{
    private const string Clean = "orderId,product,quantity\n007,Fräse 1,12.5\nSO-2,Gear,40\n";
    private const string CleanOrders = """
        [{ 'orderId': '007', 'product': 'Fräse 1', 'quantity': 12.5 }, { 'orderId': 'SO-2', 'product': 'Gear', 'quantity': 40 }]
        """;

    [Theory]
    [InlineData(Clean, "read 2 rows of UTF-8 text separated by commas; the header is row 1.")]
    [InlineData("orderId,product,quantity\r007,Fräse 1,12.5\r\nSO-2,Gear,40", "read 2 rows")]
    [InlineData("orderId;product;quantity\n007;Fräse 1;12,5\nSO-2;Gear;40\n;;\n", "semicolons")]
    [InlineData("orderId\tproduct\tquantity\n007\tFräse 1\t12,5\n \nSO-2\tGear\t40\n", "tabs")]
    [InlineData("sep=|\norderId|product|quantity\n007|Fräse 1|12.5\nSO-2|Gear|40\n", "pipes; the header is row 1")]
    [InlineData("Open orders, week 1\n\nPlant:,North\n" + Clean, "the header is row 4, with 2 title rows")]
    [InlineData("QTY ,Note, order_no,Item Code,Item Name\n12.5,5\" pipe,007,Fräse 1,x\n40,\"a\nb\",SO-2,Gear,y", "ignored 'Note'")]
    [InlineData("\"orderId\", \"product\", \"quantity\"\n\"007\", \"Fräse 1\", \"12.5\"\n SO-2 , Gear , 40\n", "read 2 rows")]
    [InlineData("注文番号,品目,数量（個）\n007,Fräse 1,１２．５\nSO-2,Gear,４０\n", "'品目' as product")]
    [InlineData("orderId,product,quantity\n007,Fräse 1,12.5,\nSO-2,Gear,40,\n", "read 2 rows")]
    [InlineData("orderId,product,quantity,\n007,Fräse 1,12.5,rush\nSO-2,Gear,40,\n", "ignored column D (no heading)")]
    [InlineData("orderId,product,quantity,due\n007,Fräse 1,12.5\nSO-2,Gear,40,\n", "in row 2, there are fewer cells")]
    [InlineData("orderId,product,quantity\n007,Fräse 1,12.5\n\uFEFForderId,product,quantity\nSO-2,Gear,40\n", "is repeated")]
    [InlineData("orderId,product,quantity\n007\0\0,Fra\u0308se\u00A01,12.5\nSO-2,Gear,40\n\u001A", "no-break space")]
    public async Task A_file_as_people_save_it_gives_the_clean_result(string file, string note)
    {
        await OpenSessionForAsync("Fräse 1", "Gear");

        AssertNote((await ImportOrdersAsync(file)).Is(200), note);
        await AssertOrdersAsync(CleanOrders);
    }

    [Theory]
    [InlineData("utf-8", "\uFEFF", "UTF-8")]
    [InlineData("utf-16", "\uFEFF", "UTF-16")]
    [InlineData("utf-16", "", "UTF-16")]
    [InlineData("utf-16BE", "\uFEFF", "UTF-16BE")]
    [InlineData("utf-16BE", "", "UTF-16BE")]
    [InlineData("windows-1252", "", "Windows-1252")]
    public async Task The_encoding_is_found(string encoding, string mark, string name)
    {
        await OpenSessionForAsync("Fräse 1", "Gear");

        AssertNote((await ImportOrdersAsync(Encode(mark + Clean, encoding))).Is(200), $"of {name} text");
        await AssertOrdersAsync(CleanOrders);
    }

    [Theory]
    [InlineData("Fräse", "windows-1252")]
    [InlineData("Ölpresse", "windows-1252")]
    [InlineData("Größe", "windows-1252")]
    [InlineData("Ø20 – Bob’s", "windows-1252")]
    [InlineData("Ofen 200°C", "windows-1252")]
    [InlineData("旋盤", "shift_jis")]
    [InlineData("NC旋盤1", "shift_jis")]
    [InlineData("プレス", "shift_jis")]
    [InlineData("ﾌﾟﾚｽ", "shift_jis")]
    [InlineData("炉", "shift_jis")]
    public async Task Without_known_words_the_plausible_text_wins(string id, string encoding)
    {
        (await ImportFactoryAsync(Encode($"machine,capacity\n{id},8\n", encoding), "product,machine\n")).Is(201);

        await AssertDefinitionAsync($"{{ 'machines': [{{ 'id': '{id}' }}] }}");
    }

    [Fact]
    public async Task A_known_id_wins_even_over_valid_UTF8()
    {
        await OpenSessionForAsync("ﾃｽ");

        AssertNote((await ImportOrdersAsync(Encode("orderId,product,quantity\n1,ﾃｽ,1\n", "shift_jis"))).Is(200), "Shift_JIS");
    }

    [Fact]
    public async Task An_unclear_encoding_needs_the_option_but_only_in_cells_that_are_used()
    {
        var file = Encode("machine,capacity\nA,8\nТокарный станок,8\n", "windows-1251");

        AssertFault(await ImportFactoryAsync(file, "product,machine\n"), "machines, row 3, column A (machine)", "?encoding=");
        (await ImportFactoryAsync(file, "product,machine\n", "encoding=windows-1251")).Is(201);
        await AssertDefinitionAsync("{ 'machines': [{ 'id': 'A' }, { 'id': 'Токарный станок' }] }");
        (await ImportFactoryAsync(Encode("machine,capacity,note\nA,8,Токарный станок\n", "windows-1251"), "product,machine\n")).Is(200);
    }

    [Theory]
    [InlineData("")]
    [InlineData("\uFEFF")]
    public async Task A_file_in_two_encodings_is_refused(string mark)
    {
        byte[] file = [.. Encode($"{mark}machine,capacity\nFräse,8\n"), .. Encode("Säge,8\n", "windows-1252")];

        Assert.Contains("may be garbled", (await ImportFactoryAsync(file, "product,machine\n")).Is(400).Text);
    }

    [Theory]
    [InlineData("orderId,product,quantity\n1,Gear,1,200\n", "orders, row 2", "'200' is under no column")]
    [InlineData("orderId,product,quantity,note\n1,Gear,5,\n2,Gear,1,200,\n", "orders, row 3", "more cells than the header")]
    [InlineData("orderId,product,quantity,note\n1,Gear,5,\"rush\n2,Gear,6,\n", "orders, row 2", "starts with a quote")]
    [InlineData("orderId,product,quantity,note\n1,Gear,5,\"a\n2,Gear,6,\"b\n3,Gear,7,\n", "orders, row 2", "starts with a quote")]
    [InlineData("orderId,product,quantity,\"note\n1,Gear,5,\n", "orders, row 1", "starts with a quote")]
    [InlineData("orderId,product,quantity\n1,Gear,5\n\nTotal,,5\n", "orders, row 4", "totals row")]
    [InlineData("orderId,product,quantity\n1,Gear,5\n2,,5\n", "orders, row 3, column B (product)", "required")]
    [InlineData("orderId,product,quantity,note\n1,Gear,5,\"a\nb\"\n2,Gear\n", "orders, row 3, column C (quantity)", "required")]
    [InlineData("sep=;\norderId;product;quantity\n1;Gaer;5\n", "orders, row 2, column B (product)", "nearest is 'Gear'")]
    [InlineData("orderId,product,qty,quantity\n1,Gear,5,6\n", "orders, row 1", "?columns=quantity:qty")]
    [InlineData("orderId,product,qty,qty\n1,Gear,5,6\n", "orders, row 1", "Rename")]
    [InlineData("Title\norderId,product,Antal\n1,Gear,5\n", "orders", "Row 2 has 'orderId', 'product' and 'Antal', but no quantity")]
    [InlineData("orderId,product,quantity\n1,Ge\0ar,5\n", "orders, row 2, column B (product)", "no routing")]
    [InlineData("", "orders", "empty")]
    [InlineData("\0\0\0\0\0", "orders", "empty")]
    [InlineData("%PDF-1.7\n", "orders", "a PDF")]
    [InlineData("{ \"orders\": [] }\n", "orders", "JSON")]
    public async Task What_cannot_be_read_is_refused_at_its_place(string file, string place, string words)
    {
        await OpenSessionForAsync("Gear");

        AssertFault(await ImportOrdersAsync(file), place, words);
        await AssertOrdersAsync("[]");
    }

    [Theory]
    [InlineData(',', 20_000, "more than 16384 cells")]
    [InlineData('x', 2_000_000, "longer than 1 MB")]
    public async Task An_endless_row_is_refused(char filler, int count, string words)
    {
        await OpenSessionForAsync("Gear");

        AssertFault(await ImportOrdersAsync($"orderId,product,quantity\n1,Gear,5{new string(filler, count)}\n"), "orders, row 2", words);
    }
}
