using System.Text;

namespace FeasibilityService.Browser.Tests;

public sealed class FileTests(Chromium chromium) : PageTest(chromium)
{
    private ILocator Notes => Page.GetByRole(AriaRole.List, new() { Name = "How it was read" });

    [FactNeeding("chromium")]
    public async Task Own_files_are_previewed_settled_by_an_option_and_stored()
    {
        Provokes(400, 404);
        await Page.GotoAsync(Root);
        await Field("Factory name").FillAsync("Werk Süd");
        await Field("Machines").SetInputFilesAsync(Csv("Work center;Capacity\nSäge;7,5\nPresse;8\n"));
        await Field("Routings").SetInputFilesAsync(Csv("Item;Work center\n007;Säge\n007;Presse\n"));
        await Field("Plan over dates").CheckAsync();
        await Field("First day").FillAsync("2027-02-01");
        await Field("Holidays (optional)").FillAsync("2027-02-02");
        await Button("Read the files").ClickAsync();

        await Expect(Page.GetByText("1 product on 2 machines")).ToBeVisibleAsync();
        await Expect(Notes).ToContainTextAsync("semicolons");
        await Api.ExpectAsync(404, "GET /factories/Werk Süd");

        await Button("Save the factory and open a session").ClickAsync();
        await ReadOrdersAsync(Csv("Order;Item;Qty;Due date\nA;007;40;03/02/2027\n"));
        await Expect(Dialog.GetByRole(AriaRole.Alert)).ToContainTextAsync("row 2");

        await Menu("Date order").SelectOptionAsync("dmy");
        await Button("Read the file").ClickAsync();
        await Expect(Dialog).ToContainTextAsync("Säge and Presse would be 9 short between 1 and 3 February, for product 007.");

        await Button("Import all anyway").ClickAsync();
        await Expect(Union("Säge, Presse")).ToContainTextAsync("40 / 31");
    }

    [FactNeeding("chromium")]
    public async Task The_templates_that_the_page_offers_make_a_plan_that_fits()
    {
        Provokes(404);
        await Page.GotoAsync(Root);
        await Field("Factory name").FillAsync("templates");
        await Menu("Kept as").SelectOptionAsync("workbook");
        await Field("Workbook").SetInputFilesAsync(await DownloadAsync(Page.GetByRole(AriaRole.Link, new() { Name = "one workbook" })));
        await Button("Read the files").ClickAsync();
        await Button("Save the factory and open a session").ClickAsync();

        await Button("Import orders").ClickAsync();
        await Field("Orders file").SetInputFilesAsync(await DownloadAsync(Dialog.GetByRole(AriaRole.Link)));
        await Button("Read the file").ClickAsync();
        await Button("Import them").ClickAsync();

        await Expect(Verdict).ToContainTextAsync("The plan fits");
        await Expect(Orders.GetByRole(AriaRole.Rowheader)).ToHaveTextAsync(["SO-1", "SO-2", "SO-3"]);
    }

    [FactNeeding("chromium")]
    public async Task Replacing_a_factory_is_announced_and_an_edit_withdraws_the_offer()
    {
        await Page.GotoAsync(Root);
        await Field("Factory name").FillAsync(await StoreAsync(ThreeMachines));
        await Field("Machines").SetInputFilesAsync(Csv("machine,capacity\nA,1\n"));
        await Field("Routings").SetInputFilesAsync(Csv("product,machine\n1,A\n"));
        await Button("Read the files").ClickAsync();
        await Expect(Button("Replace the factory and open a session")).ToBeVisibleAsync();

        await Field("Factory name").FillAsync("another");

        await Expect(Button("Replace the factory and open a session")).ToBeHiddenAsync();
    }

    [FactNeeding("chromium")]
    public async Task Orders_can_be_stacked_from_a_file_and_exported_with_their_allocation()
    {
        await OpenAsync(ThreeMachines);
        await ReadOrdersAsync(Csv("orderId,product,quantity\nfirst,1,40\nlarge,2,40\nlast,2,30\n"));
        await Button("Import those that fit, in file order").ClickAsync();
        await Expect(Orders).ToContainTextAsync("Left out: large.");
        await Expect(Cells("C").Last).ToHaveTextAsync("100%");

        Assert.Contains("last,2,30", Encoding.UTF8.GetString((await DownloadAsync(Button("Export orders"))).Buffer));
        Assert.Contains("first", Encoding.UTF8.GetString((await DownloadAsync(Button("Export the allocation"))).Buffer));
    }

    private static FilePayload Csv(string text) =>
        new() { Name = "table.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(text) };

    private async Task ReadOrdersAsync(FilePayload file)
    {
        await Button("Import orders").ClickAsync();
        await Field("Orders file").SetInputFilesAsync(file);
        await Button("Read the file").ClickAsync();
    }

    private async Task<FilePayload> DownloadAsync(ILocator control)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => control.ClickAsync());
        var content = await File.ReadAllBytesAsync(await download.PathAsync());
        return new FilePayload { Name = download.SuggestedFilename, MimeType = "application/octet-stream", Buffer = content };
    }
}
