namespace FeasibilityService.Browser.Tests;

public sealed class OrderTests(Chromium chromium) : PageTest(chromium)
{
    [FactNeeding("chromium")]
    public async Task An_order_is_edited_removed_and_put_back_with_its_priority_and_progress()
    {
        const string Edited = """
            { 'quantity': 80, 'priority': 2,
              'operations': [{ 'operation': 'cut', 'remaining': 0 }, { 'operation': 'form', 'machine': 'Press' }] }
            """;
        var id = await OpenAsync("orders", SawAndPresses, Order("WH/MO/7", "Pin", 100));
        await Button("WH/MO/7").ClickAsync();
        await FillAsync(("Quantity", "80"), ("Priority", "2"), ("Pieces left of cut", "0"));
        await Menu("Machine of form").SelectOptionAsync("Press");
        await Button("Save").ClickAsync();
        await Expect(Panel).ToContainTextAsync("cut done and form on Press");
        await Expect(Button("WH/MO/7")).ToBeFocusedAsync();

        await Button("WH/MO/7").ClickAsync();
        await Expect(Field("Pieces left of cut")).ToHaveValueAsync("0");
        await Button("Remove the order").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("No orders yet");

        await Button("Undo").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("The plan fits");
        await Api.ExpectAsync(200, $"GET /sessions/{id}/orders/WH%2FMO%2F7", has: Edited);
    }

    [FactNeeding("chromium")]
    public async Task A_refused_order_names_its_bottleneck_and_can_be_forced_and_rescued_by_the_reserve()
    {
        Provokes(409);
        var id = await OpenAsync("orders", Lathes);
        await Button("New order…").ClickAsync();
        await FillAsync(("Product", "Shaft"), ("Quantity", "180"), ("Due", "2027-01-08"));

        await Button("Save").ClickAsync();
        await Expect(Dialog).ToContainTextAsync("Lathe 1 and Lathe 2 would be 10 short between 4 and 8 January, for product Shaft.");
        await Expect(Dialog).ToContainTextAsync("It would fit with the reserve.");
        await Api.ExpectAsync(200, $"GET /sessions/{id}", has: "{ 'orderCount': 0 }");

        await Button("Save anyway").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("Lathe 1 and Lathe 2 are 10 short between 4 and 8 January, for product Shaft.");
        await Tab("Load").ClickAsync();
        await Expect(Cells("Lathe 1").First).ToHaveAccessibleNameAsync("100%, bottleneck");

        await Button("Use the reserve").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("The plan fits");
        await Expect(Cells("Subcontractor").First).Not.ToHaveAccessibleNameAsync("0%");
    }

    [FactNeeding("chromium")]
    public async Task A_new_order_with_a_taken_name_or_wrong_dates_is_refused_in_the_words_of_the_form()
    {
        Provokes(400);
        var id = await OpenAsync("orders", Lathes, Order("a", "Shaft", 100));
        await Button("New order…").ClickAsync();
        await FillAsync(("Product", "Shaft"), ("Quantity", "80"), ("Order name", "a"));
        await Button("Save").ClickAsync();
        await Expect(Dialog.GetByRole(AriaRole.Alert)).ToContainTextAsync("There is already an order a.");

        await FillAsync(("Order name", ""), ("Earliest start", "2027-01-20"), ("Due", "2027-01-08"));
        await Button("Save").ClickAsync();
        await Expect(Dialog.GetByRole(AriaRole.Alert)).ToContainTextAsync("2027-01-20 is after the due date, 2027-01-08.");
        await Expect(Dialog.GetByRole(AriaRole.Alert).Locator("strong")).ToHaveTextAsync("Earliest start");
        await Api.ExpectAsync(200, $"GET /sessions/{id}/orders", has: "{ 'items': [{ 'quantity': 100 }] }");
    }

    [FactNeeding("chromium")]
    public async Task Orders_are_searched_sorted_and_paged_and_an_emptied_page_gives_way_to_the_one_before()
    {
        await OpenAsync("orders", ThreeMachines, [.. Enumerable.Range(1, 26).Select(n => Order($"SO-{n}", "1", n / 100m))]);
        await Field("Find an order or a product").FillAsync("so-2");
        await Expect(Panel).ToContainTextAsync("1 to 8 of 8");
        await Field("Find an order or a product").FillAsync("");
        await Expect(Panel).ToContainTextAsync("1 to 25 of 26");

        await Button("Quantity").DblClickAsync();
        await Expect(OrderNames.First).ToHaveTextAsync("SO-26");
        await Button("Next").ClickAsync();
        await Expect(OrderNames).ToHaveTextAsync(["SO-1"]);

        await Button("SO-1").ClickAsync();
        await Button("Remove the order").ClickAsync();
        await Expect(OrderNames).ToHaveCountAsync(25);
    }

    [FactNeeding("chromium")]
    public async Task Each_reason_of_the_verdict_leads_to_its_own_orders()
    {
        object[] orders =
        [
            Order("early", "Bar", 100, due: "2027-01-04"), Order("fine", "Bar", 1),
            Order("later", "Bar", 80, "2027-01-14", "2027-01-14"), Order("rushed", "Pin", 60, "2027-01-07", "2027-01-07"),
        ];
        await OpenAsync("load", SawAndPresses, orders);
        await Expect(Verdict).ToContainTextAsync("Even with the factory to itself, rushed cannot be ready before 8 January 2027.");

        await Button("Show its orders").Last.ClickAsync();
        await Expect(OrderNames).ToHaveTextAsync(["later"]);
        await Button("Show late orders").ClickAsync();
        await Expect(OrderNames).ToHaveTextAsync(["rushed"]);
        await Menu("Which orders").SelectOptionAsync("All orders");
        await Expect(Panel.Locator("tbody td:last-child")).ToHaveTextAsync(["Bottleneck", "", "Bottleneck", "Late"]);
    }

    [FactNeeding("chromium")]
    public async Task The_keyboard_alone_opens_an_example_and_mends_it()
    {
        Provokes(409);

        // With no other tests' plans to tab through.
        await UseOwnServiceAsync();
        await Page.GotoAsync(Root);
        await ActivateAsync(Example("Example 1"));
        await Expect(Page.GetByRole(AriaRole.Heading, new() { Level = 1, Name = "paper-example-1" })).ToBeFocusedAsync();
        await TabToAsync(Union("A, B, C"));

        await TabToAsync(Tab("Machine groups"), "Shift+Tab");
        await Page.Keyboard.PressAsync("ArrowRight");
        await TabToAsync(Cells("A").First);
        await Expect(Panel).ToContainTextAsync("A: 10 of 10, 100%. Part of a bottleneck. For SO-1 (10).");
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Menu("Change")).ToBeFocusedAsync();
        await Page.Keyboard.PressAsync("ArrowDown");
        await Page.Keyboard.PressAsync("Tab");
        await Page.Keyboard.TypeAsync("4\n");
        await Expect(Verdict).ToContainTextAsync("The plan is 6 short");

        await ActivateAsync(Button("Show its orders"));
        await ActivateAsync(Button("SO-2"));
        await ActivateAsync(Button("Remove the order"));
        await Expect(Verdict).ToContainTextAsync("The plan fits");
    }

    [FactNeeding("chromium")]
    public async Task An_overdue_order_is_marked_although_the_plan_fits()
    {
        await OpenAsync("orders", SawAndPresses, Order("a", "Bar", 1, due: "2026-12-30"), Order("b", "Bar", 1, due: "2027-01-04"));

        await Expect(Verdict).ToContainTextAsync("The plan fits");
        await Expect(Panel.Locator("tbody td:last-child")).ToHaveTextAsync(["Overdue", ""]);
    }

    [FactNeeding("chromium")]
    public async Task A_refused_edit_says_so_if_it_costs_the_plan_nothing()
    {
        Provokes(409);
        await OpenAsync("orders", Lathes, Order("a", "Shaft", 10, due: "2027-01-08"), Order("b", "Shaft", 170, due: "2027-01-08"));
        await Button("a").ClickAsync();
        await Menu("Machine of turn").SelectOptionAsync("Lathe 1");

        await Button("Save").ClickAsync();

        await Expect(Dialog).ToContainTextAsync("would lack no more time than it does now.");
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
            Assert.True(presses < 40, $"{key} does not reach {control}.");
            await Page.Keyboard.PressAsync(key);
        }
    }
}
