using System.Globalization;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using Serilog;
using Serilog.Formatting.Compact;

namespace FeasibilityService.Api.Hosting;

/// <summary>Logs to the console, metrics at /metrics, and both metrics and traces over OTLP when an endpoint is set.</summary>
internal static class Telemetry
{
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        builder.Services.AddSerilog(
            log =>
            {
                log.ReadFrom.Configuration(builder.Configuration);
                if (builder.Environment.IsDevelopment())
                    log.WriteTo.Console(outputTemplate: "{Timestamp:HH:mm:ss} {Level:u3} {Message:lj} {TraceId}{NewLine}{Exception}", formatProvider: CultureInfo.InvariantCulture);
                else
                    log.WriteTo.Console(new RenderedCompactJsonFormatter());
            },
            preserveStaticLogger: true);

        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(Metrics.Name).AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics.AddMeter(Metrics.Name, "Microsoft.AspNetCore.Hosting", "System.Runtime").AddPrometheusExporter());
        if (!string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
            telemetry.WithTracing(tracing => tracing.AddSource("Microsoft.AspNetCore", "Npgsql")).UseOtlpExporter();
    }
}
