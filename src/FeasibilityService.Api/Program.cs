using System.Globalization;
using System.Net.Sockets;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Startup;
using FeasibilityService.Api.Startup.Auth;
using FeasibilityService.Api.Startup.OpenApi;
using FeasibilityService.Storage.Databases;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

try
{
    var builder = WebApplication.CreateBuilder(new WebApplicationOptions { Args = args, ContentRootPath = AppContext.BaseDirectory });
    var settings = Settings.Read(builder.Configuration);
    builder.AddListening(settings);
    builder.AddTelemetry();
    builder.Services.AddAccess(settings.Auth).AddFeatures(settings).AddHttpApi().AddOpenApiDocument(Features.All, settings.Auth);

    await using var app = builder.Build();
    await app.Services.GetRequiredService<Database>().OpenAsync(app.Lifetime.ApplicationStopping);

    app.UseMiddleware<ProblemMiddleware>();
    app.UseGateway(settings);
    app.UseWebFiles();
    app.UseOpenApiDocument();
    app.UseRouting();
    app.UseAccess(settings.Auth);
    app.MapControllers();
    app.MapMetrics();
    await app.RunAsync();
    return 0;
}
catch (Exception refusal) when (refusal is SettingsException or StorageException or IOException or SocketException)
{
    // The operator's to mend, so the message stands alone, without a stack trace.
    await Console.Error.WriteLineAsync($"FeasibilityService cannot start. {refusal.Message}");
    return 1;
}
