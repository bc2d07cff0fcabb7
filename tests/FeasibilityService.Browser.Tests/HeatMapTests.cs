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
        await OpenAsync(factory, Order("rush", "P33", 70, due: "2027-01-05"), Order("steady", "P0", 960));

        await Expect(HeatMap.Locator("tbody td")).ToHaveCountAsync(136 * 61);
        await Expect(HeatMap.Locator("tbody th").First).ToHaveTextAsync("M133");
        await Expect(Cells("M133").Nth(1)).ToHaveAttributeAsync("aria-label", "100%, bottleneck");
        await Expect(Cells("M133").Nth(2)).ToHaveAttributeAsync("aria-label", "0%");

        await Cells("M133").First.FocusAsync();
        await Page.Keyboard.PressAsync("ArrowRight");
        await Page.Keyboard.PressAsync("ArrowDown");
        await Expect(HeatMap).ToContainTextAsync("M134, Tue, 5 Jan 2027: 8 of 8, 100%. Part of a bottleneck. For rush (8).");
        await Page.Keyboard.PressAsync("Control+End");
        await Expect(Cells("M132").Last).ToBeFocusedAsync();
        await Expect(Cells("M132").Last).ToBeInViewportAsync();
        await Expect(HeatMap.Locator("thead")).ToBeInViewportAsync();

        await Field("Find a machine").FillAsync("m002");
        await Expect(HeatMap.Locator("tbody th")).ToHaveTextAsync(["M002"]);
        await Expect(Cells("M002").Last).ToHaveTextAsync("50%");
    }

    [FactNeeding("chromium")]
    public async Task A_waiting_allocation_shows_progress_and_is_cancelled_restarted_and_deleted()
    {
        await UseOwnServiceAsync("Allocations:Workers=0");
        await OpenAsync(ThreeMachines, Order("a", "1", 30));
        await Expect(HeatMap).ToContainTextAsync("Waiting for its turn");
        await Expect(HeatMap.GetByRole(AriaRole.Progressbar)).ToBeVisibleAsync();

        await Button("Cancel").ClickAsync();
        await Expect(HeatMap).ToContainTextAsync("Cancelled.");
        await Api.ExpectAsync(200, "GET /allocations", has: "{ 'items': [{ 'status': 'cancelled' }] }");

        await DeletesAsync(Button("Run again"));
        await Expect(HeatMap).ToContainTextAsync("Waiting for its turn");
        await Api.ExpectAsync(200, "GET /allocations", has: "{ 'items': [{ 'status': 'queued' }] }");

        await DeletesAsync(Page.GetByRole(AriaRole.Link, new() { Name = "Sessions" }));
        await Api.ExpectAsync(200, "GET /allocations", has: "{ 'items': [] }");
    }

    private Task<IResponse> DeletesAsync(ILocator control) =>
        Page.RunAndWaitForResponseAsync(() => control.ClickAsync(), response => response.Request.Method == "DELETE");
}
