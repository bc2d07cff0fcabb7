using System.Diagnostics;

namespace FeasibilityService.SystemTests.Support;

/// <summary>Sends as the operations page tells clients to: again with the same key after 503, 429 or a broken connection.</summary>
internal sealed class Retrier(TimeSpan patience)
{
    private int _retries;

    public int Retries => Volatile.Read(ref _retries);

    public async Task<Answer> SendAsync(Client client, string call, object? body, string key)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < patience; await Task.Delay(Random.Shared.Next(100, 500)))
        {
            try
            {
                if (await client.SendAsync(call, body, Shop.Key(key)) is { Status: not (503 or 429) } answer)
                    return answer;
            }
            catch (HttpRequestException)
            {
                // The request may or may not have arrived.
            }

            Interlocked.Increment(ref _retries);
        }

        throw new TimeoutException($"{call} with the key {key} was never answered.");
    }
}
