namespace FeasibilityService.Browser.Tests;

public sealed class ScheduleTests(Chromium chromium) : PageTest(chromium)
{
    /// <summary>The share of the chart's pixels that have the colour of a CSS property.</summary>
    private const string ShareOfColour = """
        (canvas, property) => {
          const colour = parseInt(getComputedStyle(canvas).getPropertyValue(property).slice(1), 16);
          const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
          return data.filter((_, i) => i % 4 === 0 && (data[i] << 16 | data[i + 1] << 8 | data[i + 2]) === colour).length * 4 / data.length;
        }
        """;

    private ILocator Chart => Page.GetByRole(AriaRole.Application);

    private ILocator Steps => Page.GetByRole(AriaRole.List, new() { Name = "Steps" }).GetByRole(AriaRole.Listitem);

    [FactNeeding("chromium")]
    public async Task The_chart_marks_a_late_order_and_follows_it_by_pointer_and_by_keys()
    {
        var id = await OpenAsync("schedule", SawAndPresses, Order("rushed", "Pin", 80, due: "2027-01-04"));
        await Button("Make a schedule").ClickAsync();
        await Expect(Panel).ToContainTextAsync("This schedule has 1 late order. No schedule can keep every date.");
        await WaitForColourAsync("--bad");

        // The saw's run fills the first of two days, and the press's the second.
        var canvas = await Panel.Locator("canvas").BoundingBoxAsync();
        var press = await Chart.GetByText("Press #").BoundingBoxAsync();
        await Page.Mouse.ClickAsync(canvas.X + (canvas.Width * 0.75f), press.Y + (press.Height / 2));
        await Expect(Panel).ToContainTextAsync("rushed: 80 of Pin, operation form, on Press");
        await Expect(Panel).ToContainTextAsync("rushed, due Mon 4 Jan 1 day late");
        await Expect(Steps).ToContainTextAsync(["cut on Saw", "form on Press"]);
        await WaitForColourAsync("--followed");

        await Chart.PressAsync("Escape");
        await Expect(Steps).ToHaveCountAsync(0);
        await Chart.PressAsync("ArrowUp");
        await Expect(Panel).ToContainTextAsync("operation cut, on Saw, from Mon 4 Jan + 0 hours to Mon 4 Jan + 8 hours.");
        await Chart.PressAsync("Enter");
        await Expect(Steps).ToHaveCountAsync(2);

        await Api.ExpectAsync(200, $"DELETE /sessions/{id}/orders/rushed");
        await Page.EvaluateAsync("document.dispatchEvent(new Event('visibilitychange'))");
        await Expect(Page.GetByText("The plan has changed since this schedule was made.")).ToBeVisibleAsync();
    }

    [FactNeeding("chromium")]
    public async Task A_plan_without_dates_has_a_chart_too()
    {
        await OpenAsync("schedule", ThreeMachines, Order("a", "1", 40));
        await Button("Make a schedule").ClickAsync();

        await Expect(Panel).ToContainTextAsync("ends after");
        await WaitForColourAsync("--on-time");
    }

    private Task<IJSHandle> WaitForColourAsync(string property) =>
        Page.WaitForFunctionAsync($"property => ({ShareOfColour})(document.querySelector('canvas'), property) > 0.05", property);
}
