using System.Buffers.Text;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace FeasibilityService.Benchmarks.Service;

internal sealed record Throughput(double PerSecond, double P50, double P99, int Count)
{
    public override string ToString() => $"{PerSecond:N0}/s, p50 {Report.Time(P50)}, p99 {Report.Time(P99)}";
}

/// <summary>
/// Keeps 32 loopback connections busy for a fixed time, each sending its own requests in a circle. It works on bare sockets,
/// from one thread, because it shares the processor with the service and HttpClient would take half of it.
/// </summary>
internal static class LoadGenerator
{
    public const int Connections = 32;

    public static byte[] Request(string call, string body = "") =>
        Encoding.UTF8.GetBytes(
            $"{call} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: {body.Length}\r\n\r\n{body}");

    /// <summary>Every answer has to be a 200 that contains <paramref name="expected"/>. Each connection ends on a whole circle.</summary>
    public static Throughput Run(Func<int, (Uri Address, byte[][] Requests)> planOf, string expected, double seconds)
    {
        var connections = Enumerable.Range(0, Connections)
            .Select(i => new Connection(planOf(i)))
            .ToDictionary(connection => connection.Socket);
        var (latencies, buffer, wanted) = (new List<double>(), new byte[16_384], Encoding.UTF8.GetBytes(expected));
        var clock = Stopwatch.StartNew();
        foreach (var connection in connections.Values)
            connection.Send();

        for (var ready = new List<Socket>(); connections.Count > 0; ready.Clear())
        {
            ready.AddRange(connections.Keys);
            Socket.Select(ready, null, null, TimeSpan.FromSeconds(30));
            Report.Require(ready.Count > 0, "the service stopped answering");
            foreach (var socket in ready)
            {
                var answer = ReadAnswer(socket, buffer);
                if (!answer.StartsWith("HTTP/1.1 200"u8) || answer.IndexOf(wanted) < 0)
                    Report.Require(false, $"the service answered {Encoding.UTF8.GetString(answer)}");

                var connection = connections[socket];
                latencies.Add(Stopwatch.GetElapsedTime(connection.SentAt).TotalSeconds);
                if (clock.Elapsed.TotalSeconds < seconds || !connection.EndsCircle)
                    connection.Send();
                else if (connections.Remove(socket))
                    socket.Dispose();
            }
        }

        return new Throughput(
            latencies.Count / clock.Elapsed.TotalSeconds, Report.Median(latencies), Report.Percentile(latencies, 0.99), latencies.Count);
    }

    private static ReadOnlySpan<byte> ReadAnswer(Socket socket, byte[] buffer)
    {
        for (var length = 0; ;)
        {
            var received = socket.Receive(buffer.AsSpan(length));
            Report.Require(received > 0, "the service closed a connection");
            var answer = buffer.AsSpan(0, length += received);
            if (answer.IndexOf("\r\n\r\n"u8) is var end and >= 0
                && Utf8Parser.TryParse(answer[(answer.IndexOf("Content-Length: "u8) + 16)..], out int bodyLength, out _)
                && length >= end + 4 + bodyLength)
            {
                return answer;
            }
        }
    }

    private sealed class Connection
    {
        private readonly byte[][] _requests;
        private int _sent;

        public Connection((Uri Address, byte[][] Requests) plan)
        {
            _requests = plan.Requests;
            Socket.Connect(IPAddress.Loopback, plan.Address.Port);
        }

        public Socket Socket { get; } = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };

        public long SentAt { get; private set; }

        public bool EndsCircle => _sent % _requests.Length == 0;

        public void Send()
        {
            SentAt = Stopwatch.GetTimestamp();
            Socket.Send(_requests[_sent++ % _requests.Length]);
        }
    }
}
