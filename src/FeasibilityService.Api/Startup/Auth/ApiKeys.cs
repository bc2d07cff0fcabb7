using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using FeasibilityService.Api.Http;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace FeasibilityService.Api.Startup.Auth;

/// <summary>The configured API keys, and the authentication scheme that checks them.</summary>
internal sealed class ApiKeys(AuthSettings auth)
{
    public const string Scheme = "ApiKey";
    public const string Header = "X-Api-Key";

    // Digests have one length, so comparing them reveals neither a key's content nor its length.
    private readonly (byte[] Digest, Access Access)[] _keys =
        [.. auth.ApiKeys.Select(key => (Digest(key.Key), key.Access ?? Access.Read))];

    /// <summary>AddAuthentication would also bring data protection, which wants a writable directory and is of no use here.</summary>
    public static void AddTo(IServiceCollection services) => services
        .AddSingleton<ApiKeys>()
        .AddWebEncoders()
        .AddAuthenticationCore(authentication => authentication.AddScheme<Handler>(Scheme, displayName: null));

    public static ProblemException Refusal() =>
        Problems.Unauthorized(Scheme, $"Send a valid API key in the {Header} header, or as a bearer token.");

    private static byte[] Digest(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    /// <summary>The key's own header comes first, because a gateway may pass on a token that was meant for itself.</summary>
    private static string KeyOf(HttpRequest request)
    {
        const string Bearer = "Bearer ";
        if (request.Headers.TryGetValue(Header, out var key))
            return key.ToString();

        var authorization = request.Headers.Authorization.ToString();
        return authorization.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase) ? authorization[Bearer.Length..].Trim() : string.Empty;
    }

    private Access? AccessOf(string key)
    {
        var offered = Digest(key);
        Access? found = null;
        foreach (var (digest, access) in _keys)
            found = CryptographicOperations.FixedTimeEquals(digest, offered) ? access : found;
        return found;
    }

    private sealed class Handler(
        ApiKeys keys, Scopes scopes, IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder)
        : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
    {
        protected override Task<AuthenticateResult> HandleAuthenticateAsync()
        {
            if (keys.AccessOf(KeyOf(Request)) is not { } access)
                return Task.FromResult(AuthenticateResult.NoResult());

            var caller = new ClaimsPrincipal(new ClaimsIdentity([scopes.ClaimOf(access)], Scheme.Name));
            return Task.FromResult(AuthenticateResult.Success(new AuthenticationTicket(caller, Scheme.Name)));
        }
    }
}
