namespace FeasibilityService.SystemTests.Support;

/// <summary>The smallest factory with a promise to keep: "shop", where one machine makes "P", and a session "plan" on it.</summary>
internal static class Shop
{
    public const string Changes = "POST /sessions/plan/changes";

    public static object Definition(int capacity) => new
    {
        machines = new[] { new { id = "M", capacity } },
        routings = new[] { new { product = "P", machines = new[] { "M" } } },
    };

    public static object Add(string orderId, int quantity = 1) =>
        new { changes = new[] { new { op = "add", orderId, product = "P", quantity } } };

    public static (string, string) Key(string key) => ("Idempotency-Key", key);

    public static async Task OpenShopAsync(this Client client, int capacity)
    {
        await client.ExpectAsync(201, "PUT /factories/shop", Definition(capacity));
        await client.OpenSessionAsync("plan");
    }

    public static Task OpenSessionAsync(this Client client, string id) =>
        client.ExpectAsync(201, "POST /sessions", new { id, factoryId = "shop" });

    /// <summary>The session's quantities by order id.</summary>
    public static async Task<Dictionary<string, int>> OrdersAsync(this Client client, string session = "plan")
    {
        var page = await client.ExpectAsync(200, $"GET /sessions/{session}/orders?limit=10000", has: "{ 'next': null }");
        return page["items"].AsArray().ToDictionary(order => (string)order["orderId"], order => (int)order["quantity"]);
    }

    /// <summary>Asserts the session's version, and the room that its plan has left.</summary>
    public static Task ExpectRoomAsync(this Client client, int version, int room, string session = "plan") => client.ExpectAsync(
        200, $"POST /sessions/{session}/quote", "{ 'product': 'P' }", $"{{ 'version': {version}, 'maxQuantity': {room} }}");

    /// <summary>Asserts a 503 that tells the client to try again.</summary>
    public static void IsUnavailable(this Answer answer, string code)
    {
        answer.Is(503).Has($"{{ 'code': '{code}' }}");
        Assert.Equal("application/problem+json", answer.Headers["Content-Type"]);
        Assert.Equal("1", answer.Headers["Retry-After"]);
    }
}
