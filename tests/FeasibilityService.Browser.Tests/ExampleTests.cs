namespace FeasibilityService.Browser.Tests;

public sealed class ExampleTests(Chromium chromium) : PageTest(chromium)
{
    [TheoryNeeding("chromium")]
    [InlineData(
        "figure 1",
        "A, B, C and D are 50 short, for products 1, 3 and 2.",
        "A, B, C, D",
        "AB 60 / 60; BC 50 / 100; CD 60 / 60; ABC 110 / 110; BCD 110 / 110; ABCD 170 / 120")]
    [InlineData(
        "figure 2",
        "A, B and C are 10 short, for products 2 and 1.",
        "A, B, C",
        "AB 20 / 60; BC 100 / 100; CD 0 / 60; ABC 120 / 110; BCD 100 / 110; ABCD 120 / 120")]
    [InlineData(
        "figure 3",
        "No orders yet",
        null,
        "ABC 0 / 30; BC 0 / 20; CD 0 / 20; DE 0 / 20; ABCD 0 / 40; BCD 0 / 30; CDE 0 / 30; ABCDE 0 / 50; BCDE 0 / 40")]
    [InlineData(
        "figure 4",
        "The plan fits",
        null,
        "AB 20 / 60; BC 40 / 100; CD 50 / 60; ABC 60 / 110; BCD 90 / 110; ABCD 110 / 120")]
    public async Task One_click_draws_a_figure_of_the_paper(string figure, string verdict, string? overloaded, string unions)
    {
        await Page.GotoAsync(Root);
        await Example(figure).ClickAsync();

        await Expect(Verdict).ToContainTextAsync(verdict);
        var expected = unions.Split("; ").Select(union => union.Split(' ', 2)).ToArray();
        await Expect(Panel.Locator(".union")).ToHaveCountAsync(expected.Length);
        foreach (var union in expected)
            await Expect(Union(string.Join(", ", union[0].ToCharArray())).Locator(".ratio")).ToHaveTextAsync(union[1]);

        var marked = Panel.Locator(".union", new() { HasText = "short" }).Locator(".machines");
        await Expect(marked).ToHaveTextAsync(overloaded is null ? [] : new[] { overloaded });
    }

    [FactNeeding("chromium")]
    public async Task The_sample_factory_fits_and_survives_a_reload()
    {
        await Page.GotoAsync(Root);
        await Example("Gear shop").ClickAsync();
        await Expect(Verdict).ToContainTextAsync("The plan fits");
        await Page.ReloadAsync();

        await Expect(Verdict).ToContainTextAsync("The plan fits");
        await Expect(Panel).ToContainTextAsync("The peak is");
    }

    [FactNeeding("chromium")]
    public async Task An_example_leaves_a_factory_and_a_session_of_its_name_alone()
    {
        Provokes(409);
        await Api.ExpectAsync(201, "PUT /factories/paper-example-1", Lathes);
        await Api.ExpectAsync(201, "POST /sessions", "{ 'id': 'paper-example-1-2', 'factoryId': 'paper-example-1' }");

        await Page.GotoAsync(Root);
        await Example("Example 1").ClickAsync();

        await Expect(Verdict).ToContainTextAsync("A, B and C are 10 short, for products 1 and 2.");
        await Api.ExpectAsync(200, "GET /factories/paper-example-1", has: "{ 'revision': 1, 'machineCount': 4 }");
        await Api.ExpectAsync(200, "GET /sessions/paper-example-1-2", has: "{ 'version': 0, 'factoryId': 'paper-example-1' }");
    }
}
