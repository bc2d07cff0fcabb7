using System.Text;
using FeasibilityService.Api.Http;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.Tokens;

namespace FeasibilityService.Api.Startup.Auth;

/// <summary>Has Microsoft's handler validate a JWT, and explains its refusals.</summary>
internal static class BearerTokens
{
    public const string Scheme = JwtBearerDefaults.AuthenticationScheme;

    public static void Configure(JwtBearerOptions bearer, JwtSettings jwt)
    {
        bearer.Authority = jwt.Authority;
        bearer.Audience = jwt.Audience;
        bearer.MapInboundClaims = false;
        bearer.RequireHttpsMetadata = jwt.Authority is null || !new Uri(jwt.Authority).IsLoopback;
        bearer.TokenValidationParameters.ValidIssuer = jwt.Issuer;
        bearer.TokenValidationParameters.ClockSkew = TimeSpan.FromSeconds(30);
        if (jwt.SigningKey is { } key)
            bearer.TokenValidationParameters.IssuerSigningKey = new SymmetricSecurityKey(Encoding.UTF8.GetBytes(key));
    }

    /// <summary>The 401 for a request that the handler did not authenticate.</summary>
    /// <exception cref="ProblemException">503, while the authority's keys cannot be had.</exception>
    public static async Task<ProblemException> RefusalAsync(HttpContext context)
    {
        var result = await context.AuthenticateAsync(Scheme);
        if (result.Failure is not null)
            await EnsureKeysAsync(context);
        return Problems.Unauthorized(Scheme, Explain(result.Failure));
    }

    /// <summary>With no keys the handler rejects every token, and a 401 would tell a client not to try again.</summary>
    private static async Task EnsureKeysAsync(HttpContext context)
    {
        var bearer = context.RequestServices.GetRequiredService<IOptionsMonitor<JwtBearerOptions>>().Get(Scheme);
        if (bearer.ConfigurationManager is not { } keys)
            return;

        try
        {
            await keys.GetConfigurationAsync(context.RequestAborted);
        }
        catch (InvalidOperationException)
        {
            const string Detail = "The signing keys could not be fetched from Auth:Jwt:Authority. Try again shortly.";
            throw new ProblemException(Problems.Of(503, "authority-unavailable", Detail));
        }
    }

    private static string Explain(Exception? failure) => failure switch
    {
        SecurityTokenExpiredException => "The token has expired. Get a new one.",
        SecurityTokenInvalidAudienceException => "The token is for another audience than Auth:Jwt:Audience.",
        SecurityTokenInvalidIssuerException => "The token is from an issuer that this service does not know (Auth:Jwt:Issuer).",
        SecurityTokenInvalidSignatureException => "The token is not signed with a key that this service knows.",
        _ => "Send a valid token in the Authorization header, as 'Bearer TOKEN'.",
    };
}
