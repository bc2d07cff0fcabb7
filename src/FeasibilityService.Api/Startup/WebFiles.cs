namespace FeasibilityService.Api.Startup;

/// <summary>Serves the planners' page, the samples and the templates from wwwroot. They hold no data, so they need no key.</summary>
internal static class WebFiles
{
    // Trusted types make the browser refuse any text that a script would turn into markup.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

    public static void UseWebFiles(this WebApplication app)
    {
        // The page's links are relative, so a prefix needs its slash. The redirect names no host, which a gateway may have changed.
        app.Use((context, next) =>
        {
            if (context.Request is not { Path.HasValue: false, PathBase.HasValue: true } request)
                return next(context);
            context.Response.Redirect($"{request.PathBase}/{request.QueryString}");
            return Task.CompletedTask;
        });

        app.UseDefaultFiles();
        app.UseStaticFiles(new StaticFileOptions { OnPrepareResponse = file => AddHeaders(file.Context.Response.Headers) });
    }

    private static void AddHeaders(IHeaderDictionary headers)
    {
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";

        // The names carry no version, so each file is revalidated by its ETag. An upgrade then never mixes old and new modules.
        headers.CacheControl = "no-cache";
    }
}
