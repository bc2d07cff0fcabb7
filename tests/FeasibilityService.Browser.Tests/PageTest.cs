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

    protected ILocator Verdict => Region("Verdict");

    protected ILocator Lattice => Region("Power unions");

    protected ILocator HeatMap => Region("Load by machine");

    protected ILocator OrderForm => Region("New order");

    protected ILocator Orders => Region("Orders");

    protected ILocator Dialog => Page.GetByRole(AriaRole.Dialog);

    protected static object Order(string orderId, string product, decimal quantity, string? release = null, string? due = null) =>
        new { op = "set", orderId, product, quantity, release, due };

    protected ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    protected ILocator Menu(string label) => Page.GetByRole(AriaRole.Combobox, new() { Name = label, Exact = true });

    protected ILocator Example(string title) => Page.GetByRole(AriaRole.Button, new() { Name = title });

    /// <summary>The box of the power union of these machines, such as "A, B".</summary>
    protected ILocator Union(string machines) => Lattice.GetByTitle(machines, new() { Exact = true });

    /// <summary>A machine's cells in the heat map: one for each period, and then its total.</summary>
    protected ILocator Cells(string machine) => HeatMap.Locator($"tr:has(> th[title='{machine}']) > td");

    /// <summary>Stores a factory and a session of one new id, with the orders whether they fit or not.</summary>
    protected async Task<string> StoreAsync(object factory, params object[] orders)
    {
        var id = (string)(await Api.ExpectAsync(201, "POST /factories", factory))["id"];
        await Api.ExpectAsync(201, "POST /sessions", new { id, factoryId = id });
        await Api.ExpectAsync(200, $"POST /sessions/{id}/changes", new { changes = orders, force = true });
        return id;
    }

    protected async Task<string> OpenAsync(object factory, params object[] orders)
    {
        var id = await StoreAsync(factory, orders);
        await GoToSessionAsync(id);
        return id;
    }

    protected Task GoToSessionAsync(string id) => Page.GotoAsync($"{Root}/#session={Uri.EscapeDataString(id)}");

    protected async Task EnterOrderAsync(string product, string quantity, string? due = null)
    {
        await Menu("Product").SelectOptionAsync(product);
        await Field("Quantity").FillAsync(quantity);
        if (due is not null)
            await Field("Due").FillAsync(due);
    }

    private ILocator Region(string name) => Page.GetByRole(AriaRole.Region, new() { Name = name, Exact = true });
}
