namespace FeasibilityService.Browser.Tests;

public sealed class TabletTests(Chromium chromium) : PageTest(chromium)
{
    private const string Lathe = "CNC turning centre Mazak Quick Turn 250MSY hall B no.";

    protected override bool IsTablet => true;

    [FactNeeding("chromium")]
    public async Task The_heat_map_holds_still_under_a_finger()
    {
        await OpenAsync("load", Lathes.Replace("Lathe", Lathe), Order("SO-2027-000123", "Shaft", 200, due: "2027-01-08"));
        var cell = Cells($"{Lathe} 2").First;
        var before = await cell.BoundingBoxAsync();

        // A finger points as it lands, and chooses what is under it as it lifts.
        await cell.DispatchEventAsync("pointerover");

        await Expect(Panel).ToContainTextAsync("Part of a bottleneck.");
        Assert.Equal(before.Y, (await cell.BoundingBoxAsync()).Y);
    }

    [FactNeeding("chromium")]
    public async Task The_message_about_a_change_leaves_the_pages_of_orders_within_reach()
    {
        const string Name = "A name so long that the message about it is as wide as the tablet";
        await OpenAsync("orders", ThreeMachines, [.. Enumerable.Range(1, 26).Select(n => Order($"{Name} {n}", "1", 1))]);
        await Button($"{Name} 1").TapAsync();
        await Button("Save").TapAsync();
        await Expect(Toast).ToContainTextAsync("Saved");

        var next = await Button("Next").BoundingBoxAsync();

        Assert.True(next.Y + next.Height <= (await Toast.BoundingBoxAsync()).Y);
    }

    [FactNeeding("chromium")]
    public async Task The_machine_of_an_operation_has_room_for_a_long_name()
    {
        await OpenAsync("orders", Lathes.Replace("Lathe", Lathe), Order("a", "Shaft", 1));
        await Button("a").TapAsync();

        await Expect(Menu("Machine of grind")).ToContainTextAsync("Any: Grinder");
        Assert.True((await Menu("Machine of turn").BoundingBoxAsync()).Width > 400);
    }

    [FactNeeding("chromium")]
    public async Task A_wide_file_shows_its_doubtful_column_and_stays_there_once_that_is_chosen()
    {
        await OpenAsync("orders", SawAndPresses);
        await PickOrdersAsync(Csv("Order,Item,Qty,Customer,Town,Note,Xyz\na,Pin,1,Acme,Ulm,none,2027-01-08\n"));
        await Expect(Menu("Meaning of Xyz")).ToBeInViewportAsync();

        await Menu("Meaning of Xyz").SelectOptionAsync("Due");

        await Expect(Dialog.Locator(".doubtful")).ToHaveCountAsync(0);
        await Expect(Menu("Meaning of Xyz")).ToBeInViewportAsync();
    }
}
