namespace FeasibilityService.Browser.Tests;

public sealed class LatticeTests(Chromium chromium) : PageTest(chromium)
{
    [FactNeeding("chromium")]
    public async Task Each_union_stands_above_those_that_it_contains()
    {
        await OpenAsync("groups", ThreeMachines);

        var top = await Union("A, B, C").BoundingBoxAsync();
        var (left, right) = (await Union("A, B").BoundingBoxAsync(), await Union("B, C").BoundingBoxAsync());
        Assert.True(top.Y + top.Height < left.Y && left.Y == right.Y && left.X + left.Width < right.X);
        await Expect(Panel.Locator("path")).ToHaveCountAsync(2);
    }

    [TheoryNeeding("chromium")]
    [InlineData("'periods': 20, 'workdays': ['mon', 'tue', 'wed', 'thu'], 'holidays': ['2027-02-02']", "2027-02-08", "1 and 8 February")]
    [InlineData("'periods': 6, 'bucket': 'week'", "2027-02-10", "1 and 14 February")]
    [InlineData("'periods': 14, 'bucket': 'month'", "2027-03-10", "1 February and 31 March 2027")]
    public async Task A_bottleneck_over_dates_is_drawn_with_the_figures_of_the_service(string horizon, string due, string dates)
    {
        var factory = $$"""
            { 'horizon': { 'start': '2027-02-01', {{horizon}} },
              'machines': [{ 'id': 'A', 'capacity': 4, 'speed': 0.5 }, { 'id': 'B', 'capacity': 8, 'capacityOn': { '2027-02-01': 3 } },
                           { 'id': 'C', 'capacity': 2 }, { 'id': 'R', 'capacity': 1, 'reserve': true }],
              'routings': [{ 'product': '1', 'machines': ['A', 'B', 'R'], 'loadPerUnit': 2 }, { 'product': '2', 'machines': ['B', 'C'] }] }
            """;
        var id = await OpenAsync(
            "groups", factory, Order("a", "1", 30, "2026-12-01", due), Order("b", "2", 50, due: due), Order("later", "2", 1));
        var bottleneck = (await Api.ExpectAsync(200, $"GET /sessions/{id}"))["bottlenecks"][0];

        await Expect(Verdict).ToContainTextAsync($"A, B and C are {bottleneck["shortfall"]} short between {dates}, for products 1 and 2.");
        await Expect(Verdict).ToContainTextAsync("The reserve would not be enough.");
        await Expect(Union("A, B, C").Locator(".ratio")).ToHaveTextAsync($"{bottleneck["load"]} / {bottleneck["capacity"]}");
        await Expect(Union("A, B, C")).ToContainTextAsync($"Bottleneck: {bottleneck["shortfall"]} short");
    }

    [FactNeeding("chromium")]
    public async Task The_dates_follow_the_choice_of_a_bottleneck_or_of_a_range()
    {
        await OpenAsync(
            "groups", Lathes, Order("a", "Shaft", 200, due: "2027-01-08"), Order("b", "Shaft", 40, "2027-01-20", "2027-01-20"));
        await Expect(Union("Lathe 1, Lathe 2")).ToContainTextAsync("100 / 80");
        await Expect(Verdict).ToContainTextAsync("Lathe 1 and Lathe 2 are 4 short on 20 January, for product Shaft.");

        await Menu("Bottleneck").SelectOptionAsync("Lathe 1 and Lathe 2 on 20 January");
        await Expect(Union("Lathe 1, Lathe 2")).ToContainTextAsync("20 / 16");

        await Menu("From").SelectOptionAsync("0");
        await Expect(Union("Lathe 1, Lathe 2")).ToContainTextAsync("120 / 192");
        await Expect(Panel.Locator(".bottleneck")).ToHaveCountAsync(0);
    }

    [FactNeeding("chromium")]
    public async Task Long_names_that_begin_alike_give_their_beginning_once()
    {
        await OpenAsync("groups", Lathes.Replace("Lathe", "横形マシニングセンタ 第2工場"));

        var box = Union("横形マシニングセンタ 第2工場 1, 横形マシニングセンタ 第2工場 2");
        await Expect(box.Locator(".machines")).ToHaveTextAsync("横形マシニングセンタ 第2工場 1, 2");
    }

    [FactNeeding("chromium")]
    public async Task A_bottleneck_that_no_box_holds_is_said_to_be_so()
    {
        await OpenAsync(
            "groups", Lathes, Order("a", "Shaft", 100, due: "2027-01-05"), Order("b", "Flange", 280, due: "2027-01-08"));

        await Expect(Verdict).ToContainTextAsync("Lathe 1 between 4 and 5 January; Lathe 2 and Lathe 3 between 4 and 8 January.");
        await Expect(Panel).ToContainTextAsync("whole shortfall of 34, because its machines are short on different dates");
    }

    [FactNeeding("chromium")]
    public async Task A_large_component_shows_its_bottleneck_and_tightest_unions_and_says_so()
    {
        // Every product shares the hub, so the unions number 2^30.
        var spokes = Enumerable.Range(1, 30).Select(n => $"M{n}").ToArray();
        var factory = new
        {
            machines = spokes.Prepend("Hub").Select(id => new { id, capacity = 10 }),
            routings = spokes.Select(id => new { product = id, machines = new[] { "Hub", id } }),
        };
        await OpenAsync("groups", factory, Order("a", "M28", 18), Order("b", "M29", 18), Order("c", "M30", 5));

        await Expect(Panel).ToContainTextAsync("The 12 tightest of 31 groups.");
        await Expect(Panel).ToContainTextAsync("too many groups to list");
        await Expect(Panel.Locator(".union")).ToHaveCountAsync(12);
        await Expect(Union("Hub, M28, M29")).ToContainTextAsync("Bottleneck: 6 short");
        await Expect(Union("Hub, M30")).ToContainTextAsync("5 / 20");
    }

    [FactNeeding("chromium")]
    public async Task Large_groups_are_told_apart_by_the_machines_that_they_lack()
    {
        var machines = Enumerable.Range(1, 8).Select(n => $"M{n}").ToArray();
        string[] Without(string id) => [.. machines.Where(other => other != id)];
        var factory = new
        {
            machines = machines.Select(id => new { id, capacity = 10 }),
            routings = machines[3..5].Select(id => new { product = id, machines = Without(id) }),
        };
        await OpenAsync("groups", factory);

        await Expect(Union(string.Join(", ", Without("M4"))).Locator(".machines")).ToHaveTextAsync("All 8 exceptM4");
        await Expect(Union(string.Join(", ", machines))).ToContainTextAsync("All 8 machines");
    }
}
