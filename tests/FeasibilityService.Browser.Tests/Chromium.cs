namespace FeasibilityService.Browser.Tests;

/// <summary>One browser for all tests, and one service for those that need no settings of their own.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright? _playwright;

    public IBrowser Browser { get; private set; }

    public ServiceProcess Service { get; private set; }

    public async Task InitializeAsync()
    {
        if (Programs.SkipReason(["chromium"]) is not null)
            return;

        // Generous, because it only bounds how long a failure takes.
        Assertions.SetDefaultExpectTimeout(30_000);
        var program = Programs.Find("chromium") ?? throw new FileNotFoundException("chromium is not on the PATH.");
        _playwright = await Playwright.CreateAsync();
        Browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = program });
        Service = await ServiceProcess.RunAsync();
    }

    public async Task DisposeAsync()
    {
        Service?.Dispose();
        if (Browser is not null)
            await Browser.DisposeAsync();
        _playwright?.Dispose();
    }
}

[CollectionDefinition(nameof(Chromium))]
public sealed class SharedChromium : ICollectionFixture<Chromium>;
