using System.Collections.Concurrent;

namespace FeasibilityService.Browser.Tests;

/// <summary>A fresh browser profile. Every test also fails on a console error, and on a request outside the service's address.</summary>
[Collection(nameof(Chromium))]
public abstract class BrowserTest(Chromium chromium) : IAsyncLifetime
{
    protected const string Prefix = "/planning";
    protected const string WriteKey = "a-key-that-may-write-0123456789ab";
    protected const string ReadKey = "a-key-that-only-reads-0123456789a";

    private readonly ConcurrentQueue<string> _faults = [];
    private readonly ConcurrentBag<int> _expectedStatuses = [];
    private ServiceProcess? _ownService;
    private string _prefix = string.Empty;

    protected IPage Page { get; private set; }

    protected Client Api => Service.Client;

    /// <summary>The page's address, without the last slash.</summary>
    protected string Root => Service.Address.GetLeftPart(UriPartial.Authority) + _prefix;

    protected virtual bool IsTablet => false;

    private ServiceProcess Service => _ownService ?? chromium.Service;

    public virtual async Task InitializeAsync()
    {
        // West of Greenwich, where a date that is read as local time falls on the day before.
        var context = await chromium.Browser.NewContextAsync(new()
        {
            TimezoneId = "America/Los_Angeles",
            ViewportSize = IsTablet ? new() { Width = 820, Height = 1100 } : new() { Width = 1440, Height = 900 },
            HasTouch = IsTablet,
        });
        context.Request += (_, request) =>
        {
            if (request.Url.StartsWith("http", StringComparison.Ordinal) && !request.Url.StartsWith(Root, StringComparison.Ordinal))
                _faults.Enqueue($"A request to {request.Url}");
        };

        Page = await context.NewPageAsync();
        Page.PageError += (_, error) => _faults.Enqueue(error);
        Page.Console += (_, message) =>
        {
            if (message.Type == "error" && !_expectedStatuses.Any(status => message.Text.Contains($"a status of {status}")))
                _faults.Enqueue($"{message.Text} at {message.Location}");
        };
    }

    public async Task DisposeAsync()
    {
        await Page.Context.CloseAsync();
        _ownService?.Dispose();
        Assert.True(_faults.IsEmpty, string.Join('\n', _faults));
    }

    /// <summary>Chromium logs every 4xx as an error, so a test names the ones that it provokes.</summary>
    protected void Provokes(params int[] statuses) => Array.ForEach(statuses, _expectedStatuses.Add);

    protected async Task UseOwnServiceAsync(params string[] settings) => _ownService = await ServiceProcess.RunAsync(settings);

    protected async Task UseKeysAndPrefixAsync()
    {
        _prefix = Prefix;
        await UseOwnServiceAsync(
            $"Gateway:PathBase={Prefix}",
            "Auth:Mode=ApiKey",
            $"Auth:ApiKeys:0:Key={WriteKey}",
            "Auth:ApiKeys:0:Access=write",
            $"Auth:ApiKeys:1:Key={ReadKey}",
            "Auth:ApiKeys:1:Access=read");
        Api.Http.DefaultRequestHeaders.Add("X-Api-Key", WriteKey);
    }

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });
}
