using System.Collections.Concurrent;
using System.Diagnostics;

namespace FeasibilityService.Testing;

/// <summary>The real service in a process of its own, on loopback. It can be killed and started again on the same port and data.</summary>
public sealed class ServiceProcess : IDisposable
{
    private readonly TemporaryDirectory _data = new();
    private readonly ConcurrentQueue<string> _log = [];
    private Process? _process;

    /// <summary>Settings are written as on the command line, without the dashes: "Auth:Mode=None".</summary>
    public ServiceProcess(params string[] settings)
    {
        Settings = [$"urls={Address}", $"Storage:Directory={_data.Path}", .. settings];
        Client = new Client(Address);
    }

    public Uri Address { get; } = new($"http://127.0.0.1:{Ports.Reserve()}");

    public Client Client { get; }

    public string DataDirectory => _data.Path;

    /// <summary>Later ones win.</summary>
    public List<string> Settings { get; }

    public Dictionary<string, string> Environment { get; } = [];

    /// <summary>The program and its first arguments.</summary>
    public string[] Command { get; set; } = ["dotnet", Repository.ServiceDll];

    /// <summary>The account to run as when the tests run as root.</summary>
    public string? User { get; set; }

    public string? WorkingDirectory { get; set; }

    public Process Process => _process;

    /// <summary>Everything that it has printed.</summary>
    public string Log => string.Join('\n', _log);

    public static Task<ServiceProcess> RunAsync(params string[] settings) => new ServiceProcess(settings).StartAsync();

    /// <summary>Starts it, and waits until it answers.</summary>
    public async Task<ServiceProcess> StartAsync()
    {
        Launch();
        for (var clock = Stopwatch.StartNew(); !_process.HasExited && clock.Elapsed < TimeSpan.FromSeconds(90); await Task.Delay(25))
        {
            try
            {
                await Client.SendAsync("GET /health/live");
                return this;
            }
            catch (HttpRequestException)
            {
                // Not listening yet.
            }
        }

        Kill();
        throw new InvalidOperationException($"The service did not start:\n{Log}");
    }

    /// <summary>For a start that should be refused. Returns the exit code.</summary>
    public async Task<int> RunToExitAsync()
    {
        Launch();
        return await ExitCodeAsync();
    }

    /// <summary>Waits for it to end. <see cref="Log"/> is then complete.</summary>
    public async Task<int> ExitCodeAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromSeconds(90));
        return _process.ExitCode;
    }

    /// <summary>Sends a signal, named as "TERM" or "STOP". Needs bash.</summary>
    public Task SignalAsync(string name) => new Shell().RunAsync("bash", "-c", $"kill -{name} {_process.Id}");

    /// <summary>As kill -9.</summary>
    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process?.Dispose();
        Client.Dispose();
        _data.Dispose();
    }

    private void Launch()
    {
        var start = new ProcessStartInfo(Command[0], [.. Command[1..], .. Settings.Select(setting => $"--{setting}")])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            UserName = System.Environment.IsPrivilegedProcess ? User : null,
            WorkingDirectory = WorkingDirectory,
        };
        foreach (var (name, value) in Environment)
            start.Environment[name] = value;

        _process?.Dispose();
        _process = Process.Start(start);
        _process.OutputDataReceived += (_, line) => _log.Enqueue(line.Data);
        _process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }
}
