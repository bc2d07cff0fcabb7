using System.Text;

namespace FeasibilityService.Browser.Tests;

/// <summary>The parts of the planners' page, and ways to get a plan onto it.</summary>
public abstract class PageTest(Chromium chromium) : BrowserTest(chromium)
{
    /// <summary>The factory of the paper's example 1.</summary>
    protected const string ThreeMachines = """
        { 'machines': [{ 'id': 'A', 'capacity': 10 }, { 'id': 'B', 'capacity': 50 }, { 'id': 'C', 'capacity': 10 }],
          'routings': [{ 'product': '1', 'machines': ['A', 'B'] }, { 'product': '2', 'machines': ['B', 'C'] }] }
        """;

    /// <summary>Four weeks of 8-hour days, with a holiday on the second Monday.</summary>
    protected const string Lathes = """
        { 'horizon': { 'start': '2027-01-04', 'periods': 26, 'workdays': ['mon', 'tue', 'wed', 'thu', 'fri'], 'holidays': ['2027-01-11'] },
          'machines': [{ 'id': 'Lathe 1', 'capacity': 8 }, { 'id': 'Lathe 2', 'capacity': 8 },
                       { 'id': 'Lathe 3', 'capacity': 8, 'speed': 0.75 }, { 'id': 'Grinder', 'capacity': 8 },
                       { 'id': 'Subcontractor', 'capacity': 8, 'reserve': true }],
          'routings': [{ 'product': 'Shaft', 'operation': 'turn', 'machines': ['Lathe 1', 'Lathe 2', 'Subcontractor'], 'loadPerUnit': 0.5 },
                       { 'product': 'Shaft', 'operation': 'grind', 'machines': ['Grinder'], 'loadPerUnit': 0.1 },
                       { 'product': 'Flange', 'machines': ['Lathe 2', 'Lathe 3'], 'loadPerUnit': 0.25 }] }
        """;

    /// <summary>Counted in minutes. A pin takes 6 of them on the saw, and then 6 on one of two presses.</summary>
    protected const string SawAndPresses = """
        { 'timeUnit': 'minutes', 'horizon': { 'start': '2027-01-04', 'periods': 12, 'workdays': ['mon', 'tue', 'wed', 'thu', 'fri'] },
          'machines': [{ 'id': 'Saw', 'capacity': 480 }, { 'id': 'Press', 'capacity': 480, 'units': 2 }],
          'routings': [{ 'product': 'Pin', 'operation': 'cut', 'step': 1, 'machines': ['Saw'], 'loadPerUnit': 6, 'split': false },
                       { 'product': 'Pin', 'operation': 'form', 'step': 2, 'machines': ['Press'], 'loadPerUnit': 6, 'split': false },
                       { 'product': 'Bar', 'machines': ['Saw'], 'loadPerUnit': 7 }] }
        """;

    protected ILocator Verdict => Page.GetByRole(AriaRole.Region, new() { Name = "Verdict" });

    /// <summary>The open tab's content.</summary>
    protected ILocator Panel => Page.Locator("[role=tabpanel]:visible");

    protected ILocator Dialog => Page.GetByRole(AriaRole.Dialog);

    protected ILocator Toast => Page.Locator(".toast");

    protected ILocator OrderNames => Panel.GetByRole(AriaRole.Rowheader);

    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        await SetTodayAsync("2027-01-04");
    }

    protected static object Order(string orderId, string product, decimal quantity, string? release = null, string? due = null) =>
        new { op = "set", orderId, product, quantity, release, due };

    protected static FilePayload Csv(string text) =>
        new() { Name = "table.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(text) };

    /// <summary>In the browser's evening, when it is already the next day in Greenwich.</summary>
    protected Task SetTodayAsync(string date) => Page.Clock.SetSystemTimeAsync($"{date}T18:00:00-08:00");

    protected ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true }).Filter(new() { Visible = true });

    protected ILocator Menu(string label) => Page.GetByRole(AriaRole.Combobox, new() { Name = label, Exact = true });

    protected ILocator Tab(string name) => Page.GetByRole(AriaRole.Tab, new() { Name = name });

    protected ILocator Example(string title) => Page.GetByRole(AriaRole.Button, new() { Name = title });

    /// <summary>The box of the power union of these machines, such as "A, B".</summary>
    protected ILocator Union(string machines) => Panel.GetByTitle(machines, new() { Exact = true });

    /// <summary>A machine's cells in the heat map: one for each period, and then its total.</summary>
    protected ILocator Cells(string machine) => Panel.Locator($"xpath=.//tr[th='{machine}']/td");

    /// <summary>Stores a factory and a session of one new id, with the orders whether they fit or not.</summary>
    protected async Task<string> StoreAsync(object factory, params object[] orders)
    {
        var id = (string)(await Api.ExpectAsync(201, "POST /factories", factory))["id"];
        await Api.ExpectAsync(201, "POST /sessions", new { id, factoryId = id });
        await Api.ExpectAsync(200, $"POST /sessions/{id}/changes", new { changes = orders, force = true });
        return id;
    }

    /// <summary>Stores a plan, and opens it on the tab that has this name in the address.</summary>
    protected async Task<string> OpenAsync(string tab, object factory, params object[] orders)
    {
        var id = await StoreAsync(factory, orders);
        await Page.GotoAsync($"{Root}/#session={id}&tab={tab}");
        return id;
    }

    protected async Task FillAsync(params (string Label, string Value)[] fields)
    {
        foreach (var (label, value) in fields)
            await Field(label).Last.FillAsync(value);
    }

    protected async Task PickOrdersAsync(FilePayload file)
    {
        await Button("Import orders").ClickAsync();
        await Field("Orders file").SetInputFilesAsync(file);
    }

    protected async Task<FilePayload> DownloadAsync(ILocator control)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => control.ClickAsync());
        var content = await File.ReadAllBytesAsync(await download.PathAsync());
        return new FilePayload { Name = download.SuggestedFilename, MimeType = "application/octet-stream", Buffer = content };
    }

    protected async Task<string> DownloadTextAsync(string button) => Encoding.UTF8.GetString((await DownloadAsync(Button(button))).Buffer);
}
