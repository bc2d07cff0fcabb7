namespace FeasibilityService.Api.Tests;

public sealed class CheckTests(HostedService service) : ApiTest(service)
{
    [Fact]
    public async Task The_papers_example_1_is_10_short_on_all_three_machines()
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Example1);

        await CheckAsync("'orders': [{ 'product': '1', 'quantity': 40 }, { 'product': '2', 'quantity': 40 }]", """
            { 'feasible': false, 'shortfall': 10, 'exact': true, 'factoryRevision': 1, 'feasibleWithReserve': null,
              'bottlenecks': [{ 'machines': ['A', 'B', 'C'], 'load': 80, 'capacity': 70, 'shortfall': 10, 'products': ['1', '2'], 'spans': null, 'prices': null }] }
            """);
        await CheckAsync("'orders': [{ 'product': '1', 'quantity': 30 }, { 'product': '2', 'quantity': 40 }]", "{ 'feasible': true, 'shortfall': 0, 'bottlenecks': [] }");
    }

    private Task<Testing.Answer> CheckAsync(string members, string has) => Api.ExpectAsync(200, "POST /feasibility", $"{{ 'factoryId': '{Id}', {members} }}", has);
}
