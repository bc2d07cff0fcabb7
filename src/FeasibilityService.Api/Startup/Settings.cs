using FeasibilityService.Api.Startup.Auth;
using FeasibilityService.Application.Configuration;

namespace FeasibilityService.Api.Startup;

/// <summary>Everything that an operator can set, read and checked once at start-up. docs/operations.md describes each.</summary>
internal sealed record Settings(
    string? Postgres,
    StorageSettings Storage,
    AuthSettings Auth,
    GatewaySettings Gateway,
    CorsSettings Cors,
    Limits Limits,
    CacheSettings Cache,
    JobSettings Allocations)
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
            Section<CorsSettings>("Cors"),
            Section<Limits>("Limits"),
            Section<CacheSettings>("Cache"),
            Section<JobSettings>("Allocations"));
        faults.AddRange(new SettingsValidator().Validate(settings).Errors.Select(error => error.ErrorMessage));
        return faults.Count == 0 ? settings : throw new SettingsException(string.Join(Environment.NewLine, faults));
    }
}

internal sealed class SettingsException(string message) : Exception(message);

internal sealed class StorageSettings
{
    public string Directory { get; set; } = "data";
}

internal sealed class GatewaySettings
{
    public string? PathBase { get; set; }

    public List<string> KnownNetworks { get; set; } = [];
}

internal sealed class CorsSettings
{
    public const string Any = "*";

    public List<string> Origins { get; set; } = [];
}
