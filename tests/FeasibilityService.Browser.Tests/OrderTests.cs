namespace FeasibilityService.Browser.Tests;

public sealed class OrderTests(Chromium chromium) : PageTest(chromium)
{
    [FactNeeding("chromium")]
    public async Task The_pictures_follow_an_order_that_is_quoted_added_removed_and_put_back()
    {
        var id = await OpenAsync(ThreeMachines, Order("first", "1", 35));
        await Expect(Cells("C").Last).ToHaveTextAsync("0%");

        await EnterOrderAsync("2", "35");
        await Field("Order id").FillAsync("WH/MO/7");
        await Button("Quote").ClickAsync();
        await Expect(OrderForm).ToContainTextAsync("35 of product 2 fits.");
        await Expect(OrderForm).ToContainTextAsync("There is room for up to 35.");
        await Api.ExpectAsync(200, $"GET /sessions/{id}", has: "{ 'orderCount': 1 }");

        await Button("Add").ClickAsync();
        await Expect(Union("A, B, C")).ToContainTextAsync("70 / 70");
        await Expect(Cells("C").Last).ToHaveTextAsync("100%");

        await Button("Remove order WH/MO/7").ClickAsync();
        await Expect(Union("A, B, C")).ToContainTextAsync("35 / 70");
        await Expect(Cells("C").Last).ToHaveTextAsync("0%");

        await Button("Undo").ClickAsync();
        await Expect(Union("A, B, C")).ToContainTextAsync("70 / 70");
    }

    [FactNeeding("chromium")]
    public async Task A_refused_order_names_its_bottleneck_and_can_be_forced_and_rescued_by_the_reserve()
    {
        Provokes(409);
        var id = await OpenAsync(Lathes);
        await EnterOrderAsync("Shaft", "180", due: "2027-01-08");

        await Button("Quote").ClickAsync();
        await Expect(OrderForm).ToContainTextAsync("There is room for up to 160 by 8 January 2027.");
        await Expect(OrderForm).ToContainTextAsync("ready on 12 January 2027 at the earliest");

        await Button("Add").ClickAsync();
        await Expect(OrderForm).ToContainTextAsync("Lathe 1 and Lathe 2 would be 10 short between 4 and 8 January, for product Shaft.");
        await Expect(OrderForm).ToContainTextAsync("It would fit with the reserve.");
        await Api.ExpectAsync(200, $"GET /sessions/{id}", has: "{ 'orderCount': 0 }");

        await Button("Add it anyway").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("Lathe 1 and Lathe 2 are 10 short between 4 and 8 January, for product Shaft.");
        await Expect(Cells("Lathe 1").First).ToHaveAccessibleNameAsync("100%, bottleneck");

        await Button("Use the reserve").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("The plan fits");
        await Expect(Union("Lathe 1, Lathe 2, Subcontractor")).ToContainTextAsync("90 / 120");
    }

    [FactNeeding("chromium")]
    public async Task An_invalid_order_shows_the_message_of_the_service()
    {
        Provokes(400);
        await OpenAsync(Lathes);
        await EnterOrderAsync("Flange", "1", due: "2027-01-08");
        await Field("Release").FillAsync("2027-01-20");

        await Button("Add").ClickAsync();

        await Expect(OrderForm.GetByRole(AriaRole.Alert)).ToContainTextAsync("2027-01-20");
    }

    [FactNeeding("chromium")]
    public async Task Orders_come_in_pages_and_an_emptied_page_gives_way_to_the_one_before()
    {
        await OpenAsync(ThreeMachines, [.. Enumerable.Range(1, 16).Select(n => Order($"SO-{n}", "1", 1))]);
        await Expect(Orders).ToContainTextAsync("1 to 15 of 16");

        await Button("Next").ClickAsync();
        await Expect(Orders.GetByRole(AriaRole.Rowheader)).ToHaveTextAsync(["SO-16"]);

        await Button("Remove order SO-16").ClickAsync();
        await Expect(Orders.GetByRole(AriaRole.Rowheader)).ToHaveCountAsync(15);
    }

    [FactNeeding("chromium")]
    public async Task The_keyboard_alone_opens_an_example_and_removes_and_adds_an_order()
    {
        Provokes(409);

        // With no other tests' sessions to tab through.
        await UseOwnServiceAsync();
        await Page.GotoAsync(Root);
        await ActivateAsync(Example("Example 1"));
        await Expect(Page.GetByRole(AriaRole.Heading, new() { Level = 1, Name = "paper-example-1" })).ToBeFocusedAsync();

        await TabToAsync(Union("A, B, C"));
        await TabToAsync(Cells("A").First);
        await Expect(HeatMap).ToContainTextAsync("A: 10 of 10, 100%. Part of a bottleneck. For SO-1 (10).");

        await ActivateAsync(Button("Remove order SO-2"));
        await Expect(Button("Undo")).ToBeFocusedAsync();
        await Expect(Verdict).ToContainTextAsync("The plan fits");

        await TabToAsync(Field("Quantity"), "Shift+Tab");
        await Page.Keyboard.TypeAsync("25");
        await ActivateAsync(Button("Add"));
        await ActivateAsync(Button("Add it anyway"));
        await Expect(Verdict).ToContainTextAsync("A and B are 5 short, for product 1.");
    }

    private async Task ActivateAsync(ILocator control)
    {
        await TabToAsync(control);
        await Page.Keyboard.PressAsync("Enter");
    }

    private async Task TabToAsync(ILocator control, string key = "Tab")
    {
        for (var presses = 0; !await control.EvaluateAsync<bool>("element => element === document.activeElement"); presses++)
        {
            Assert.True(presses < 30, $"{key} does not reach {control}.");
            await Page.Keyboard.PressAsync(key);
        }
    }
}
