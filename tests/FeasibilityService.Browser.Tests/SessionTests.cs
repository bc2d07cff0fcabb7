namespace FeasibilityService.Browser.Tests;

public sealed class SessionTests(Chromium chromium) : PageTest(chromium)
{
    [FactNeeding("chromium")]
    public async Task A_session_that_went_stale_refuses_an_order_and_offers_a_rebase()
    {
        Provokes(409);
        var id = await OpenAsync(ThreeMachines, Order("a", "1", 40));
        await Expect(Union("A, B")).ToContainTextAsync("40 / 60");
        await Api.ExpectAsync(200, $"PUT /factories/{id}", ThreeMachines.Replace("50", "20"));

        await EnterOrderAsync("2", "1");
        await Button("Add").ClickAsync();
        await Expect(OrderForm).ToContainTextAsync("Not added: the factory has changed.");

        await Button("Rebase").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("A and B are 10 short, for product 1.");
        await Expect(Union("A, B")).ToContainTextAsync("40 / 30");
        await Expect(Button("Rebase")).ToBeHiddenAsync();
    }

    [FactNeeding("chromium")]
    public async Task A_what_if_is_a_copy_that_can_be_deleted()
    {
        var id = await OpenAsync(ThreeMachines, Order("a", "1", 40));
        await Button("Copy for a what-if").ClickAsync();
        await Expect(Page).ToHaveURLAsync($"{Root}/#session={id}-what-if");
        await Expect(Cells("C").Last).ToHaveTextAsync("0%");

        await Button("Delete session").ClickAsync();
        await Button("Delete").ClickAsync();

        await Expect(Example("Gear shop")).ToBeVisibleAsync();
        await Api.ExpectAsync(404, $"GET /sessions/{id}-what-if");
        await Api.ExpectAsync(200, $"GET /sessions/{id}", has: "{ 'orderCount': 1 }");
    }

    [FactNeeding("chromium")]
    public async Task A_link_to_an_unknown_session_says_so()
    {
        Provokes(404);
        await GoToSessionAsync("no-such-plan");

        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("There is no session 'no-such-plan'.");
    }

    [FactNeeding("chromium")]
    public async Task Markup_in_ids_stays_text()
    {
        // The first character puts the session at the head of the list.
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

        await Expect(Verdict).ToContainTextAsync($"{Id} is 2 short, for product {Id}.");
        foreach (var part in new[] { Page.Locator("h1"), Lattice, HeatMap, OrderForm, Orders })
            await Expect(part).ToContainTextAsync(Id);
        await Expect(Page.Locator("main img")).ToHaveCountAsync(0);
    }

    [FactNeeding("chromium")]
    public async Task A_phone_needs_no_sideways_scrolling_of_the_page()
    {
        await Page.SetViewportSizeAsync(360, 740);
        await OpenAsync(Lathes, Order("a", "Shaft", 200, due: "2027-01-08"));
        await Expect(Cells("Grinder").First).ToBeVisibleAsync();
        await Expect(Union("Grinder")).ToBeVisibleAsync();

        Assert.Equal(360, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }
}
