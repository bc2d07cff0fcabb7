using System.Text.RegularExpressions;

namespace FeasibilityService.SystemTests;

public sealed partial class ComposeTests : SystemTest
{
    private const string Key = "API_KEY=the-key";
    private const string Password = "POSTGRES_PASSWORD=the-password";

    [TheoryNeeding("docker-compose")]
    [InlineData(Key, "POSTGRES_PASSWORD")]
    [InlineData(Password, "API_KEY")]
    public async Task No_secret_has_a_default(string given, string missing)
    {
        var (exitCode, output) = await ConfigAsync(given);

        Assert.NotEqual(0, exitCode);
        Assert.Contains(missing, output);
    }

    [FactNeeding("docker-compose")]
    public async Task It_is_valid_and_its_settings_suit_the_service_and_the_gateway()
    {
        var (exitCode, output) = await ConfigAsync(Key, Password);
        Assert.True(exitCode == 0, output);
        var variables = Variable().Matches(output).Select(m => (m.Groups[1].Value, m.Groups[2].Value)).Distinct().ToDictionary();

        Assert.All(Placeholder().Matches(Nginx.Template), placeholder => Assert.Contains(placeholder.Groups[1].Value, variables));

        // All but the connection string, whose host exists only inside Docker.
        Assert.True(variables.Remove("ConnectionStrings__Postgres"));
        var service = Service();
        foreach (var (name, value) in variables)
            service.Environment[name] = value;
        var factories = $"GET {variables["GATEWAY_PREFIX"]}/factories";
        await (await service.StartAsync()).Client.ExpectAsync(401, factories);
        await service.Client.ExpectAsync(200, factories, headers: ("X-Api-Key", "the-key"));
    }

    [GeneratedRegex(@"^ +([A-Z]\w+): (.+)$", RegexOptions.Multiline)]
    private static partial Regex Variable();

    [GeneratedRegex(@"\$\{(\w+)\}")]
    private static partial Regex Placeholder();

    private async Task<(int ExitCode, string Output)> ConfigAsync(params string[] secrets)
    {
        // In place of any .env in the checkout.
        var file = Path.Combine(Own(new TemporaryDirectory()).Path, ".env");
        await File.WriteAllLinesAsync(file, secrets);
        var shell = new Shell { Directory = Repository.Root, Variables = { ["API_KEY"] = null, ["POSTGRES_PASSWORD"] = null } };
        return await shell.TryAsync("docker-compose", "--env-file", file, "config");
    }
}
