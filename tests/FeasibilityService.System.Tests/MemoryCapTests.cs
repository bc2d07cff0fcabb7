using System.Text;

namespace FeasibilityService.SystemTests;

/// <summary>The service with the heap that .NET allows itself in a container of 1 GB: three quarters of it.</summary>
public sealed class MemoryCapTests : SystemTest
{
    private const int Megabyte = 1 << 20;

    [Fact]
    public async Task Input_past_a_limit_is_refused_by_name_also_when_it_comes_all_at_once()
    {
        var client = await StartCappedAsync();
        (string Call, string Opening, string Item, string Closing, string Limit)[] floods =
        [
            ("POST /feasibility", "{ 'factoryId': 'shop', 'orders': [", "{},", "{}] }", "Limits:OrdersPerRequest"),
            (Shop.Changes, "{ 'changes': [", "{},", "{}] }", "Limits:OrdersPerRequest"),
            ("PUT /factories/large", "{ 'machines': [", "{},", "{}] }", "Limits:Machines"),
            ("PUT /factories/large", "{ 'routings': [", "{},", "{}] }", "Limits:ProductMachinePairs"),
            ("PUT /factories/large", "{ 'routings': [{ 'machines': [", "1,", "1] }] }", "Limits:ProductMachinePairs"),
            ("POST /feasibility", "{ 'factoryId': '", "x", "', 'orders': [] }", "Limits:IdLength"),
        ];

        // Every other one is chunked, so its length is known only once it has been read.
        await Task.WhenAll(floods.Select(async (flood, index) =>
        {
            var body = Repeat(flood.Opening, flood.Item, 60 * Megabyte / flood.Item.Length, flood.Closing);
            (string, string)[] headers = index % 2 == 0 ? [] : [("Transfer-Encoding", "chunked")];
            Assert.Contains(flood.Limit, (await client.ExpectAsync(400, flood.Call, body, headers: headers)).Text);
        }));

        await client.ExpectAsync(400, "POST /feasibility", Repeat("{ 'unknown': [", "{},", 20 * Megabyte, "{}] }"));
        await client.ExpectAsync(
            413, "POST /feasibility", Repeat("", " ", 65 * Megabyte, "{}"), "{ 'code': 'body-too-large' }", ("Expect", "100-continue"));
        await client.ExpectRoomAsync(version: 0, room: 499_999);
    }

    [Fact]
    public async Task Input_at_the_limit_is_answered()
    {
        var client = await StartCappedAsync();
        var changes = Enumerable.Range(0, 500_000).Select(orderId => new { op = "add", orderId, product = "P", quantity = 1 });

        await client.ExpectAsync(409, Shop.Changes, new { changes }, "{ 'shortfall': 1 }");
        await client.ExpectAsync(200, Shop.Changes, new { changes = changes.Skip(1) });

        await client.ExpectRoomAsync(version: 1, room: 0);
    }

    private static ByteArrayContent Repeat(string opening, string item, int count, string closing)
    {
        var json = new StringBuilder(opening).Insert(opening.Length, item, count).Append(closing).Replace('\'', '"');
        return new ByteArrayContent(Encoding.ASCII.GetBytes(json.ToString())) { Headers = { ContentType = new("application/json") } };
    }

    private async Task<Client> StartCappedAsync()
    {
        var service = Service();
        service.Environment["DOTNET_GCHeapHardLimit"] = $"0x{768 * Megabyte:X}";
        await service.StartAsync();
        await service.Client.OpenShopAsync(capacity: 499_999);
        return service.Client;
    }
}
