using System.Net;
using FeasibilityService.Api.Http;
using Microsoft.AspNetCore.HttpOverrides;

namespace FeasibilityService.Api.Startup;

/// <summary>Where the service listens, which pages may call it, and whom it believes about the address that the client used.</summary>
internal static class Listening
{
    public static void AddListening(this WebApplicationBuilder builder, Settings settings)
    {
        var configuration = builder.Configuration;
        string[] addressKeys = [WebHostDefaults.ServerUrlsKey, WebHostDefaults.HttpPortsKey, WebHostDefaults.HttpsPortsKey];
        if (addressKeys.All(key => string.IsNullOrEmpty(configuration[key])) && !configuration.GetSection("Kestrel:Endpoints").Exists())
            builder.WebHost.UseUrls("http://localhost:5080");

        builder.Services.AddCors();
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = settings.Limits.BodyBytes;

            // Runs for every endpoint before it is bound, however it was configured.
            kestrel.ConfigureEndpointDefaults(endpoint =>
            {
                if (settings.Auth.Mode is null && endpoint.IPEndPoint is { } address && !IPAddress.IsLoopback(address.Address))
                {
                    throw new SettingsException(
                        $"It would listen on {address}, beyond loopback, with no access control. "
                        + "Set Auth:Mode (Auth__Mode in the environment) to ApiKey, with Auth:ApiKeys:0:Key and Auth:ApiKeys:0:Access; "
                        + "to Jwt; or to None if a gateway authenticates.");
                }
            });
        });
    }

    public static void UseGateway(this WebApplication app, Settings settings)
    {
        // Before the forwarded headers, which a page on this machine could forge.
        if (settings.Auth.Mode is null)
            app.Use((context, next) => IsFromKnownOrigin(context.Request, settings.Cors) ? next(context) : throw Problems.ForeignOrigin());

        var forwarded = new ForwardedHeadersOptions { ForwardedHeaders = ForwardedHeaders.All };
        foreach (var network in settings.Gateway.KnownNetworks)
            forwarded.KnownIPNetworks.Add(System.Net.IPNetwork.Parse(network));
        app.UseForwardedHeaders(forwarded);

        if (settings.Gateway.PathBase is { Length: > 1 } pathBase)
            app.UsePathBase(pathBase);

        // Keys and tokens travel in headers, so a browser need not be allowed to send its cookies.
        if (settings.Cors.Origins.Count > 0)
        {
            app.UseCors(cors => cors
                .WithOrigins([.. settings.Cors.Origins])
                .AllowAnyMethod()
                .AllowAnyHeader()
                .WithExposedHeaders("ETag", "Location", "Retry-After", "Content-Disposition", "WWW-Authenticate")
                .SetPreflightMaxAge(TimeSpan.FromMinutes(10)));
        }
    }

    /// <summary>
    /// With no access control, the browser of someone at this machine must not be a way in: not from another site, and not
    /// through a foreign name that resolves to loopback.
    /// </summary>
    private static bool IsFromKnownOrigin(HttpRequest request, CorsSettings cors)
    {
        if (!IsLoopback(request.Host.Host))
            return false;
        if (request.Headers.Origin is [var origin, ..])
            return cors.Origins.Append($"{request.Scheme}://{request.Host}").Contains(origin, StringComparer.OrdinalIgnoreCase);

        // Following a link here is harmless; loading a route as an image or a script is not.
        return request.Headers["Sec-Fetch-Site"] is not ["cross-site" or "same-site"]
            || (HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document");
    }

    private static bool IsLoopback(string host) => IPAddress.TryParse(host, out var address)
        ? IPAddress.IsLoopback(address)
        : host.Equals("localhost", StringComparison.OrdinalIgnoreCase);
}
