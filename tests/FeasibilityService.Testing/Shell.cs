using System.Diagnostics;

namespace FeasibilityService.Testing;

/// <summary>Runs another program to its end.</summary>
public sealed record Shell
{
    /// <summary>The account to run as when the tests run as root. Otherwise it is the tests' own.</summary>
    public string? User { get; init; }

    public string Directory { get; init; } = Path.GetTempPath();

    /// <summary>Added to the tests' environment. A null value removes the variable.</summary>
    public Dictionary<string, string?> Variables { get; init; } = [];

    /// <summary>Asserts that it succeeds, and returns what it printed.</summary>
    public async Task<string> RunAsync(string program, params string[] arguments)
    {
        var (exitCode, output) = await TryAsync(program, arguments);
        Assert.True(exitCode == 0, $"{program} {string.Join(' ', arguments)} ended with {exitCode}:\n{output}");
        return output;
    }

    public async Task<(int ExitCode, string Output)> TryAsync(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(Programs.Find(program) ?? program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Directory,
            UserName = Environment.IsPrivilegedProcess ? User : null,
        };
        foreach (var (name, value) in Variables)
            start.Environment[name] = value;

        using var process = Process.Start(start);
        try
        {
            var output = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await Task.WhenAll(output, process.WaitForExitAsync()).WaitAsync(TimeSpan.FromMinutes(15));
            return (process.ExitCode, string.Concat(await output));
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
