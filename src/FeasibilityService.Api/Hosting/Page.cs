namespace FeasibilityService.Api.Hosting;

/// <summary>Serves the planners' page, the samples and the templates from wwwroot. They hold no data, so they need no key.</summary>
internal static class Page
{
    public static void UsePage(this WebApplication app)
    {
        app.UseDefaultFiles();
        app.UseStaticFiles();
    }
}
