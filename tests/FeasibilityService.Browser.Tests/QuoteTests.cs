namespace FeasibilityService.Browser.Tests;

public sealed class QuoteTests(Chromium chromium) : PageTest(chromium)
{
    [FactNeeding("chromium")]
    public async Task A_quote_counts_whole_pieces_gives_its_reason_and_is_withdrawn_by_an_edit()
    {
        await OpenAsync("quote", SawAndPresses);
        await FillAsync(("Product", "Bar"), ("Wanted by (optional)", "2027-01-04"));
        await Button("Quote").ClickAsync();
        await Expect(Panel).ToContainTextAsync("There is room for up to 68 by 4 January 2027.");

        await FillAsync(("Product", "Pin"), ("Quantity", "50"));
        await Expect(Panel).Not.ToContainTextAsync("There is room");
        await Button("Quote").ClickAsync();
        await Expect(Panel).ToContainTextAsync("No, 50 of product Pin cannot be made by 4 January 2027.");
        await Expect(Panel).ToContainTextAsync("Even with the factory to itself, product Pin cannot be ready before 5 January 2027.");
    }

    [FactNeeding("chromium")]
    public async Task A_no_from_a_plan_that_does_not_fit_warns_and_blames_only_what_the_quote_adds()
    {
        await OpenAsync("quote", SawAndPresses, Order("rushed", "Pin", 60, due: "2027-01-04"));
        await FillAsync(("Product", "Bar"), ("Quantity", "60"), ("Wanted by (optional)", "2027-01-04"));

        await Button("Quote").ClickAsync();

        await Expect(Panel).ToContainTextAsync("Saw would be 5 hours short on 4 January");
        await Expect(Panel).ToContainTextAsync("The plan itself does not fit");
        await Expect(Panel).Not.ToContainTextAsync("rushed");
    }

    [FactNeeding("chromium")]
    public async Task A_plan_that_was_not_rolled_promises_no_day_that_has_passed()
    {
        await SetTodayAsync("2027-01-07");
        await OpenAsync("quote", SawAndPresses);
        await FillAsync(("Product", "Bar"), ("Quantity", "1"));

        await Button("Quote").ClickAsync();

        await Expect(Panel).ToContainTextAsync("The earliest date is 7 January 2027.");
    }

    [FactNeeding("chromium")]
    public async Task A_date_that_capacity_allows_and_no_schedule_keeps_is_not_confirmed()
    {
        // Both orders have 4 hours on the saw, and the second to leave it cannot be formed that day.
        await OpenAsync("quote", SawAndPresses, Order("a", "Pin", 40, due: "2027-01-04"));
        await FillAsync(("Product", "Pin"), ("Quantity", "40"), ("Wanted by (optional)", "2027-01-04"));
        await Button("Quote").ClickAsync();
        await Expect(Panel).ToContainTextAsync("Yes, 40 of product Pin can be made by 4 January 2027.");

        await Button("Confirm with a schedule").ClickAsync();

        await Expect(Panel).ToContainTextAsync("No schedule keeps every date.");

        await FillAsync(("Promise for", "2027-01-05"));
        await Button("Confirm with a schedule").ClickAsync();
        await Expect(Panel).ToContainTextAsync("Confirmed.");
    }

    [FactNeeding("chromium")]
    public async Task A_no_says_how_much_of_the_shortfall_is_its_own()
    {
        await OpenAsync("quote", SawAndPresses, Order("large", "Bar", 120, due: "2027-01-04"));
        await FillAsync(("Product", "Bar"), ("Quantity", "60"), ("Wanted by (optional)", "2027-01-04"));

        await Button("Quote").ClickAsync();

        await Expect(Panel).ToContainTextAsync("This adds 7 hours to the 6 hours short already.");
    }
}
