namespace FeasibilityService.Browser.Tests;

public sealed class HeatMapTests(Chromium chromium) : PageTest(chromium)
{
    [FactNeeding("chromium")]
    public async Task The_largest_factory_of_the_paper_can_be_searched_and_walked_by_keyboard()
    {
        var machines = Enumerable.Range(1, 136).Select(n => $"M{n:000}").ToArray();
        var factory = new
        {
            horizon = new { start = "2027-01-04", periods = 60 },
            machines = machines.Select(id => new { id, capacity = 8 }),
            routings = machines.Chunk(4).Select((group, n) => new { product = $"P{n}", machines = group }),
        };
        await OpenAsync("load", factory, Order("rush", "P33", 70, due: "2027-01-05"), Order("steady", "P0", 960));

        await Expect(Panel.Locator("tbody td")).ToHaveCountAsync(136 * 61);
        await Expect(Panel.Locator("tbody th").First).ToHaveTextAsync("M133");
        await Expect(Cells("M133").Nth(1)).ToHaveAttributeAsync("aria-label", "100%, bottleneck");
        await Expect(Cells("M133").Nth(2)).ToHaveAttributeAsync("aria-label", "0%");

        await Cells("M133").First.FocusAsync();
        await Page.Keyboard.PressAsync("ArrowRight");
        await Page.Keyboard.PressAsync("ArrowDown");
        await Expect(Panel).ToContainTextAsync("M134, Tue, 5 Jan 2027: 8 of 8, 100%. Part of a bottleneck. For rush (8).");
        await Page.Keyboard.PressAsync("Control+End");
        await Expect(Cells("M132").Last).ToBeFocusedAsync();
        await Expect(Cells("M132").Last).ToBeInViewportAsync();
        await Expect(Panel.Locator("thead")).ToBeInViewportAsync();

        await Field("Find a machine").FillAsync("m002");
        await Expect(Panel.Locator("tbody th")).ToHaveTextAsync(["M002"]);
        await Expect(Cells("M002").Last).ToHaveTextAsync("50%");
    }

    [FactNeeding("chromium")]
    public async Task A_breakdown_is_marked_undone_marked_again_and_ended()
    {
        var id = await OpenAsync("load", SawAndPresses, Order("a", "Bar", 120, due: "2027-01-05"));
        await Cells("Saw").Nth(1).ClickAsync();
        await Expect(Dialog).ToContainTextAsync("Saw, Tue, 5 Jan 2027: 7 of 8 hours");
        await Button("Apply").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("The plan is 6 hours short");
        await Expect(Cells("Saw").Nth(1)).ToHaveAccessibleNameAsync("down");
        await Expect(Cells("Saw").Nth(1)).ToBeFocusedAsync();

        await Button("Undo").ClickAsync();
        await Expect(Cells("Saw").Nth(1)).ToHaveAccessibleNameAsync("87%");

        await MarkAsync("Breakdown");
        await Expect(Cells("Saw").Nth(7)).ToHaveAccessibleNameAsync("down");
        await MarkAsync("Back to usual");
        await Expect(Cells("Saw").Nth(7)).ToHaveAccessibleNameAsync("0%");
        await Expect(Cells("Saw").Nth(5)).ToHaveAccessibleNameAsync("closed");
        await Api.ExpectAsync(200, $"GET /sessions/{id}", has: "{ 'feasible': true, 'stale': false }");

        async Task MarkAsync(string change)
        {
            await Button("Breakdown or overtime…").ClickAsync();
            await Menu("Change").SelectOptionAsync(change);
            await FillAsync(("To", "2027-01-11"));
            await Button("Apply").ClickAsync();
        }
    }

    [FactNeeding("chromium")]
    public async Task Overtime_is_entered_in_hours_whatever_the_factory_counts_in()
    {
        var id = await OpenAsync("load", SawAndPresses);
        await Cells("Saw").Nth(5).ClickAsync();
        await Menu("Change").SelectOptionAsync("Overtime");
        await FillAsync(("Each day (hours)", "1.5"));
        await Button("Apply").ClickAsync();

        await Expect(Cells("Saw").Nth(5)).ToHaveAccessibleNameAsync("0%, overtime");
        var definition = await Api.ExpectAsync(200, $"GET /factories/{id}/definition");
        Assert.Equal(90, (decimal)definition["machines"][0]["capacityOn"]["2027-01-09"]);
    }

    [FactNeeding("chromium")]
    public async Task A_waiting_allocation_shows_progress_and_is_cancelled_restarted_and_deleted()
    {
        await UseOwnServiceAsync("Allocations:Workers=0");
        await OpenAsync("load", ThreeMachines, Order("a", "1", 30));
        await Expect(Panel).ToContainTextAsync("Waiting for its turn");
        await Expect(Panel.GetByRole(AriaRole.Progressbar)).ToBeVisibleAsync();

        await Button("Cancel").ClickAsync();
        await Expect(Panel).ToContainTextAsync("Cancelled.");
        await Api.ExpectAsync(200, "GET /allocations", has: "{ 'items': [{ 'status': 'cancelled' }] }");

        await DeletesAsync(Button("Try again"));
        await Expect(Panel).ToContainTextAsync("Waiting for its turn");
        await Api.ExpectAsync(200, "GET /allocations", has: "{ 'items': [{ 'status': 'queued' }] }");

        await DeletesAsync(Page.GetByRole(AriaRole.Link, new() { Name = "Plans" }));
        await Api.ExpectAsync(200, "GET /allocations", has: "{ 'items': [] }");
    }

    private Task<IResponse> DeletesAsync(ILocator control) =>
        Page.RunAndWaitForResponseAsync(() => control.ClickAsync(), response => response.Request.Method == "DELETE");
}
