using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace FeasibilityService.SystemTests.Support;

/// <summary>Stands in for Docker's name server on loopback: it answers for names of one label, with a long time to live.</summary>
internal sealed class NameServer : IDisposable
{
    private const int HeaderLength = 12;

    private readonly UdpClient _socket = new(new IPEndPoint(IPAddress.Loopback, 0));

    public NameServer() => _ = Task.Run(ServeAsync);

    public EndPoint Address => _socket.Client.LocalEndPoint;

    public ConcurrentDictionary<string, IPAddress> Hosts { get; } = [];

    public void Dispose() => _socket.Dispose();

    private async Task ServeAsync()
    {
        while (true)
        {
            var query = await _socket.ReceiveAsync();
            await _socket.SendAsync(AnswerTo(query.Buffer), query.RemoteEndPoint);
        }
    }

    /// <summary>The id, flags and counts, the question again, and an A record that lasts 600 seconds if the name is known.</summary>
    private byte[] AnswerTo(byte[] query)
    {
        var name = Encoding.ASCII.GetString(query, HeaderLength + 1, query[HeaderLength]);
        var question = query[HeaderLength..];
        if (!Hosts.TryGetValue(name, out var address))
            return [query[0], query[1], 0x81, 0x83, 0, 1, 0, 0, 0, 0, 0, 0, .. question];

        byte[] record = [0xC0, HeaderLength, 0, 1, 0, 1, 0, 0, 2, 88, 0, 4, .. address.GetAddressBytes()];
        return [query[0], query[1], 0x81, 0x80, 0, 1, 0, 1, 0, 0, 0, 0, .. question, .. record];
    }
}
