using System.Text.Json.Nodes;

namespace FeasibilityService.SystemTests;

public sealed class TelemetryTests : SystemTest
{
    private const string TraceId = "4bf92f3577b34da6a3ce929d0e0e4736";

    private static readonly string[] Signals = ["TRACES", "METRICS", "LOGS"];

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

    [FactNeeding("bash")]
    public async Task Metrics_and_traces_go_to_an_otlp_endpoint()
    {
        var collector = await CollectAsync("OTEL_EXPORTER_OTLP_ENDPOINT=COLLECTOR");

        Assert.True(collector.HasReceived("/v1/metrics", "FeasibilityService", "feasibility.changes"));
        Assert.True(collector.HasReceived("/v1/traces", "POST /sessions/{id}/changes", "http.response.status_code"));
        Assert.False(collector.HasReceived("/v1/logs"));
    }

    [TheoryNeeding("bash")]
    [InlineData("OTEL_TRACES_EXPORTER=none", false, true, false)]
    [InlineData("OTEL_METRICS_EXPORTER=none", true, false, false)]
    [InlineData("OTEL_LOGS_EXPORTER=otlp", true, true, true)]
    [InlineData("OTEL_SDK_DISABLED=true", false, false, false)]
    public async Task Each_signal_can_be_turned_on_and_off(string variable, bool traces, bool metrics, bool logs)
    {
        var collector = await CollectAsync("OTEL_EXPORTER_OTLP_ENDPOINT=COLLECTOR", variable);

        Assert.Equal(
            (traces, metrics, logs),
            (collector.HasReceived("/v1/traces"), collector.HasReceived("/v1/metrics"), collector.HasReceived("/v1/logs")));
    }

    [FactNeeding("bash")]
    public async Task Each_signal_can_have_its_own_endpoint_protocol_and_headers()
    {
        var collector = await CollectAsync(
        [
            "OTEL_EXPORTER_OTLP_PROTOCOL=grpc",
            "OTEL_EXPORTER_OTLP_HEADERS=tenant=shared",
            "OTEL_EXPORTER_OTLP_TRACES_HEADERS=tenant=own",
            .. Signals.Select(signal => $"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT=COLLECTOR/{signal}"),
            .. Signals.Select(signal => $"OTEL_EXPORTER_OTLP_{signal}_PROTOCOL=http/protobuf"),
        ]);

        Assert.True(collector.HasReceived("/TRACES", "tenant: own", "POST /sessions/{id}/changes"));
        Assert.True(collector.HasReceived("/METRICS", "tenant: shared", "feasibility.changes"));
        Assert.True(collector.HasReceived("/LOGS", "tenant: shared", "shutting down"));
    }

    [Theory]
    [InlineData("grpc")]
    [InlineData("http/protobuf")]
    public async Task An_export_that_fails_is_logged(string protocol)
    {
        var nobody = $"127.0.0.1:{Ports.Reserve()}";
        var service = ServiceWith(
            $"OTEL_EXPORTER_OTLP_ENDPOINT=http://{nobody}", $"OTEL_EXPORTER_OTLP_PROTOCOL={protocol}", "OTEL_BSP_SCHEDULE_DELAY=50");

        await service.StartAsync();

        await UntilAsync("it is logged", () => service.Log.Contains("could not be exported", StringComparison.Ordinal));
        Assert.Contains(nobody, service.Log);
        Assert.DoesNotContain("   at ", service.Log);
        await service.Client.ExpectAsync(200, "GET /health/ready");
    }

    private ServiceProcess ServiceWith(params string[] variables)
    {
        var service = Service();
        foreach (var variable in variables.Append("no_proxy=127.0.0.1").Select(variable => variable.Split('=', 2)))
            service.Environment[variable[0]] = variable[1];
        return service;
    }

    /// <summary>Makes a change and stops the service, which then exports all that it has.</summary>
    private async Task<Listener> CollectAsync(params string[] variables)
    {
        var collector = Own(new Listener());
        var filledIn = variables.Select(variable => variable.Replace("COLLECTOR", collector.Address));
        var service = await ServiceWith(["OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf", .. filledIn]).StartAsync();
        await service.Client.OpenShopAsync(capacity: 1);
        await service.Client.ExpectAsync(200, Shop.Changes, Shop.Add("order"));
        await service.Client.ExpectAsync(variables.Contains("OTEL_SDK_DISABLED=true") ? 404 : 200, "GET /metrics");

        await service.SignalAsync("TERM");
        Assert.Equal(0, await service.ExitCodeAsync());
        return collector;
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
