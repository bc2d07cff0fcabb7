namespace FeasibilityService.Api.Startup.Auth;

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

    /// <summary>Whether the service itself decides who may do what.</summary>
    public bool IsGuarded => Mode is AuthMode.ApiKey or AuthMode.Jwt;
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
