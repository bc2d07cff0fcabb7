using FeasibilityService.Testing;

namespace FeasibilityService.Api.Tests.Orders;

/// <summary>Tests on a small shop: ten days of 8 hours, where a shaft is sawn and then turned, at an hour a piece each.</summary>
public abstract class ShopTest(HostedService service) : ApiTest(service)
{
    protected const string Shop = """
        { 'timeUnit': 'hours', 'horizon': { 'start': '2027-01-04', 'periods': 10 },
          'machines': [{ 'id': 'Saw', 'capacity': 8 }, { 'id': 'L1', 'capacity': 8 }, { 'id': 'L2', 'capacity': 8 },
                       { 'id': 'Oven', 'capacity': 8 }],
          'routings': [{ 'product': 'Shaft', 'operation': 'saw', 'step': 10, 'machines': ['Saw'] },
                       { 'product': 'Shaft', 'operation': 'turn', 'step': 20, 'machines': ['L1', 'L2'], 'split': false },
                       { 'product': 'Bar', 'machines': ['Saw'] }, { 'product': 'Tile', 'machines': ['Oven'] },
                       { 'product': 'Label', 'machines': ['Oven'], 'loadPerUnit': 0 }] }
        """;

    protected static void AssertFault(Answer answer, string place, string words)
    {
        var (found, messages) = Assert.Single(answer["errors"].AsObject());
        Assert.Equal(place, found);
        Assert.Contains(words, (string)Assert.Single(messages.AsArray()));
    }

    protected Task<Answer> PutAsync(int status, string order, string terms, string? has = null, params (string, string)[] headers) =>
        Api.ExpectAsync(status, $"PUT /sessions/{Id}/orders/{order}", terms, has, headers);

    protected Task<Answer> ChangeAsync(int status, string request, string? has = null) =>
        Api.ExpectAsync(status, $"POST /sessions/{Id}/changes", request, has);

    protected Task<Answer> QuoteAsync(int status, string request, string? has = null) =>
        Api.ExpectAsync(status, $"POST /sessions/{Id}/quote", request, has);

    /// <summary>The ids on the first page of the session's orders, with spaces between them.</summary>
    protected async Task<string> ListAsync(string query = "") =>
        string.Join(' ', (await Api.ExpectAsync(200, $"GET /sessions/{Id}/orders?{query}"))["items"].AsArray().Select(o => o["orderId"]));
}
