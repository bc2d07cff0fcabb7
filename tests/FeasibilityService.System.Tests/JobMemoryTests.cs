namespace FeasibilityService.SystemTests;

/// <summary>Jobs in a small heap, two at once. Long ids make an answer far larger than the work behind it.</summary>
public sealed class JobMemoryTests : SystemTest
{
    private const int HeapBytes = 128 << 20;

    [Fact]
    public async Task A_result_larger_than_the_heap_is_stored_and_read()
    {
        const int Orders = 10_000;
        const int Operations = 20;
        var client = await StartCappedAsync(Operations);

        var paths = await Task.WhenAll(QueueAsync(client, "allocations", Orders), QueueAsync(client, "allocations", Orders));

        foreach (var path in paths)
            (await client.AwaitJobAsync(path, summary: true)).Has("{ 'status': 'succeeded', 'assignments': null }");
        var read = await Task.WhenAll(
            CountAsync(client, paths[0], "application/json", '}'), CountAsync(client, paths[1], "text/csv", '\n'));
        Assert.All(read, answer => Assert.True(answer.Bytes > HeapBytes, $"{answer.Bytes} bytes"));

        // Beside the assignments, the JSON has the one machine's load and the job itself, and the file has its header.
        Assert.Equal([(Orders * Operations) + 2, (Orders * Operations) + 1], read.Select(answer => answer.Marks));
    }

    [Fact]
    public async Task Jobs_that_do_not_fit_fail_clearly_and_the_service_goes_on()
    {
        var client = await StartCappedAsync(operations: 1000);

        var paths = await Task.WhenAll(QueueAsync(client, "allocations", 9000), QueueAsync(client, "schedules", 9000));

        foreach (var path in paths)
            Assert.Contains("ran out of memory, of which the service may use 128 MB", (string)(await client.AwaitJobAsync(path))["error"]);
        (await client.AwaitJobAsync(await QueueAsync(client, "allocations", 1), summary: true)).Has("{ 'status': 'succeeded' }");
    }

    private static string LongId(object end) => $"{end}".PadLeft(200, '-');

    private static async Task<string> QueueAsync(Client client, string collection, int count)
    {
        var orders = Enumerable.Range(0, count).Select(i => new { orderId = LongId(i), product = LongId("P"), quantity = 1 });
        return (await client.ExpectAsync(202, $"POST /{collection}", new { factoryId = "f", orders })).Headers["Location"];
    }

    private static async Task<(long Bytes, int Marks)> CountAsync(Client client, string path, string type, char mark)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path) { Headers = { { "Accept", type } } };
        using var response = await client.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        await using var body = await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync();
        var buffer = new byte[1 << 16];
        long bytes = 0;
        var marks = 0;
        while (await body.ReadAsync(buffer) is var length and > 0)
        {
            bytes += length;
            marks += buffer.AsSpan(0, length).Count((byte)mark);
        }

        return (bytes, marks);
    }

    private async Task<Client> StartCappedAsync(int operations)
    {
        var service = Service("Allocations:Workers=2", "Limits:ScheduleOperations=10000000");
        service.Environment["DOTNET_GCHeapHardLimit"] = $"0x{HeapBytes:X}";
        await service.StartAsync();
        string[] machines = [LongId("A")];
        await service.Client.ExpectAsync(201, "PUT /factories/f", new
        {
            machines = machines.Select(id => new { id, capacity = 1e9 }),
            routings = Enumerable.Range(0, operations).Select(i => new { product = LongId("P"), operation = LongId(i), machines }),
        });
        return service.Client;
    }
}
