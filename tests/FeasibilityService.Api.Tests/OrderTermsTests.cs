using System.Text.Json;
using System.Text.Json.Nodes;
using FeasibilityService.Application.Orders;

namespace FeasibilityService.Api.Tests;

/// <summary>A member of <see cref="OrderTerms"/> that is missed by the reader, the stored format or a file fails here.</summary>
public sealed class OrderTermsTests
{
    private const string Terms = """
        { 'product': 'P', 'quantity': 2.5, 'release': '2027-01-05', 'due': '2027-01-06', 'priority': 2,
          'operations': [{ 'operation': 'cut', 'remaining': 1.5, 'machine': 'A' }] }
        """;

    [Fact]
    public void The_example_has_every_term() => Assert.Equal(
        typeof(OrderTerms).GetProperties().Select(term => JsonNamingPolicy.CamelCase.ConvertName(term.Name)).Order(),
        JsonNode.Parse(Terms.Replace('\'', '"')).AsObject().Select(term => term.Key).Order());

    [Fact]
    public async Task Every_term_survives_storage_a_fork_a_rebase_and_a_file()
    {
        // With no room in the cache, each session is read from the database once another has been used.
        using var service = HostedService.With("Cache:SessionMegabytes=0");
        var api = service.Client;
        await api.ExpectAsync(201, "PUT /factories/f", Factory("'P', 'Q'"));
        await api.ExpectAsync(201, "POST /sessions", "{ 'id': 'first', 'factoryId': 'f' }");
        await api.ExpectAsync(200, "PUT /sessions/first/orders/a", Terms);

        await api.ExpectAsync(201, "POST /sessions", "{ 'id': 'rebased', 'copyFrom': 'first' }");
        await api.ExpectAsync(200, "PUT /factories/f", Factory("'Q', 'P'"));
        await api.ExpectAsync(200, "POST /sessions/rebased/rebase", has: "{ 'factoryRevision': 2 }");
        var file = await api.ExpectAsync(200, "GET /sessions/first/orders", headers: ("Accept", "text/csv"));
        await api.ExpectAsync(201, "POST /sessions", "{ 'id': 'imported', 'factoryId': 'f' }");
        await api.ExpectAsync(200, "POST /sessions/imported/import", new ByteArrayContent(file.Bytes));

        foreach (var session in new[] { "first", "rebased", "imported" })
            await api.ExpectAsync(200, $"GET /sessions/{session}/orders/a", has: Terms);
    }

    private static string Factory(string products) => $$"""
        { 'horizon': { 'start': '2027-01-04', 'periods': 5 }, 'machines': [{ 'id': 'A', 'capacity': 8 }],
          'routings': [
            {{string.Join(',', products.Split(',').Select(id => $"{{ 'product': {id}, 'operation': 'cut', 'machines': ['A'] }}"))}}] }
        """;
}
