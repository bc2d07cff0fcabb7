using System.Text.Json.Nodes;

namespace FeasibilityService.SystemTests;

public sealed class TelemetryTests : SystemTest
{
    private const string TraceId = "4bf92f3577b34da6a3ce929d0e0e4736";

    [Fact]
    public async Task In_production_each_line_of_the_log_is_json_and_a_failure_has_its_trace_id()
    {
        var (log, line) = await LogOfFailureAsync("Production");

        Assert.All(log, entry => Assert.NotNull(JsonNode.Parse(entry)["@t"]));
        var failure = JsonNode.Parse(line);
        Assert.Equal((TraceId, "/sessions/none", 404), ((string)failure["@tr"], (string)failure["Path"], (int)failure["Status"]));
    }

    [Fact]
    public async Task In_development_the_log_is_plain_text() => Assert.Matches(
        $@"^\d\d:\d\d:\d\d INF GET /sessions/none 404 in \d+ ms: unknown-session {TraceId}$",
        (await LogOfFailureAsync("Development")).Line);

    [Fact]
    public async Task Metrics_count_what_happened()
    {
        var client = (await StartAsync(DatabaseKind.Sqlite)).Client;
        await client.OpenShopAsync(capacity: 2);
        foreach (var status in new[] { 200, 200, 409 })
            await client.ExpectAsync(status, Shop.Changes, Shop.Add("order"));
        await client.ExpectAsync(200, "POST /feasibility", "{ 'factoryId': 'shop', 'orders': [{ 'product': 'P', 'quantity': 3 }] }");

        var scrape = await client.ExpectAsync(200, "GET /metrics");

        Assert.Equal(2, Metric(scrape, "feasibility_changes_total", "outcome='accepted'"));
        Assert.Equal(1, Metric(scrape, "feasibility_changes_total", "outcome='refused'"));
        Assert.Equal(2, Metric(scrape, "feasibility_commits_total", "outcome='committed'"));
        Assert.Equal(1, Metric(scrape, "feasibility_checks_total", "verdict='infeasible'"));
        Assert.Equal(1, Metric(scrape, "http_server_request_duration_seconds_count", "http_response_status_code='409'"));
        Assert.Contains("dotnet_process_memory_working_set_bytes", scrape.Text);
    }

    [Fact]
    public async Task Metrics_and_traces_go_to_an_otlp_endpoint()
    {
        var (collector, service) = (Own(new Listener()), Service());
        service.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Address;
        service.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        service.Environment["OTEL_METRIC_EXPORT_INTERVAL"] = service.Environment["OTEL_BSP_SCHEDULE_DELAY"] = "500";
        service.Environment["no_proxy"] = "127.0.0.1";
        await service.StartAsync();

        await service.Client.OpenShopAsync(capacity: 1);
        await service.Client.ExpectAsync(200, Shop.Changes, Shop.Add("order"));

        await UntilAsync("metrics arrive", () => collector.HasReceived("/v1/metrics", "FeasibilityService", "feasibility.changes"));
        await UntilAsync("the span arrives", () => collector.HasReceived("/v1/traces", "POST /sessions/{id}/changes"));
    }

    private async Task<(string[] Log, string Line)> LogOfFailureAsync(string environment)
    {
        var service = await StartAsync(DatabaseKind.Sqlite, $"environment={environment}");

        await service.Client.ExpectAsync(
            404, "GET /sessions/none", has: $"{{ 'traceId': '{TraceId}' }}", headers: ("traceparent", $"00-{TraceId}-00f067aa0ba902b7-01"));

        await UntilAsync("it is logged", () => service.Log.Contains(TraceId, StringComparison.Ordinal));
        var log = service.Log.Split('\n');
        return (log, Assert.Single(log, line => line.Contains(TraceId, StringComparison.Ordinal)));
    }
}
