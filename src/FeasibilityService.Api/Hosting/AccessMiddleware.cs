using System.Security.Cryptography;
using System.Text;
using FeasibilityService.Api.Http;
using Microsoft.AspNetCore.Authorization;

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
        var access = auth.Mode == AuthMode.ApiKey ? KeyAccess(context) : await BearerTokens.AccessAsync(context, auth.Jwt);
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

    private sealed class ReadOnly;
}

internal static class AccessServices
{
    public static IServiceCollection AddAccess(this IServiceCollection services, AuthSettings auth)
    {
        if (auth.Mode == AuthMode.Jwt)
            services.AddAuthentication(BearerTokens.Scheme).AddJwtBearer(bearer => BearerTokens.Configure(bearer, auth.Jwt));
        return services.AddSingleton(auth);
    }
}
