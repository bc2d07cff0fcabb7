using OpenTelemetry.Exporter;

namespace FeasibilityService.Api.Startup;

/// <summary>
/// The export of one signal, as OpenTelemetry's variables ask for it. The SDK reads those that all signals share. It knows nothing of
/// OTEL_*_EXPORTER, and reads a signal's own variables only if all signals are exported.
/// </summary>
internal sealed class OtlpExport
{
    public const string Traces = "TRACES";
    public const string Metrics = "METRICS";
    public const string Logs = "LOGS";

    private const string Prefix = "OTEL_EXPORTER_OTLP_";

    private static readonly Dictionary<string, OtlpExportProtocol> Protocols = new(StringComparer.OrdinalIgnoreCase)
    {
        ["grpc"] = OtlpExportProtocol.Grpc,
        ["http/protobuf"] = OtlpExportProtocol.HttpProtobuf,
    };

    private readonly IConfiguration _variables;

    private OtlpExport(IConfiguration variables, string signal)
    {
        _variables = variables;
        Signal = signal;
    }

    public string Signal { get; }

    /// <summary>Null if the signal is not exported. Logs go to the console anyway, so the shared endpoint does not turn them on.</summary>
    public static OtlpExport? Find(IConfiguration variables, string signal)
    {
        var export = new OtlpExport(variables, signal);
        if (export.Read($"OTEL_{signal}_EXPORTER") is { } exporters)
            return exporters.Split(',', StringSplitOptions.TrimEntries).Contains("otlp", StringComparer.OrdinalIgnoreCase) ? export : null;

        var hasSharedEndpoint = signal != Logs && export.Read($"{Prefix}ENDPOINT") is not null;
        return hasSharedEndpoint || export.Own("ENDPOINT") is not null ? export : null;
    }

    /// <summary>A value that cannot be used is ignored, as the specification asks, and the shared one applies.</summary>
    public void Configure(OtlpExporterOptions options)
    {
        if (Protocols.TryGetValue(Own("PROTOCOL") ?? string.Empty, out var protocol))
            options.Protocol = protocol;
        if (Uri.TryCreate(Own("ENDPOINT"), UriKind.Absolute, out var endpoint))
            options.Endpoint = endpoint;
        if (int.TryParse(Own("TIMEOUT"), out var milliseconds) && milliseconds > 0)
            options.TimeoutMilliseconds = milliseconds;
        if (Enum.TryParse<OtlpExportCompression>(Own("COMPRESSION"), ignoreCase: true, out var compression))
            options.Compression = compression;
        options.Headers = Own("HEADERS") ?? options.Headers;
    }

    private string? Own(string name) => Read($"{Prefix}{Signal}_{name}");

    private string? Read(string variable) => string.IsNullOrWhiteSpace(_variables[variable]) ? null : _variables[variable];
}
