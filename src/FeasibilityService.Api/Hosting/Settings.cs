using FeasibilityService.Core.Model;

namespace FeasibilityService.Api.Hosting;

/// <summary>Everything that an operator can set, read and checked once at start-up. docs/operations.md describes each.</summary>
internal sealed record Settings(
    string? Postgres,
    StorageSettings Storage,
    AuthSettings Auth,
    GatewaySettings Gateway,
    Limits Limits,
    CacheSettings Cache,
    AllocationSettings Allocations)
{
    private const string BinderJargon = "'ErrorOnUnknownConfiguration' was set on the provided BinderOptions, but ";

    private const string WrongAuth = "Auth: a setting is unknown or has a wrong value. Mode is ApiKey, Jwt or None; "
        + "each of ApiKeys has a Key and an Access of read or write.";

    /// <exception cref="SettingsException">With every fault found.</exception>
    public static Settings Read(IConfiguration configuration)
    {
        var faults = new List<string>();
        T Section<T>(string name)
            where T : new()
        {
            try
            {
                return configuration.GetSection(name).Get<T>(binder => binder.ErrorOnUnknownConfiguration = true) ?? new T();
            }
            catch (InvalidOperationException fault)
            {
                // The binder quotes the value that it could not convert, and under Auth that may be a misplaced secret.
                faults.Add(name == "Auth" ? WrongAuth : $"{name}: {fault.Message.Replace(BinderJargon, null, StringComparison.Ordinal)}");
                return new T();
            }
        }

        var settings = new Settings(
            configuration.GetConnectionString("Postgres") is { Length: > 0 } postgres ? postgres : null,
            Section<StorageSettings>("Storage"),
            Section<AuthSettings>("Auth"),
            Section<GatewaySettings>("Gateway"),
            Section<Limits>("Limits"),
            Section<CacheSettings>("Cache"),
            Section<AllocationSettings>("Allocations"));
        faults.AddRange(new SettingsValidator().Validate(settings).Errors.Select(error => error.ErrorMessage));
        return faults.Count == 0 ? settings : throw new SettingsException(string.Join(Environment.NewLine, faults));
    }
}

internal sealed class SettingsException(string message) : Exception(message);

internal sealed class StorageSettings
{
    public string Directory { get; set; } = "data";
}

internal enum AuthMode
{
    ApiKey,
    Jwt,
    None,
}

internal enum Access
{
    Read,
    Write,
}

internal sealed class AuthSettings
{
    public AuthMode? Mode { get; set; }

    public List<ApiKeySettings> ApiKeys { get; set; } = [];

    public JwtSettings Jwt { get; set; } = new();
}

internal sealed class ApiKeySettings
{
    public string Key { get; set; } = string.Empty;

    public Access? Access { get; set; }
}

internal sealed class JwtSettings
{
    public string? Authority { get; set; }

    public string? Issuer { get; set; }

    public string? Audience { get; set; }

    public string? SigningKey { get; set; }

    public string ReadScope { get; set; } = "feasibility.read";

    public string WriteScope { get; set; } = "feasibility.write";
}

internal sealed class GatewaySettings
{
    public string? PathBase { get; set; }

    public List<string> KnownNetworks { get; set; } = [];
}

internal sealed class Limits
{
    public int BodyMegabytes { get; set; } = 64;

    public int BodyMegabytesInFlight { get; set; } = 80;

    public int WorkbookMegabytes { get; set; } = 256;

    public int Machines { get; set; } = 10_000;

    public int ProductMachinePairs { get; set; } = 1_000_000;

    public int Periods { get; set; } = 1_100;

    public int MachinePeriods { get; set; } = 4_000_000;

    public int OrdersPerRequest { get; set; } = 500_000;

    public int OrdersPerSession { get; set; } = 2_000_000;

    public int OrderOperations { get; set; } = 10_000_000;

    public int IdLength { get; set; } = 200;

    public double TotalLoad { get; set; } = ExactLoad.Ceiling;

    public int SessionQueue { get; set; } = 1_000;

    public int ConcurrentSolves { get; set; } = 32;

    public int SolveSeconds { get; set; } = 120;

    public int SolverVariables { get; set; } = 1_000_000;

    public long BodyBytes => (long)BodyMegabytes << 20;

    public long WorkbookBytes => (long)WorkbookMegabytes << 20;
}

internal sealed class CacheSettings
{
    public int FactoryMegabytes { get; set; } = 128;

    public int SessionMegabytes { get; set; } = 384;
}

internal sealed class AllocationSettings
{
    public int Workers { get; set; } = 2;

    public int Queue { get; set; } = 100;

    public int DefaultSeconds { get; set; } = 300;

    public int MaxSeconds { get; set; } = 3_600;

    public int LeaseSeconds { get; set; } = 15;

    public int Attempts { get; set; } = 5;

    public int KeepHours { get; set; } = 24;

    public int KeepCount { get; set; } = 1_000;
}
