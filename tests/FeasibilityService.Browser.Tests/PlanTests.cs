namespace FeasibilityService.Browser.Tests;

public sealed class PlanTests(Chromium chromium) : PageTest(chromium)
{
    [FactNeeding("chromium")]
    public async Task A_plan_whose_factory_changed_refuses_an_order_and_offers_an_update()
    {
        Provokes(409);
        var id = await OpenAsync("orders", ThreeMachines, Order("a", "1", 40));
        await Button("a").ClickAsync();
        await Api.ExpectAsync(200, $"PUT /factories/{id}", ThreeMachines.Replace("50", "20"));

        await FillAsync(("Quantity", "41"));
        await Button("Save").ClickAsync();
        await Expect(Dialog).ToContainTextAsync("The factory has changed. Choose “Update the plan”");
        await Button("Close").ClickAsync();

        await Button("Update the plan").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("A and B are 10 short, for product 1.");
        await Expect(Button("Update the plan")).ToBeHiddenAsync();
    }

    [FactNeeding("chromium")]
    public async Task A_plan_whose_days_have_all_passed_gets_new_ones_and_can_be_deleted()
    {
        await SetTodayAsync("2027-02-01");
        var id = await OpenAsync("orders", Lathes, Order("a", "Shaft", 10));

        await Button("Change the dates").ClickAsync();
        await FillAsync(("First day", "2027-02-01"), ("Last day", "2027-02-28"));
        await Button("Save").ClickAsync();
        await Expect(Button("1 February 2027 to 28 February 2027")).ToBeVisibleAsync();
        await Expect(Button("Change the dates")).ToBeHiddenAsync();

        await Button("Delete plan").ClickAsync();
        await Button("Delete").ClickAsync();
        await Expect(Example("Gear shop")).ToBeVisibleAsync();
        await Api.ExpectAsync(404, $"GET /sessions/{id}");
        await Api.ExpectAsync(200, $"GET /factories/{id}/definition", has: "{ 'horizon': { 'periods': 56 } }");
    }

    [FactNeeding("chromium")]
    public async Task A_last_day_before_an_orders_start_names_the_order_and_can_be_put_back()
    {
        Provokes(409);
        var id = await OpenAsync("orders", Lathes, Order("SO.1", "Shaft", 10, release: "2027-01-25"));
        await Button("4 January 2027 to 29 January 2027").ClickAsync();
        await FillAsync(("Last day", "2027-01-15"));
        await Button("Save").ClickAsync();
        await Expect(Dialog.GetByRole(AriaRole.Alert)).ToContainTextAsync("Change or remove them first.Order SO.1:");

        await FillAsync(("Last day", "2027-01-29"));
        await Button("Save").ClickAsync();

        await Expect(Dialog).ToBeHiddenAsync();
        await Api.ExpectAsync(200, $"GET /sessions/{id}", has: "{ 'stale': false, 'orderCount': 1 }");
    }

    [FactNeeding("chromium")]
    public async Task A_proposal_is_not_applied_to_a_plan_that_has_changed_since()
    {
        Provokes(412);
        var id = await OpenAsync("orders", Lathes, Order("a", "Shaft", 180, due: "2027-01-08"));
        await Button("Delay orders…").ClickAsync();
        await Expect(Dialog).ToContainTextAsync("With 1 order delayed, the plan fits.");
        await Api.ExpectAsync(200, $"PUT /sessions/{id}/orders/a", "{ 'product': 'Shaft', 'quantity': 5, 'due': '2027-01-08' }");

        await Button("Apply").ClickAsync();

        await Expect(Dialog.GetByRole(AriaRole.Alert)).ToContainTextAsync("Someone changed the plan");
        await Api.ExpectAsync(200, $"GET /sessions/{id}/orders/a", has: "{ 'quantity': 5, 'due': '2027-01-08' }");
    }

    [FactNeeding("chromium")]
    public async Task A_link_to_an_unknown_plan_says_so()
    {
        Provokes(404);
        await Page.GotoAsync($"{Root}/#session=no-such-plan");

        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("There is no such plan.");
    }

    [FactNeeding("chromium")]
    public async Task Markup_in_ids_stays_text()
    {
        // The first character puts the plan at the head of the list.
        const string Id = "!<img src=x onerror=f()>/#?&%41";
        var factory = new
        {
            machines = new[] { new { id = Id, capacity = 1 } },
            routings = new[] { new { product = Id, machines = new[] { Id } } },
        };
        var original = await StoreAsync(factory, Order(Id, Id, 3));
        await Api.ExpectAsync(201, "POST /sessions", new { id = Id, copyFrom = original });

        await Page.GotoAsync(Root);
        await Page.GetByRole(AriaRole.Link, new() { Name = Id }).ClickAsync();

        await Expect(Page.Locator("h1")).ToHaveTextAsync(Id);
        await Expect(Verdict).ToContainTextAsync($"{Id} is 2 short, for product {Id}.");
        foreach (var tab in new[] { "Load", "Orders", "Machine groups" })
        {
            await Tab(tab).ClickAsync();
            await Expect(Panel.Locator("tbody, .union")).ToContainTextAsync(Id);
        }

        await Expect(Page.Locator("main img")).ToHaveCountAsync(0);
    }

    [FactNeeding("chromium")]
    public async Task On_a_phone_long_names_are_shown_whole_and_the_page_needs_no_sideways_scrolling()
    {
        const string Long = "Horizontal machining centre, hall 3, 横形マシニングセンタ";
        const string IsCut = "element => element.scrollWidth > element.clientWidth || element.scrollHeight > element.clientHeight + 1";
        await Page.SetViewportSizeAsync(360, 740);
        await OpenAsync("schedule", Lathes.Replace("Lathe", Long), Order("a", "Shaft", 170, due: "2027-01-08"));
        await Button("Make a schedule").ClickAsync();

        foreach (var (tab, names) in new[] { ("Schedule", ".names li"), ("Load", "tbody th span"), ("Machine groups", ".machines") })
        {
            await Tab(tab).ClickAsync();
            var name = Panel.Locator(names, new() { HasText = Long }).First;
            Assert.False(await name.EvaluateAsync<bool>(IsCut), tab);
            Assert.Equal(360, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        }
    }

    [FactNeeding("chromium")]
    public async Task A_plant_gets_a_short_verdict_and_overtime_with_its_last_day()
    {
        var machines = Enumerable.Range(1, 8).Select(n => $"CNC turning centre Mazak Quick Turn no. {n}").ToArray();
        var products = Enumerable.Range(1, 100).Select(n => $"P{n}").ToArray();
        var factory = new
        {
            timeUnit = "hours",
            horizon = new { start = "2027-01-04", periods = 10 },
            machines = machines.Select(id => new { id, capacity = 8 }),
            routings = products.Select(product => new { product, machines }),
        };
        await OpenAsync("orders", factory, [.. products.Select(product => Order(product, product, 8))]);
        await Expect(Verdict).ToContainTextAsync($"{machines[0]} and 7 more are 160 hours short between 4 and 13 January. Show");

        await Button("Add overtime…").ClickAsync();

        await Expect(Dialog).ToContainTextAsync("2 hours on 10 days between 4 and 13 January");
    }
}
