namespace FeasibilityService.Browser.Tests;

/// <summary>A planner's day, from the first files to the dispatch list, without leaving the page.</summary>
public sealed class DayTests(Chromium chromium) : PageTest(chromium)
{
    private const string Machines = "Work center,Hours per day\n旋盤 1,8\nMill,8\n";

    private const string Routings = """
        Item,Step,Work center,Minutes per piece,Split
        Shaft,10,旋盤 1,6,no
        Shaft,20,Mill,1.5,no
        Plate,10,Mill,6,no
        """;

    [FactNeeding("chromium")]
    public async Task A_whole_day_on_the_page()
    {
        Provokes(404);
        await LoadOwnFilesAsync();
        await ReplaceAndRollAsync();
        await SeeWhyNotAsync();
        await TryOvertimeOnAWhatIfAsync();
        await DelayAsync();
        await MarkABreakdownAsync();
        await QuoteAsync();
        await HandOverAsync();
    }

    private async Task LoadOwnFilesAsync()
    {
        await Page.GotoAsync(Root);
        await Field("Factory name").FillAsync("day");
        await Field("Machines").SetInputFilesAsync(Csv(Machines));
        await Field("Routings").SetInputFilesAsync(Csv(Routings));
        await Field("Orders, if not in the workbook")
            .SetInputFilesAsync(Csv("Order,Item,Qty,Xyz\nSO-1,Shaft,40,2027-01-05\nSO-2,Shaft,100,2027-01-08\n"));
        await Expect(Page.GetByRole(AriaRole.List, new() { Name = "Warnings" })).ToContainTextAsync("Xyz");

        await Menu("Meaning of Xyz").SelectOptionAsync("Due");
        await Expect(Field("Last day")).ToHaveValueAsync("2027-02-05");
        await Expect(Field("First day")).ToHaveValueAsync("2027-01-04");
        await Button("Save and open the plan").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("The plan fits");
    }

    /// <summary>Wednesday. The lathe has 24 hours until Friday, and the new export asks for 28.</summary>
    private async Task ReplaceAndRollAsync()
    {
        await SetTodayAsync("2027-01-06");
        await PickOrdersAsync(Csv("""
            Order,Item,Qty,Due date
            SO-2,Shaft,100,2027-01-08
            SO-3,Shaft,90,2027-01-08
            SO-4,Shaft,90,2027-01-08
            SO-5,Plate,160,2027-01-15
            """));
        await Expect(Dialog).ToContainTextAsync("3 orders new, 0 changed and 1 removed.");
        await Button("Import").ClickAsync();
        await Button("Roll to today").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("旋盤 1 is 4 hours short between 6 and 8 January, for product Shaft.");
    }

    private async Task SeeWhyNotAsync()
    {
        await Button("Show its orders").ClickAsync();
        await Expect(OrderNames).ToHaveTextAsync(["SO-2", "SO-3", "SO-4"]);

        await Button("SO-2").ClickAsync();
        await FillAsync(("Priority", "1"), ("Pieces left of 10", "80"));
        await Button("Save").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("The plan is 2 hours short");

        await Button("SO-4").ClickAsync();
        await FillAsync(("Priority", "2"));
        await Button("Save").ClickAsync();
        await Expect(Toast).ToContainTextAsync("Saved order SO-4.");
    }

    private async Task TryOvertimeOnAWhatIfAsync()
    {
        await Button("Add overtime…").ClickAsync();
        await Expect(Dialog).ToContainTextAsync("With 2 hours of overtime, the plan fits.");
        await Button("Try in a what-if").ClickAsync();
        await Expect(Page.GetByText("This is a what-if.")).ToBeVisibleAsync();
        await Expect(Verdict).ToContainTextAsync("The plan fits");
        await Api.ExpectAsync(200, "GET /sessions/day", has: "{ 'shortfall': 2, 'stale': false, 'factoryRevision': 1 }");

        await Button("Discard the what-if").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("The plan is 2 hours short");
        await Api.ExpectAsync(404, "GET /factories/day-what-if");
    }

    private async Task DelayAsync()
    {
        await Button("Delay orders…").ClickAsync();
        await Expect(Dialog.GetByRole(AriaRole.Rowheader)).ToHaveTextAsync(["SO-3"]);
        await Api.ExpectAsync(200, "GET /sessions/day/orders/SO-3", has: "{ 'due': '2027-01-08' }");

        await Button("Apply").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("The plan fits");
        await Api.ExpectAsync(200, "GET /sessions/day/orders/SO-3", has: "{ 'due': '2027-01-11' }");
    }

    /// <summary>The mill keeps 48 hours, which is enough.</summary>
    private async Task MarkABreakdownAsync()
    {
        await Cells("Mill").Nth(8).ClickAsync();
        await FillAsync(("To", "2027-01-15"));
        await Button("Apply").ClickAsync();

        await Expect(Toast).ToContainTextAsync("Mill is down between 14 and 15 January.");
        await Expect(Cells("Mill").Nth(9)).ToHaveAccessibleNameAsync("down");
        await Api.ExpectAsync(200, "GET /sessions/day", has: "{ 'feasible': true, 'stale': false, 'factoryRevision': 2 }");
    }

    private async Task QuoteAsync()
    {
        await Tab("Quote").ClickAsync();
        await FillAsync(("Product", "Shaft"), ("Quantity", "100"));
        await Button("Add a line that ships with it").ClickAsync();
        await FillAsync(("Product", "Plate"), ("Quantity", "10"), ("Wanted by (optional)", "2027-01-11"));
        await Button("Quote").ClickAsync();
        await Expect(Panel).ToContainTextAsync("No, these 2 lines cannot be made by 11 January 2027.");
        await Expect(Panel).ToContainTextAsync("旋盤 1 would be 4 hours short");
        await Expect(Panel).ToContainTextAsync("The earliest date is 12 January 2027.");

        await Button("Confirm with a schedule").ClickAsync();
        await Expect(Panel).ToContainTextAsync("Confirmed.");
        await FillAsync(("Order name", "Q"));
        await Button("Book it").ClickAsync();
        await Expect(Toast).ToContainTextAsync("Booked as Q-1 and Q-2.");
        await Api.ExpectAsync(200, "GET /sessions/day/orders/Q-2", has: "{ 'product': 'Plate', 'due': '2027-01-12' }");
    }

    private async Task HandOverAsync()
    {
        await Tab("Schedule").ClickAsync();
        await Button("Make a schedule").ClickAsync();
        await Expect(Panel).ToContainTextAsync("This schedule keeps every date. The last of its 10 runs ends");

        await Field("Follow an order").FillAsync("q-1");
        await Expect(Panel.Locator(".steps li")).ToHaveTextAsync(["Op 10 on 旋盤 1", "Op 20 on Mill"]);
        Assert.Equal(1 + 10, (await DownloadTextAsync("Download the dispatch list")).Trim().Split('\n').Length);
    }
}
