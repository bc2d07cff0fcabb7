using System.Text.Json;

namespace FeasibilityService.SystemTests;

/// <summary>Follows the Dockerfile's own instructions without a Docker engine. The base images are not tested.</summary>
public sealed class DockerfileTests : SystemTest
{
    private const string Account = "nobody";

    private readonly string[] _lines = File.ReadAllText(Repository.PathOf("Dockerfile")).Replace("\\\n", "").Split('\n');

    [FactNeeding("bash", "tar", "ps")]
    public async Task What_it_publishes_runs_outside_the_checkout_as_a_user_and_passes_its_health_check()
    {
        var service = Service("Auth:Mode=None");
        service.WorkingDirectory = await PublishAsync();
        service.Command = JsonSerializer.Deserialize<string[]>(Assert.Single(Instructions("ENTRYPOINT")));
        service.User = Account;
        if (Environment.IsPrivilegedProcess)
            await new Shell().RunAsync("chown", Account, service.DataDirectory);
        Assert.Equal(["$APP_UID"], Instructions("USER"));
        Assert.Equal(1, await CheckHealthAsync(service));

        await service.StartAsync();

        Assert.NotEqual("0", (await new Shell().RunAsync("ps", "-o", "uid=", "-p", $"{service.Process.Id}")).Trim());
        Assert.Equal(0, await CheckHealthAsync(service));
        await service.Client.OpenShopAsync(capacity: 10);
        await service.Client.ExpectAsync(200, Shop.Changes, Shop.Add("order", 4));
        (await service.Client.AllocateAsync("{ 'sessionId': 'plan', 'objective': 'balance' }")).Has("{ 'objectiveValue': 0.4 }");
        await service.Client.ExpectAsync(200, "GET /samples/gear-shop.json");
        Assert.Contains("Add, remove and set orders", (await service.Client.ExpectAsync(200, "GET /swagger/v1/swagger.json")).Text);

        File.Delete(Path.Combine(service.DataDirectory, "feasibility.db"));
        Assert.Equal(1, await CheckHealthAsync(service));
    }

    private static string[] Instructions(string keyword, IEnumerable<string> lines) =>
        [.. lines.Where(line => line.StartsWith(keyword + " ", StringComparison.Ordinal)).Select(line => line[(keyword.Length + 1)..])];

    private string[] Instructions(string keyword) => Instructions(keyword, _lines);

    /// <summary>Runs the first stage on a copy of just what it copies, and returns the directory that the second takes.</summary>
    private async Task<string> PublishAsync()
    {
        var stage = _lines[..Array.FindLastIndex(_lines, line => line.StartsWith("FROM ", StringComparison.Ordinal))];
        var shell = new Shell { Directory = Own(new TemporaryDirectory()).Path, Variables = { ["CHECKOUT"] = Repository.Root } };
        var sources = string.Join(' ', Instructions("COPY", stage).SelectMany(copy => copy.Split(' ')[..^1]));

        await shell.RunAsync("bash", "-c", $"tar -c -C \"$CHECKOUT\" -X \"$CHECKOUT/.dockerignore\" {sources} | tar -x");
        await shell.RunAsync("bash", "-c", Assert.Single(Instructions("RUN", stage)));
        await shell.RunAsync("chmod", "-R", "a+rX", ".");

        var taken = Instructions("COPY")[^1].Split(' ')[1];
        return Path.Combine(shell.Directory, Path.GetRelativePath(Assert.Single(Instructions("WORKDIR", stage)), taken));
    }

    private async Task<int> CheckHealthAsync(ServiceProcess service)
    {
        var command = JsonSerializer.Deserialize<string[]>(Assert.Single(Instructions("HEALTHCHECK")).Split(" CMD ")[1]);
        var shell = new Shell { User = Account, Variables = { ["ASPNETCORE_HTTP_PORTS"] = $"{service.Address.Port}" } };
        return (await shell.TryAsync(command[0], command[1..])).ExitCode;
    }
}
