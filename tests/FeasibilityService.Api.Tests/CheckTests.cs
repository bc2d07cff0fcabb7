using FeasibilityService.Testing;

namespace FeasibilityService.Api.Tests;

public sealed class CheckTests(HostedService service) : ApiTest(service)
{
    private const string Rated = """
        { 'machines': [{ 'id': 'A', 'capacity': 10 }, { 'id': 'B', 'capacity': 10 }],
          'routings': [{ 'product': '1', 'machines': ['A'] }, { 'product': '1', 'machines': ['B'], 'loadPerUnit': 4 }] }
        """;

    [Fact]
    public async Task The_papers_example_1_is_10_short_on_all_three_machines()
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", Example1);

        await CheckAsync($"'factoryId': '{Id}', 'orders': [{{ 'product': '1', 'quantity': 40 }}, {{ 'product': '2', 'quantity': 40 }}]", """
            { 'feasible': false, 'shortfall': 10, 'exact': true, 'factoryRevision': 1, 'feasibleWithReserve': null,
              'bottlenecks': [{ 'machines': ['A', 'B', 'C'], 'load': 80, 'capacity': 70, 'shortfall': 10, 'products': ['1', '2'],
                                'spans': null, 'prices': null }] }
            """);
        await CheckAsync(
            $"'factoryId': '{Id}', 'orders': [{{ 'product': '1', 'quantity': 30 }}, {{ 'product': '2', 'quantity': 40 }}]",
            "{ 'feasible': true, 'shortfall': 0, 'bottlenecks': [] }");
    }

    [Fact]
    public Task Without_explain_a_no_is_only_a_no() => CheckAsync(
        $"'factory': {Example1}, 'explain': false, 'orders': [{{ 'product': '1', 'quantity': 61 }}]",
        "{ 'feasible': false, 'shortfall': null, 'bottlenecks': null, 'factoryRevision': null }");

    [Fact]
    public Task Rates_by_machine_give_prices() => CheckAsync($"'factory': {Rated}, 'orders': [{{ 'product': '1', 'quantity': 13 }}]", """
        { 'shortfall': 0.5, 'exact': true,
          'bottlenecks': [{ 'load': 13, 'capacity': 12.5, 'prices': [{ 'machine': 'A', 'price': 1, 'period': null }, { 'machine': 'B',
            'price': 0.25 }] }] }
        """);

    [Fact]
    public async Task Averaging_is_inexact_only_if_it_changed_a_rate()
    {
        const string Order = "'rates': 'average', 'orders': [{ 'product': '1', 'quantity': 9 }]";
        await CheckAsync($"'factory': {Rated}, {Order}", "{ 'feasible': false, 'shortfall': 2.5, 'exact': false }");
        await CheckAsync($"'factory': {Example1}, {Order}", "{ 'feasible': true, 'exact': true }");
        await CheckAsync(
            $"'factory': {Rated.Replace("'loadPerUnit': 4", "'loadPerUnit': 4, 'reserve': true")}, {Order.Replace("9", "11")}",
            "{ 'feasibleWithReserve': false, 'exact': false }");
    }

    [Theory]
    [InlineData("week", "2027-02-10", "2027-02-17T23:30:00-09:00", "2027-02-08", "2027-02-21", 20)]
    [InlineData("month", "2027-02-10", "2027-03-01 08:00", "2027-02-01", "2027-03-31", 20)]
    [InlineData("day", "2027-01-01", "2027-01-02", "2027-02-01", "2027-02-01", 10)]
    public Task A_date_stands_for_its_period(string bucket, string release, string due, string from, string to, int capacity) => CheckAsync(
        $$"""
        'factory': { 'horizon': { 'start': '2027-02-01', 'bucket': '{{bucket}}', 'periods': 5 },
                     'machines': [{ 'id': 'A', 'capacity': 10 }], 'routings': [{ 'product': '1', 'machines': ['A'] }] },
        'orders': [{ 'product': '1', 'quantity': 21, 'release': '{{release}}', 'due': '{{due}}' }]
        """,
        $"{{ 'bottlenecks': [{{ 'capacity': {capacity}, 'spans': [{{ 'machine': 'A', 'from': '{from}', 'to': '{to}' }}] }}] }}");

    [Theory]
    [InlineData(3, true)]
    [InlineData(6, false)]
    public Task Work_that_has_only_reserve_is_a_bottleneck_without_machines(int quantity, bool withReserve) => CheckAsync(
        $$"""
        'factory': { 'machines': [{ 'id': 'X', 'capacity': 10, 'reserve': true }], 'routings': [{ 'product': '1', 'machines': ['X'],
          'loadPerUnit': 2 }] },
        'orders': [{ 'product': '1', 'quantity': {{quantity}} }]
        """,
        $"{{ 'bottlenecks': [{{ 'machines': [], 'load': {2 * quantity}, 'products': ['1'] }}], "
        + $"'feasibleWithReserve': {(withReserve ? "true" : "false")} }}");

    [Fact]
    public Task Ids_and_numbers_are_read_as_an_ERP_writes_them() => CheckAsync(
        """
        'FACTORY': { 'machines': [{ 'id': ' Fra\u0308se ', 'Capacity': '1e1' }], 'routings': [{ 'product': 7, 'machines': ['Fräse'] }] },
        'orders': [{ 'product': '7 ', 'quantity': '10.2500000000000000000000000000000000001', 'due': null }]
        """,
        "{ 'shortfall': 0.25, 'bottlenecks': [{ 'machines': ['Fräse'], 'products': ['7'] }] }");

    private Task<Answer> CheckAsync(string members, string has) => Api.ExpectAsync(200, "POST /feasibility", $"{{ {members} }}", has);
}
