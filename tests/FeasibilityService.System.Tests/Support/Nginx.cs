using System.Diagnostics;

namespace FeasibilityService.SystemTests.Support;

/// <summary>Real nginx on loopback, with the template from deploy/ filled in as the nginx image does it.</summary>
internal sealed class Nginx : IDisposable
{
    public const string Prefix = "/capacity";

    private const string DockerResolver = "resolver 127.0.0.11";

    private readonly TemporaryDirectory _home = new();
    private readonly Process _process;

    /// <summary>The replicas are given as host:port.</summary>
    public Nginx(string first, string second)
    {
        Assert.Contains(DockerResolver, Template);
        var listen = $"127.0.0.1:{Ports.Reserve()}";
        var gateway = Template
            .Replace("${GATEWAY_LISTEN}", listen)
            .Replace("${GATEWAY_PREFIX}", Prefix)
            .Replace("${REPLICA_1}", first)
            .Replace("${REPLICA_2}", second)
            .Replace(DockerResolver, $"resolver {Names.Address}");

        // One process, which keeps all its files in its own directory.
        string[] spools = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        File.WriteAllText(Path.Combine(_home.Path, "nginx.conf"), $$"""
            daemon off;
            master_process off;
            pid nginx.pid;
            events { worker_connections 1000; }
            http {
                access_log off;
                {{string.Concat(spools.Select(spool => $"{spool}_temp_path {spool}; "))}}
                {{gateway}}
            }
            """);
        _process = Process.Start(Programs.Find("nginx"), ["-p", _home.Path, "-c", "nginx.conf", "-e", "error.log"]);
        Client = new Client(new Uri($"http://{listen}{Prefix}"));
    }

    public static string Template => File.ReadAllText(Repository.PathOf("deploy/nginx.conf.template"));

    public Client Client { get; }

    public NameServer Names { get; } = new();

    public bool IsListening()
    {
        if (_process.HasExited)
            Assert.Fail(File.ReadAllText(Path.Combine(_home.Path, "error.log")));

        // Written once the sockets are open.
        return File.Exists(Path.Combine(_home.Path, "nginx.pid"));
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        Client.Dispose();
        Names.Dispose();
        _home.Dispose();
    }
}
