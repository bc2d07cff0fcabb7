using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace FeasibilityService.Api.Tests;

/// <summary>Tries every endpoint that the service has, so a new one is closed, or has to be opened here on purpose.</summary>
public sealed partial class PolicyTests
{
    private static readonly string[] StoreNothing =
        ["POST /feasibility", "POST /feasibility/import", "POST /import/preview", "POST /sessions/x/quote"];

    private static readonly string[] DryRunInQuery =
        ["PUT /factories/x/import", "POST /sessions/x/import", "PUT /sessions/x/orders/x", "DELETE /sessions/x/orders/x"];

    private static readonly (string, string) Reader = ("X-Api-Key", "reader");
    private static readonly (string, string) Writer = ("X-Api-Key", "writer");

    [Fact]
    public async Task Every_endpoint_needs_a_key_and_only_writers_can_store()
    {
        using var service = HostedService.With(
            "Auth:Mode=ApiKey", "Auth:ApiKeys:0:Key=reader", "Auth:ApiKeys:0:Access=read",
            "Auth:ApiKeys:1:Key=writer", "Auth:ApiKeys:1:Access=write");
        var endpoints = service.Services.GetRequiredService<EndpointDataSource>().Endpoints;
        var calls = endpoints.OfType<RouteEndpoint>().SelectMany(CallsOf).ToList();
        async Task<IEnumerable<string>> LetInAsync(string query, string body, params (string, string)[] headers)
        {
            var answers = await Task.WhenAll(calls.Select(call => service.Client.SendAsync(call + query, body, headers)));
            Assert.DoesNotContain(answers, answer => answer.Status >= 500);
            return calls.Where((_, i) => answers[i].Status is not (401 or 403)).Order();
        }

        var reads = calls.Where(call => call.Split(' ')[0] is "GET" or "HEAD").Concat(StoreNothing).ToList();
        Assert.Contains("GET /metrics", calls);
        Assert.Equal(calls.Where(call => call.Contains(" /health/")).Order(), await LetInAsync("", "{}"));
        Assert.Equal(calls.Order(), await LetInAsync("", "{}", Writer));
        Assert.Equal(reads.Order(), await LetInAsync("", "{}", Reader));
        Assert.Equal(reads.Order(), await LetInAsync("", "{ 'dryRun': false }", Reader));
        Assert.Equal(reads.Append("POST /sessions/x/changes").Order(), await LetInAsync("", "{ 'dryRun': true }", Reader));
        Assert.Equal(reads.Concat(DryRunInQuery).Order(), await LetInAsync("?dryRun=true", "{}", Reader));
        await service.Client.ExpectAsync(404, "GET /nowhere");
    }

    private static IEnumerable<string> CallsOf(RouteEndpoint endpoint)
    {
        var path = Parameter().Replace(endpoint.RoutePattern.RawText.TrimStart('/'), "x");
        return (endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET"]).Select(method => $"{method} /{path}");
    }

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Parameter();
}
