namespace FeasibilityService.Api.Tests.Files;

/// <summary>The structured account of how each column was read.</summary>
public sealed class PreviewTests(HostedService service) : FileTest(service)
{
    [Fact]
    public async Task One_workbook_is_previewed_with_its_dates_before_there_is_a_factory()
    {
        var workbook = new Xlsx()
            .Sheet("Machines", [["Machine", "Hours per day", "2027-01-06"], ["M1", 8, 0]])
            .Sheet("Routings", [["Product", "Machine", "min/pc"], ["A", "M1", 3]])
            .Sheet("March", [["Item", "Material", "Qty", "Due by"], [10, "A", 5, "2027-03-05"], [20, "A", 5, "2027-W08"]]);

        await Api.ExpectAsync(200, "POST /import/preview", Body(workbook.ToBytes()), """
            { 'errors': null, 'tables': [
              { 'table': 'machines', 'sheet': 'Machines', 'sheets': ['Machines', 'Routings', 'March'], 'headerRow': 1, 'rowCount': 1,
                'columns': [{ 'letter': 'A', 'member': 'machine' }, { 'member': 'capacity', 'unit': 'hours/day' },
                            { 'inGrid': true, 'firstDate': '2027-01-06' }] },
              { 'table': 'routings', 'columns': [{}, {}, { 'member': 'loadPerUnit', 'unit': 'minutes/piece', 'samples': ['3'] }] },
              { 'table': 'orders', 'sheet': 'March', 'missing': [],
                'columns': [{ 'heading': 'Item', 'member': null, 'content': 'number', 'samples': ['10', '20'] },
                            { 'member': 'product' }, {},
                            { 'member': 'due', 'content': 'date', 'firstDate': '2027-02-22', 'lastDate': '2027-03-05' }] }] }
            """);
    }

    [Fact]
    public async Task A_preview_names_what_is_missing_and_takes_the_choices_by_letter()
    {
        Task<Testing.Answer> Preview(string query, string has) => Api.ExpectAsync(
            200, $"POST /import/preview?{query}", Form(("orders", "Plan\nTuote;Määrä;Päivä\nA;5;03/02/2027\n")), has);
        const string Letters = "columns=orders.product:@A,orders.quantity:@B";

        await Preview("", "{ 'tables': [{ 'headerRow': 2, 'rowCount': null, 'missing': ['product', 'quantity'] }] }");
        var warned = await Preview(Letters, "{ 'errors': null, 'tables': [{ 'headerRow': 2, 'rowCount': 1 }] }");
        Assert.Equal((string)warned["warnings"][0]["message"], (string)warned["tables"][0]["columns"][2]["warning"]);
        await Preview($"{Letters},due:@C", "{ 'tables': [{ 'columns': [{}, {}, { 'needs': 'dateOrder', 'firstDate': null }] }] }");
        await Preview($"{Letters},due:@C&dateOrder=dmy", "{ 'tables': [{ 'columns': [{}, {}, { 'firstDate': '2027-02-03' }] }] }");
    }

    [Fact]
    public async Task An_import_that_fails_still_says_how_it_read_the_columns()
    {
        var answer = await ImportFactoryAsync("machine,Slots\nA,10\n", Routings);

        answer.Is(400).Has("""
            { 'tables': [{ 'table': 'machines', 'missing': ['capacity'], 'columns': [{ 'member': 'machine' }, { 'samples': ['10'] }] },
                         { 'table': 'routings', 'rowCount': 4 }] }
            """);
    }
}
