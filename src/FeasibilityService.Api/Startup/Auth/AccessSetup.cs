using FeasibilityService.Api.Http;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;

namespace FeasibilityService.Api.Startup.Auth;

/// <summary>Who may do what, as ASP.NET Core's policies over the caller's scopes. A route that says nothing is closed.</summary>
internal static class AccessSetup
{
    public static IServiceCollection AddAccess(this IServiceCollection services, AuthSettings auth)
    {
        services.AddSingleton(auth);
        if (!auth.IsGuarded)
            return services.Configure<RouteOptions>(routes => routes.SuppressCheckForUnhandledSecurityMetadata = true);

        if (auth.Mode == AuthMode.Jwt)
            services.AddAuthentication(BearerTokens.Scheme).AddJwtBearer(bearer => BearerTokens.Configure(bearer, auth.Jwt));
        else
            ApiKeys.AddTo(services);

        var scopes = new Scopes(auth.Mode == AuthMode.Jwt ? auth.Jwt : new JwtSettings());
        services.AddAuthorizationBuilder()
            .AddPolicy(Policies.Read, policy => policy.RequireAssertion(caller => scopes.MayRead(caller.User)))
            .AddPolicy(Policies.Write, policy => policy.RequireAssertion(caller => scopes.MayWrite(caller.User)))
            .AddFallbackPolicy("by method", policy => policy.RequireAssertion(caller => MayByMethod(caller, scopes)));
        return services
            .AddSingleton(scopes)
            .AddSingleton<IAuthorizationMiddlewareResultHandler, Refusals>()
            .Configure<MvcOptions>(mvc => mvc.Filters.Add(new WritesUnlessDryRun()));
    }

    public static void UseAccess(this WebApplication app, AuthSettings auth)
    {
        if (auth.IsGuarded)
            app.UseAuthentication().UseAuthorization();
    }

    /// <summary>A path without a route has nothing to guard, and gets its 404.</summary>
    private static bool MayByMethod(AuthorizationHandlerContext caller, Scopes scopes)
    {
        var http = (HttpContext)caller.Resource!;
        var onlyReads = HttpMethods.IsGet(http.Request.Method) || HttpMethods.IsHead(http.Request.Method);
        return http.GetEndpoint() is null || (onlyReads ? scopes.MayRead(caller.User) : scopes.MayWrite(caller.User));
    }

    /// <summary>The second half of <see cref="ReadersMayDryRunAttribute"/>.</summary>
    private sealed class WritesUnlessDryRun : IAsyncActionFilter
    {
        public async Task OnActionExecutionAsync(ActionExecutingContext context, ActionExecutionDelegate next)
        {
            var mayStore = context.HttpContext.GetEndpoint()!.Metadata.GetMetadata<ReadersMayDryRunAttribute>() is not null;
            if (mayStore && !IDryRunOption.IsSetIn(context) && !await context.HttpContext.MayWriteAsync())
                throw Problems.ReadOnly();
            await next();
        }
    }

    /// <summary>Says why, where the framework would send a bare 401 or 403.</summary>
    private sealed class Refusals(AuthSettings auth, Scopes scopes) : IAuthorizationMiddlewareResultHandler
    {
        public Task HandleAsync(RequestDelegate next, HttpContext context, AuthorizationPolicy policy, PolicyAuthorizationResult result) =>
            result.Succeeded ? next(context) : RefuseAsync(context);

        private async Task RefuseAsync(HttpContext context)
        {
            if (context.User.Identity?.IsAuthenticated != true)
                throw auth.Mode == AuthMode.Jwt ? await BearerTokens.RefusalAsync(context) : ApiKeys.Refusal();

            throw scopes.MayRead(context.User)
                ? Problems.ReadOnly()
                : Problems.Forbidden($"The token has neither the scope '{auth.Jwt.ReadScope}' nor '{auth.Jwt.WriteScope}'.");
        }
    }
}
