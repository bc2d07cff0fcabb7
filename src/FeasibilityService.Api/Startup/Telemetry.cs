using System.Diagnostics;
using System.Globalization;
using FeasibilityService.Application.Runtime;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using Serilog;
using Serilog.Formatting.Compact;

namespace FeasibilityService.Api.Startup;

/// <summary>Logs to the console, metrics at /metrics, and both metrics and traces over OTLP when an endpoint is set.</summary>
internal static class Telemetry
{
    private const string Readable = "{Timestamp:HH:mm:ss} {Level:u3} {Message:lj} {TraceId}{NewLine}{Exception}";

    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        builder.Services.AddSerilog(
            log =>
            {
                log.ReadFrom.Configuration(builder.Configuration);

                // Program reports these in one plain sentence; the host would put a stack trace before it.
                log.Filter.ByExcluding(entry => entry.Exception is SettingsException);
                if (builder.Environment.IsDevelopment())
                    log.WriteTo.Console(outputTemplate: Readable, formatProvider: CultureInfo.InvariantCulture);
                else
                    log.WriteTo.Console(new RenderedCompactJsonFormatter());
            },
            preserveStaticLogger: true);

        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(Metrics.Name).AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics
                .AddMeter(Metrics.Name, "Microsoft.AspNetCore.Hosting", "System.Runtime")
                .AddPrometheusExporter());
        if (IsExported(builder.Configuration))
            telemetry.WithTracing(tracing => tracing.AddSource("Microsoft.AspNetCore", "Npgsql")).UseOtlpExporter();
    }

    /// <summary>ASP.NET Core gives every request's span the same name, and no attributes.</summary>
    public static void UseSpanNames(this WebApplication app)
    {
        if (!IsExported(app.Configuration))
            return;

        app.Use(async (context, next) =>
        {
            await next(context);
            if (Activity.Current is not { IsAllDataRequested: true } span)
                return;

            var route = context.GetEndpoint() is RouteEndpoint endpoint ? $"/{endpoint.RoutePattern.RawText?.TrimStart('/')}" : null;
            span.DisplayName = $"{context.Request.Method} {route}".TrimEnd();
            span.SetTag("http.request.method", context.Request.Method)
                .SetTag("http.route", route)
                .SetTag("http.response.status_code", context.Response.StatusCode)
                .SetStatus(context.Response.StatusCode >= 500 ? ActivityStatusCode.Error : ActivityStatusCode.Unset);
        });
    }

    private static bool IsExported(IConfiguration configuration) => !string.IsNullOrEmpty(configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]);
}
