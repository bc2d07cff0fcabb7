using System.Text.RegularExpressions;
using FeasibilityService.Testing;

namespace FeasibilityService.Api.Tests;

public sealed class RouteListTests(HostedService service) : ApiTest(service)
{
    [Fact]
    public async Task The_manual_lists_every_route()
    {
        var manual = await File.ReadAllTextAsync(Repository.PathOf("docs/api.md"));
        var paths = (await Api.ExpectAsync(200, "GET /swagger/v1/swagger.json"))["paths"].AsObject();

        var routes = paths.SelectMany(path => path.Value.AsObject().Select(method => $"`{method.Key.ToUpperInvariant()} {path.Key}`"));

        Assert.DoesNotContain(routes, route =>
            !manual.Contains(route) && !manual.Contains(Regex.Replace(route, "allocations|repairs|schedules", "{jobs}")));
    }
}
