namespace FeasibilityService.Browser.Tests;

public sealed class SwaggerTests(Chromium chromium) : BrowserTest(chromium)
{
    private ILocator Operations => Page.Locator(".opblock");

    [TheoryNeeding("chromium")]
    [InlineData("v1", "FeasibilityService")]
    [InlineData("gear-shop", "Gear shop")]
    public async Task Execute_succeeds_on_every_operation_down_the_page_with_no_editing(string name, string label)
    {
        await UseOwnServiceAsync();
        var document = await Api.ExpectAsync(200, $"GET /swagger/{name}/swagger.json");
        var documented = document["paths"].AsObject().Sum(path => path.Value.AsObject().Count);

        await Page.GotoAsync($"{Root}/swagger");
        await Expect(Operations.First).ToBeVisibleAsync();
        var definitions = Page.Locator(".topbar select");
        if (await definitions.Locator("option:checked").TextContentAsync() != label)
            await definitions.SelectOptionAsync(new SelectOptionValue { Label = label });
        await Expect(Operations).ToHaveCountAsync(documented);
        foreach (var operation in await Operations.AllAsync())
        {
            await operation.Locator(".opblock-summary-control").ClickAsync();
            var response = await ExecuteAsync(operation);
            if (!response.Ok)
                Assert.Fail($"{response.Request.Method} {response.Url} gave {response.Status}: {await response.TextAsync()}");

            // Folded again, because Swagger UI slows down with each operation that is open.
            await operation.Locator(".opblock-summary-control").ClickAsync();
        }
    }

    [FactNeeding("chromium")]
    public async Task Under_a_prefix_Authorize_supplies_the_key()
    {
        Provokes(401);
        await UseKeysAndPrefixAsync();
        await Page.GotoAsync($"{Root}/swagger");
        await Operations.First.Locator(".opblock-summary-control").ClickAsync();
        Assert.Equal(401, (await ExecuteAsync(Operations.First)).Status);

        await Button("Authorize").ClickAsync();
        await Page.Locator(".modal-ux input").FillAsync(WriteKey);
        await Button("Apply credentials").ClickAsync();
        await Page.Locator(".modal-ux .btn-done").ClickAsync();

        Assert.Equal(201, (await ExecuteAsync(Operations.First)).Status);
    }

    private async Task<IResponse> ExecuteAsync(ILocator operation)
    {
        var response = await Page.RunAndWaitForResponseAsync(
            () => operation.Locator("button.execute").ClickAsync(), answer => answer.Request.ResourceType == "fetch");
        await Expect(operation.Locator(".live-responses-table tbody .response-col_status")).ToContainTextAsync($"{response.Status}");
        return response;
    }
}
