using System.Security.Cryptography;
using System.Text;
using FeasibilityService.Api.Http;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authorization;
using Microsoft.IdentityModel.Tokens;

namespace FeasibilityService.Api.Hosting;

/// <summary>
/// Lets read access into a route that is not a GET. If the route stores something unless it is a dry run, it calls
/// <see cref="ApiController.RequireWriteAccess"/>.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class AllowReadersAttribute : Attribute;

/// <summary>Decides who may do what. Every route needs write access unless it is a GET or says otherwise.</summary>
internal sealed class AccessMiddleware(RequestDelegate next, AuthSettings auth)
{
    public const string KeyHeader = "X-Api-Key";

    // Digests have one length, so comparing them reveals neither a key's content nor its length.
    private readonly (byte[] Digest, Access Access)[] _keys =
        [.. auth.ApiKeys.Select(key => (Digest(key.Key), key.Access ?? Access.Read))];

    public static bool IsReadOnly(HttpContext context) => context.Features.Get<ReadOnly>() is not null;

    public Task InvokeAsync(HttpContext context) =>
        auth.Mode is AuthMode.ApiKey or AuthMode.Jwt && context.GetEndpoint() is { } endpoint && !Has<IAllowAnonymous>(endpoint)
            ? GuardAsync(context, endpoint)
            : next(context);

    private static bool Has<T>(Endpoint endpoint)
        where T : class => endpoint.Metadata.GetMetadata<T>() is not null;

    private static byte[] Digest(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private async Task GuardAsync(HttpContext context, Endpoint endpoint)
    {
        var access = auth.Mode == AuthMode.ApiKey ? KeyAccess(context) : await TokenAccessAsync(context);
        if (access == Access.Read)
        {
            if (!HttpMethods.IsGet(context.Request.Method) && !Has<AllowReadersAttribute>(endpoint))
                throw Problems.ReadOnly();
            context.Features.Set(new ReadOnly());
        }

        await next(context);
    }

    private Access KeyAccess(HttpContext context)
    {
        var offered = Digest(context.Request.Headers[KeyHeader].ToString());
        Access? found = null;
        foreach (var (digest, access) in _keys)
            found = CryptographicOperations.FixedTimeEquals(digest, offered) ? access : found;
        return found ?? throw Problems.Unauthorized("ApiKey", $"Send a valid API key in the {KeyHeader} header.");
    }

    private async Task<Access> TokenAccessAsync(HttpContext context)
    {
        if ((await context.AuthenticateAsync(JwtBearerDefaults.AuthenticationScheme)).Principal is not { } caller)
            throw Problems.Unauthorized("Bearer", "Send a valid, unexpired token in the Authorization header, as 'Bearer TOKEN'.");

        var granted = caller.Claims
            .Where(claim => claim.Type is "scope" or "scp" or "roles" or "role")
            .SelectMany(claim => claim.Value.Split(' '))
            .ToList();
        return granted.Contains(auth.Jwt.WriteScope) ? Access.Write
            : granted.Contains(auth.Jwt.ReadScope) ? Access.Read
            : throw Problems.Forbidden($"The token has neither the scope '{auth.Jwt.ReadScope}' nor '{auth.Jwt.WriteScope}'.");
    }

    private sealed class ReadOnly;
}

internal static class AccessServices
{
    public static IServiceCollection AddAccess(this IServiceCollection services, AuthSettings auth)
    {
        if (auth.Mode == AuthMode.Jwt)
        {
            services.AddAuthentication(JwtBearerDefaults.AuthenticationScheme).AddJwtBearer(bearer =>
            {
                bearer.Authority = auth.Jwt.Authority;
                bearer.Audience = auth.Jwt.Audience;
                bearer.MapInboundClaims = false;
                bearer.RequireHttpsMetadata = auth.Jwt.Authority is null || !new Uri(auth.Jwt.Authority).IsLoopback;
                bearer.TokenValidationParameters.ValidIssuer = auth.Jwt.Issuer;
                bearer.TokenValidationParameters.ClockSkew = TimeSpan.FromSeconds(30);
                if (auth.Jwt.SigningKey is { } key)
                    bearer.TokenValidationParameters.IssuerSigningKey = new SymmetricSecurityKey(Encoding.UTF8.GetBytes(key));
            });
        }

        return services.AddSingleton(auth);
    }
}
