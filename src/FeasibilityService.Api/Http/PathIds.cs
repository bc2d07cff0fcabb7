using FeasibilityService.Application.Values;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace FeasibilityService.Api.Http;

/// <summary>
/// Gives controllers the ids in a path, decoded exactly once. ASP.NET Core decodes everything but %2F, which makes 'a/b' and
/// 'a%2Fb' look the same; so an id with a percent sign is read again from the target as it was sent.
/// </summary>
internal sealed class PathIds : IValueProviderFactory
{
    public Task CreateValueProviderAsync(ValueProviderFactoryContext context)
    {
        var http = context.ActionContext.HttpContext;

        // Clients and servers shorten /sessions/s/orders/.. to /sessions/s/, which must not delete the session.
        if (HttpMethods.IsDelete(http.Request.Method) && http.Request.Path.Value is [.., '/'])
            throw http.GetFaults().Fatal("path", "The path ends in a slash. Remove it; or, for the order id '..', use a remove change.");

        context.ValueProviders.Add(new Provider(http));
        return Task.CompletedTask;
    }

    private sealed class Provider(HttpContext context) : BindingSourceValueProvider(BindingSource.Path)
    {
        public override bool ContainsPrefix(string prefix) => context.Request.RouteValues.ContainsKey(prefix);

        public override ValueProviderResult GetValue(string key)
        {
            if (context.Request.RouteValues[key] is not string value)
                return ValueProviderResult.None;

            var id = Ids.Normalise(value.Contains('%', StringComparison.Ordinal) ? AsSent(key) : value);
            return id.Length > 0 && Ids.IsPrintable(id)
                ? new ValueProviderResult(id)
                : throw context.GetFaults().Fatal(key, $"The {key} in the path is blank or has a control character.");
        }

        private string AsSent(string key)
        {
            // Counted from the end, because the target may start with a prefix.
            var pattern = ((RouteEndpoint)context.GetEndpoint()!).RoutePattern;
            var fromEnd = pattern.PathSegments.Reverse().TakeWhile(segment => segment.Parts[0] != pattern.GetParameter(key)).Count();
            var target = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
            return Uri.UnescapeDataString(target.Split('?')[0].TrimEnd('/').Split('/')[^(fromEnd + 1)]);
        }
    }
}
