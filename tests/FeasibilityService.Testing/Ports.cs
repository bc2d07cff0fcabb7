using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace FeasibilityService.Testing;

/// <summary>Loopback ports that stay free while their server is stopped and started again.</summary>
public static class Ports
{
    // Holding the UDP port of the same number tells other test processes that the TCP port is spoken for.
    private static readonly ConcurrentBag<UdpClient> Claims = [];

    public static int Reserve()
    {
        for (var attempt = 1; ; attempt++)
        {
            // Below the range from which the system gives ports to outgoing connections.
            var address = new IPEndPoint(IPAddress.Loopback, Random.Shared.Next(20_000, 32_000));
            try
            {
                Claims.Add(new UdpClient(address));
                using var probe = new TcpListener(address);
                probe.Start();
                return address.Port;
            }
            catch (SocketException) when (attempt < 100)
            {
                // Taken.
            }
        }
    }
}
