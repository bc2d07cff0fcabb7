using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace FeasibilityService.Browser.Tests;

public sealed class AccessTests(Chromium chromium) : PageTest(chromium)
{
    [FactNeeding("chromium")]
    public async Task Under_a_prefix_the_page_asks_for_a_key_and_does_what_the_key_allows()
    {
        Provokes(401, 403);
        await UseKeysAndPrefixAsync();
        var id = await StoreAsync(ThreeMachines, Order("a", "1", 30));

        await Page.GotoAsync($"{Root}#session={id}");
        await Expect(Page).ToHaveURLAsync($"{Root}/#session={id}");
        await SignInAsync("API key", "a-wrong-key");
        await Expect(Dialog).ToContainTextAsync("did not accept");

        await SignInAsync("API key", ReadKey);
        await Expect(Panel).ToContainTextAsync("The heat map needs write access");
        await Tab("Machine groups").ClickAsync();
        await Expect(Union("A, B")).ToContainTextAsync("30 / 60");
        await Tab("Quote").ClickAsync();
        await FillAsync(("Product", "1"));
        await Button("Quote").ClickAsync();
        await Expect(Panel).ToContainTextAsync("There is room for up to 30.");
        await Tab("Orders").ClickAsync();
        await Button("a").ClickAsync();
        await Button("Remove the order").ClickAsync();
        await Expect(Dialog.GetByRole(AriaRole.Alert)).ToContainTextAsync("This needs write access.");
        await Button("Close").ClickAsync();
        await Tab("Load").ClickAsync();

        await Button("Change key").ClickAsync();
        await SignInAsync("API key", WriteKey);
        await Expect(Cells("A").Last).ToHaveTextAsync("50%");
        await Page.ReloadAsync();
        await Expect(Cells("A").Last).ToHaveTextAsync("50%");

        await Page.GetByRole(AriaRole.Link, new() { Name = "Swagger" }).ClickAsync();
        await Expect(Page).ToHaveTitleAsync("FeasibilityService API");
    }

    [FactNeeding("chromium")]
    public async Task A_service_that_wants_a_token_gets_one()
    {
        const string SigningKey = "a-signing-key-for-this-test-only-0123456789";
        Provokes(401);
        await UseOwnServiceAsync(
            "Auth:Mode=Jwt",
            $"Auth:Jwt:SigningKey={SigningKey}",
            "Auth:Jwt:Issuer=tests",
            "Auth:Jwt:Audience=page",
            "Auth:Jwt:WriteScope=plan");
        var claims = new { iss = "tests", aud = "page", scope = "plan", exp = DateTimeOffset.UtcNow.AddHours(1).ToUnixTimeSeconds() };
        var content = $"{Encode(new { alg = "HS256" })}.{Encode(claims)}";
        var signature = HMACSHA256.HashData(Encoding.UTF8.GetBytes(SigningKey), Encoding.UTF8.GetBytes(content));

        await Page.GotoAsync(Root);
        await SignInAsync("Bearer token", $"{content}.{Base64Url.EncodeToString(signature)}");
        await Example("Example 1").ClickAsync();

        await Expect(Verdict).ToContainTextAsync("The plan is 10 short");

        static string Encode(object part) => Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(part));
    }

    [FactNeeding("chromium")]
    public async Task The_page_is_served_with_a_policy_that_forbids_markup_from_text()
    {
        var response = await Page.GotoAsync(Root);

        Assert.Contains("default-src 'none'", response.Headers["content-security-policy"]);
        Assert.Contains("require-trusted-types-for 'script'", response.Headers["content-security-policy"]);
        Assert.Equal("no-cache", response.Headers["cache-control"]);
    }

    private async Task SignInAsync(string label, string secret)
    {
        await Field(label).FillAsync(secret);
        await Button("Continue").ClickAsync();
    }
}
