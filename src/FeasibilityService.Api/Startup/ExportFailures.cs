using System.Diagnostics.Tracing;
using System.Globalization;
using System.Threading.RateLimiting;

namespace FeasibilityService.Api.Startup;

/// <summary>Logs the OTLP exporter's failures, which it reports only to an event source. Each kind is logged once a minute.</summary>
internal sealed partial class ExportFailures(ILogger<ExportFailures> log) : EventListener, IHostedService
{
    private readonly PartitionedRateLimiter<int> _kinds = PartitionedRateLimiter.Create<int, int>(kind =>
        RateLimitPartition.GetFixedWindowLimiter(kind, _ => new() { PermitLimit = 1, Window = TimeSpan.FromMinutes(1) }));

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public override void Dispose()
    {
        base.Dispose();
        _kinds.Dispose();
    }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "OpenTelemetry-Exporter-OpenTelemetryProtocol")
            EnableEvents(eventSource, EventLevel.Warning);
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        using var turn = _kinds.AttemptAcquire(eventData.EventId);
        if (!turn.IsAcquired || eventData.Message is not { } template)
            return;

        // An exception comes with its stack trace, which tells an operator nothing.
        object?[] firstLines = [.. (eventData.Payload ?? Enumerable.Empty<object?>()).Select(value => $"{value}".Split('\n')[0].TrimEnd())];
        LogFailure(string.Format(CultureInfo.InvariantCulture, template, firstLines));
    }

    [LoggerMessage(LogLevel.Warning, "Telemetry could not be exported: {Reason}")]
    private partial void LogFailure(string reason);
}
