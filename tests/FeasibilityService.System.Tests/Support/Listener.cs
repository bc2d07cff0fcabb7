using System.Collections.Concurrent;
using System.Net;
using System.Text;

namespace FeasibilityService.SystemTests.Support;

/// <summary>An HTTP server on loopback for the service to call. It records what it gets, and serves fixed JSON.</summary>
internal sealed class Listener : IDisposable
{
    private readonly HttpListener _listener = new();
    private readonly ConcurrentQueue<(string Path, string Text)> _received = [];

    public Listener()
    {
        _listener.Prefixes.Add(Address + "/");
        _listener.Start();
        _ = Task.Run(ServeAsync);
    }

    public string Address { get; } = $"http://127.0.0.1:{Ports.Reserve()}";

    /// <summary>Answers by path. Any other gets an empty 200.</summary>
    public ConcurrentDictionary<string, string> Documents { get; } = [];

    /// <summary>Looks in the headers and the body. Text in a protobuf message is plain UTF-8, so it needs no decoding.</summary>
    public bool HasReceived(string path, params string[] texts) =>
        _received.Any(request => request.Path == path && texts.All(text => request.Text.Contains(text, StringComparison.Ordinal)));

    public void Dispose() => _listener.Close();

    private async Task ServeAsync()
    {
        while (_listener.IsListening)
        {
            var context = await _listener.GetContextAsync();
            using var body = new StreamReader(context.Request.InputStream, Encoding.Latin1);
            var path = context.Request.Url.AbsolutePath;
            _received.Enqueue((path, context.Request.Headers + await body.ReadToEndAsync()));
            context.Response.Close(Encoding.UTF8.GetBytes(Documents.GetValueOrDefault(path, "")), willBlock: true);
        }
    }
}
