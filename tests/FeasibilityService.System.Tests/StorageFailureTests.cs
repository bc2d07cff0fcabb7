namespace FeasibilityService.SystemTests;

public sealed class StorageFailureTests : SystemTest
{
    private const string Unavailable = "storage-unavailable";

    [FactNeeding("bash", "prlimit")]
    public async Task A_full_disk_gives_503_and_the_refused_change_is_nowhere()
    {
        // A limit on file size needs no privilege. With its signal ignored, a write past it fails as on a full disk.
        var service = Service();
        service.Command = ["bash", "-c", "trap '' XFSZ; exec \"$@\"", "bash", .. service.Command];
        var client = (await service.StartAsync()).Client;
        await client.OpenShopAsync(capacity: 1000);
        Task LimitAsync(object bytes) => new Shell().RunAsync("prlimit", $"--pid={service.Process.Id}", $"--fsize={bytes}:");
        Task<Answer> AddAsync(int number) => client.SendAsync(Shop.Changes, Shop.Add($"{number}"), Shop.Key($"{number}"));

        await LimitAsync(new FileInfo(Path.Combine(service.DataDirectory, "feasibility.db-wal")).Length + 300_000);
        var answers = await Task.WhenAll(Enumerable.Range(0, 8).Select(async writer =>
        {
            var own = new List<(int Number, Answer Answer)>();
            for (var number = 100 * writer; own.Count < 100 && own.TrueForAll(write => write.Answer.Status == 200); number++)
                own.Add((number, await AddAsync(number)));
            return own;
        }));

        var stored = answers.SelectMany(own => own[..^1]).ToDictionary(write => $"{write.Number}", _ => 1);
        Assert.NotEmpty(stored);
        Assert.All(answers, own => own[^1].Answer.IsUnavailable(Unavailable));
        Assert.Equal(stored, await client.OrdersAsync());

        // With room again, and no restart, a retry counts once.
        await LimitAsync("unlimited");
        var retried = answers[0][^1].Number;
        (await AddAsync(retried)).Is(200);
        stored[$"{retried}"] = 1;
        await RestartAsync(service);
        Assert.Equal(stored, await client.OrdersAsync());
        await client.ExpectRoomAsync(version: stored.Count, room: 1000 - stored.Count);
    }

    [TheoryNeeding("mv")]
    [InlineData("feasibility.db")]
    [InlineData("feasibility.db-wal")]
    public async Task A_lost_sqlite_file_gives_503_and_nothing_more_is_acknowledged(string file)
    {
        var service = await StartAsync(DatabaseKind.Sqlite);
        var shell = new Shell { Directory = service.DataDirectory };

        await ExpectOutageAsync(service.Client, () => shell.RunAsync("mv", file, "lost"));
        await shell.RunAsync("mv", "lost", file);
        await RestartAsync(service);

        await ExpectRecoveryAsync(service.Client);
    }

    [FactNeeding("postgres")]
    public async Task Lost_postgres_gives_503_until_it_is_back()
    {
        var client = (await StartAsync(DatabaseKind.Postgres)).Client;

        await ExpectOutageAsync(client, () => Postgres.StopAsync(crash: true));
        await Postgres.StartAsync();

        await ExpectRecoveryAsync(client);
    }

    private static async Task ExpectOutageAsync(Client client, Func<Task> lose)
    {
        await client.OpenShopAsync(capacity: 10);
        await client.ExpectAsync(200, Shop.Changes, Shop.Add("before", 3));

        await lose();

        (await client.SendAsync(Shop.Changes, Shop.Add("during"))).IsUnavailable(Unavailable);
        (await client.SendAsync("GET /sessions/plan")).IsUnavailable(Unavailable);
        (await client.SendAsync("PUT /factories/shop", Shop.Definition(capacity: 5))).IsUnavailable(Unavailable);
        (await client.SendAsync("GET /health/ready")).IsUnavailable(Unavailable);
        await client.ExpectAsync(503, "HEAD /health/ready");
        await client.ExpectAsync(200, "GET /health/live");
    }

    private static async Task ExpectRecoveryAsync(Client client)
    {
        await UntilAsync("it is ready", async () => (await client.SendAsync("GET /health/ready")).Status == 200);
        await client.ExpectAsync(200, Shop.Changes, Shop.Add("after", 7), "{ 'version': 2 }");
        Assert.Equal(new() { ["before"] = 3, ["after"] = 7 }, await client.OrdersAsync());
    }
}
