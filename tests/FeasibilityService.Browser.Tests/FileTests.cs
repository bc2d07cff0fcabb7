namespace FeasibilityService.Browser.Tests;

public sealed class FileTests(Chromium chromium) : PageTest(chromium)
{
    [FactNeeding("chromium")]
    public async Task Own_files_are_previewed_settled_by_an_option_and_stored()
    {
        Provokes(404);
        await Page.GotoAsync(Root);
        await Field("Factory name").FillAsync("Werk Süd");
        await Field("Machines").SetInputFilesAsync(Csv("Work center;Capacity\nSäge;7,5\nPresse;8\n"));
        await Expect(Page.GetByText("Now pick the file of routings.")).ToBeVisibleAsync();
        await Field("Routings").SetInputFilesAsync(Csv("Item;Work center\n007;Säge\n007;Presse\n"));
        await Field("Orders, if not in the workbook").SetInputFilesAsync(Csv("Order;Item;Qty;Due date\nA;007;40;03/02/2027\n"));
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("row 2");
        await Expect(Page.GetByRole(AriaRole.Alert)).Not.ToContainTextAsync("?dateOrder");

        await Menu("Date order").SelectOptionAsync("dmy");
        await Expect(Field("Last day")).ToHaveValueAsync("2027-03-03");
        await FillAsync(("First day", "2027-02-01"), ("Holidays", "2027-02-02"));
        await Expect(Page.GetByText("1 product on 2 machines")).ToBeVisibleAsync();
        await Expect(Page.GetByRole(AriaRole.List, new() { Name = "How it was read" })).ToContainTextAsync("semicolons");
        await Api.ExpectAsync(404, "GET /factories/Werk Süd");

        await Button("Save and open the plan").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("Säge and Presse are 9 short between 1 and 3 February, for product 007.");
    }

    [FactNeeding("chromium")]
    public async Task The_templates_that_the_page_offers_make_a_plan_that_fits()
    {
        Provokes(404);
        await Page.GotoAsync(Root);
        await Field("Factory name").FillAsync("templates");
        var workbook = await DownloadAsync(Page.GetByRole(AriaRole.Link, new() { Name = "one workbook" }));
        await Field("One workbook with all sheets").SetInputFilesAsync(workbook);
        await Button("Save and open the plan").ClickAsync();

        await Button("Import orders").ClickAsync();
        await Field("Orders file").SetInputFilesAsync(await DownloadAsync(Dialog.GetByRole(AriaRole.Link)));
        await Button("Import").ClickAsync();

        await Expect(Verdict).ToContainTextAsync("The plan fits");
        await Tab("Orders").ClickAsync();
        await Expect(OrderNames).ToHaveTextAsync(["SO-1", "SO-2", "SO-3"]);
    }

    [FactNeeding("chromium")]
    public async Task Replacing_a_factory_is_announced_and_a_faulty_file_of_orders_changes_nothing()
    {
        Provokes(400);
        var id = await StoreAsync(ThreeMachines, Order("old", "2", 1));
        await Page.GotoAsync(Root);
        await Field("Factory name").FillAsync(id);
        await Field("Machines").SetInputFilesAsync(Csv("machine,capacity\nA,1\n"));
        await Field("Routings").SetInputFilesAsync(Csv("product,machine\n1,A\n"));
        await Field("Orders, if not in the workbook").SetInputFilesAsync(Csv("orderId,product,quantity\nnew,unknown,3\n"));
        await Button("Replace and open the plan").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("unknown");

        // Only a plan refuses a name twice; a mere check takes it.
        await Field("Orders, if not in the workbook").SetInputFilesAsync(Csv("orderId,product,quantity\ntwice,1,3\ntwice,1,4\n"));
        await Button("Replace and open the plan").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("twice");
        await Api.ExpectAsync(200, $"GET /sessions/{id}", has: "{ 'orderCount': 1, 'stale': false, 'factoryRevision': 1 }");
        Assert.DoesNotContain("import-check", await Api.Http.GetStringAsync("factories?limit=1000"));

        await Field("Orders, if not in the workbook").SetInputFilesAsync(Csv("orderId,product,quantity\nnew,1,3\n"));
        await Button("Replace and open the plan").ClickAsync();

        await Expect(Verdict).ToContainTextAsync("A is 2 short, for product 1.");
        await Api.ExpectAsync(200, $"GET /sessions/{id}/orders", has: "{ 'items': [{ 'orderId': 'new' }] }");
    }

    [FactNeeding("chromium")]
    public async Task A_file_that_adds_little_to_an_overloaded_plan_does_not_say_that_the_plan_fits()
    {
        await OpenAsync("orders", ThreeMachines, Order("large", "1", 70));
        await PickOrdersAsync(Csv("orderId,product,quantity\nsmall,2,1\n"));
        await Expect(Dialog).ToContainTextAsync("1 removed.With this file, the plan fits.");

        await Dialog.GetByLabel("keep the others").CheckAsync();

        await Expect(Dialog).ToContainTextAsync("0 removed.With this file, the plan does not fit. A and B would be 10 short");
    }

    [FactNeeding("chromium")]
    public async Task Orders_can_be_stacked_from_a_file_and_exported_with_their_load()
    {
        var large = Enumerable.Range(1, 30).Select(n => $"large-{n}").ToArray();
        await OpenAsync("load", ThreeMachines);
        await PickOrdersAsync(Csv($"orderId,product,quantity\nfirst,1,40\n{string.Concat(large.Select(id => $"{id},2,40\n"))}last,2,30\n"));
        await Button("Import only those that fit, in file order").ClickAsync();
        await Expect(Dialog.GetByRole(AriaRole.Rowheader)).ToHaveTextAsync(large);
        await Button("Close").ClickAsync();
        await Expect(Cells("C").Last).ToHaveTextAsync("100%");

        Assert.Contains("first", await DownloadTextAsync("Export the load"));
        await Tab("Orders").ClickAsync();
        Assert.Contains("last,2,30", await DownloadTextAsync("Export orders"));
    }

    [FactNeeding("chromium")]
    public async Task The_morning_import_warns_in_the_words_of_the_page_of_what_it_clears_and_of_past_days()
    {
        await SetTodayAsync("2027-01-06");
        await OpenAsync("orders", SawAndPresses, new { op = "set", orderId = "a", product = "Pin", quantity = 1, priority = 1 });

        await PickOrdersAsync(Csv("Order,Item,Qty,Due date\na,Pin,1,2027-06-01\n"));

        await Expect(Dialog).ToContainTextAsync("priority or progress of 1 order in the plan");
        await Expect(Dialog).ToContainTextAsync("after the plan’s last day, so the order must be made by 2027-01-15.");
        await Expect(Dialog).ToContainTextAsync("the plan fits.That still counts on days that have passed");
    }

    [FactNeeding("chromium")]
    public async Task Operation_numbers_carry_progress_and_a_column_of_machines_is_read_once_chosen()
    {
        Provokes(404);
        await Page.GotoAsync(Root);
        await Field("Factory name").FillAsync("numbered");
        await Field("Machines").SetInputFilesAsync(Csv("Work center,Hours per day\nSaw,8\nMill,8\n"));
        await Field("Routings").SetInputFilesAsync(Csv("Item,Op no,Work center,Minutes per piece\nPin,10,Saw,6\nPin,20,Mill,6\n"));
        await Button("Save and open the plan").ClickAsync();

        await PickOrdersAsync(Csv("Order,Item,Qty,Operation,Machine\na,Pin,5,20,Mill\n"));
        await Expect(Dialog).ToContainTextAsync("'Machine' was not read.");
        await Menu("Meaning of Machine").SelectOptionAsync("machine");
        await Button("Import").ClickAsync();

        await Tab("Orders").ClickAsync();
        await Expect(Panel).ToContainTextAsync("Op 20 on Mill");
    }
}
