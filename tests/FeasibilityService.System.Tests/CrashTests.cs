using System.Collections.Concurrent;

namespace FeasibilityService.SystemTests;

public sealed class CrashTests : SystemTest
{
    private const int Capacity = 1_000_000;
    private const int Writers = 16;
    private const int MaxWritesEach = 5000;
    private const int Kills = 5;
    private const int WritesBetweenKills = 300;
    private static readonly string[] Sessions = ["plan", "other"];

    [Theory, OnSqlite, OnPostgres]
    public async Task Killed_again_and_again_under_writes_it_loses_nothing_and_counts_nothing_twice(DatabaseKind kind)
    {
        var service = await StartAsync(kind);
        await service.Client.OpenShopAsync(Capacity);
        await service.Client.OpenSessionAsync("other");
        var retrier = new Retrier(Patience);
        var acknowledged = new ConcurrentQueue<(int Writer, int Number, Answer Answer)>();
        var stop = Own(new CancellationTokenSource(Patience));

        // Each write raises its writer's one order by 1, so a write that is lost or doubled shows in the quantity.
        Task<Answer> WriteAsync(int writer, int number) =>
            retrier.SendAsync(service.Client, $"POST /sessions/{SessionOf(writer)}/changes", Shop.Add($"{writer}"), $"{writer}.{number}");
        var writing = Task.WhenAll(Enumerable.Range(0, Writers).Select(async writer =>
        {
            for (var number = 0; number < MaxWritesEach && !stop.IsCancellationRequested; number++)
                acknowledged.Enqueue((writer, number, await WriteAsync(writer, number)));
        }));
        for (var kill = 0; kill < Kills; kill++)
        {
            var target = acknowledged.Count + WritesBetweenKills;
            await UntilAsync("the writers have got on", () => acknowledged.Count >= target);
            await RestartAsync(service);
        }

        await stop.CancelAsync();
        await writing;
        await RestartAsync(service);

        Assert.True(retrier.Retries >= Kills, "The kills interrupted nothing.");
        await Parallel.ForEachAsync(acknowledged, new ParallelOptions { MaxDegreeOfParallelism = Writers }, async (write, _) =>
            Assert.Equal(write.Answer.Is(200).Text, (await WriteAsync(write.Writer, write.Number)).Text));
        foreach (var writes in acknowledged.GroupBy(write => SessionOf(write.Writer)))
        {
            Assert.Equal(writes.CountBy(write => $"{write.Writer}").ToDictionary(), await service.Client.OrdersAsync(writes.Key));
            Assert.Equal(Enumerable.Range(1, writes.Count()), writes.Select(write => (int)write.Answer["version"]).Order());
            await service.Client.ExpectRoomAsync(version: writes.Count(), room: Capacity - writes.Count(), writes.Key);
        }
    }

    private static string SessionOf(int writer) => Sessions[writer % Sessions.Length];
}
