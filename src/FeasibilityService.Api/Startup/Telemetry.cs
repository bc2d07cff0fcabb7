using System.Diagnostics;
using System.Globalization;
using FeasibilityService.Application.Runtime;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Serilog;
using Serilog.Formatting.Compact;

namespace FeasibilityService.Api.Startup;

/// <summary>Logs to the console, metrics at /metrics, and over OTLP whichever of traces, metrics and logs are asked for.</summary>
internal static class Telemetry
{
    private const string Readable = "{Timestamp:HH:mm:ss} {Level:u3} {Message:lj} {TraceId}{NewLine}{Exception}";

    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        var traceExport = OtlpExport.Find(builder.Configuration, OtlpExport.Traces);
        var metricExport = OtlpExport.Find(builder.Configuration, OtlpExport.Metrics);
        var logExport = OtlpExport.Find(builder.Configuration, OtlpExport.Logs);

        builder.Logging.ClearProviders();
        builder.Services.AddSerilog(log => Configure(log, builder), preserveStaticLogger: true, writeToProviders: logExport is not null);
        if ((traceExport ?? metricExport ?? logExport) is not null)
            builder.Services.AddHostedService<ExportFailures>();

        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(Metrics.Name).AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics
                .AddMeter(Metrics.Name, "Microsoft.AspNetCore.Hosting", "System.Runtime")
                .AddPrometheusExporter());
        if (metricExport is not null)
            telemetry.WithMetrics(metrics => metrics.AddOtlpExporter(metricExport.Signal, metricExport.Configure));
        if (logExport is not null)
            telemetry.WithLogging(logs => logs.AddOtlpExporter(logExport.Signal, logExport.Configure));
        if (traceExport is not null)
        {
            telemetry.WithTracing(traces => traces
                .AddAspNetCoreInstrumentation(requests => requests.EnrichWithHttpResponse = NameAfterRoute)
                .AddSource("Npgsql")
                .AddOtlpExporter(traceExport.Signal, traceExport.Configure));
        }
    }

    /// <summary>A disabled SDK has no exporter to scrape.</summary>
    public static void MapMetrics(this WebApplication app)
    {
        if (!string.Equals(app.Configuration["OTEL_SDK_DISABLED"], "true", StringComparison.OrdinalIgnoreCase))
            app.MapPrometheusScrapingEndpoint();
    }

    private static void Configure(LoggerConfiguration log, WebApplicationBuilder builder)
    {
        log.ReadFrom.Configuration(builder.Configuration);

        // Program reports these in one plain sentence; the host would put a stack trace before it.
        log.Filter.ByExcluding(entry => entry.Exception is SettingsException);
        if (builder.Environment.IsDevelopment())
            log.WriteTo.Console(outputTemplate: Readable, formatProvider: CultureInfo.InvariantCulture);
        else
            log.WriteTo.Console(new RenderedCompactJsonFormatter());
    }

    /// <summary>MVC's routes have no leading slash, and dashboards know the spans by names that have one.</summary>
    private static void NameAfterRoute(Activity span, HttpResponse response)
    {
        if (span.GetTagItem("http.route") is string route && !route.StartsWith('/'))
        {
            span.DisplayName = $"{response.HttpContext.Request.Method} /{route}";
            span.SetTag("http.route", $"/{route}");
        }
    }
}
