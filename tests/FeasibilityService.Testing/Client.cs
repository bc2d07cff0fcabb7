using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace FeasibilityService.Testing;

/// <summary>Speaks to the service as any client would: JSON over HTTP, with none of the service's own types.</summary>
public sealed class Client(Uri address) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = Patience })
    {
        BaseAddress = new Uri(address.AbsoluteUri.TrimEnd('/') + "/"),
        Timeout = Patience,
    };

    /// <summary>
    /// <paramref name="call"/> is "POST /path". A body is sent as it is if it is HttpContent; as JSON text if it is a string, in which
    /// ' stands for "; and is serialised otherwise.
    /// </summary>
    public Task<Answer> SendAsync(string call, object? body = null, params (string Name, string Value)[] headers) =>
        SendAsync(call, body, headers, CancellationToken.None);

    public async Task<Answer> SendAsync(string call, object? body, (string Name, string Value)[] headers, CancellationToken cancellation)
    {
        var (method, path) = (call.Split(' ', 2)[0], call.Split(' ', 2)[1]);
        using var request = new HttpRequestMessage(new HttpMethod(method), new Uri(Http.BaseAddress + path.TrimStart('/')));
        request.Content = body switch
        {
            null => null,
            HttpContent content => content,
            string json => new StringContent(json.Replace('\'', '"'), Encoding.UTF8, "application/json"),
            _ => new StringContent(JsonSerializer.Serialize(body), Encoding.UTF8, "application/json"),
        };
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);

        using var response = await Http.SendAsync(request, cancellation);
        var all = response.Headers.Concat(response.Content.Headers)
            .ToDictionary(h => h.Key, h => string.Join(", ", h.Value), StringComparer.OrdinalIgnoreCase);
        return new Answer(call, (int)response.StatusCode, await response.Content.ReadAsByteArrayAsync(cancellation), all);
    }

    /// <summary>Sends, and asserts the status and, as <see cref="Answer.Has(string)"/> does, part of the body.</summary>
    public async Task<Answer> ExpectAsync(
        int status, string call, object? body = null, string? has = null, params (string Name, string Value)[] headers) =>
        (await SendAsync(call, body, headers)).Is(status).Has(has ?? "{}");

    public Task<Answer> AllocateAsync(object request) => RunJobAsync("allocations", request);

    public Task<Answer> AwaitAllocationAsync(string id) => AwaitJobAsync($"/allocations/{id}");

    /// <summary>Queues a job and waits for its end.</summary>
    public async Task<Answer> RunJobAsync(string collection, object request) =>
        await AwaitJobAsync($"/{collection}/{(await ExpectAsync(202, $"POST /{collection}", request))["id"]}");

    public async Task<Answer> AwaitJobAsync(string path, bool summary = false)
    {
        for (var poll = 0; poll < 20; poll++)
        {
            var answer = await ExpectAsync(200, $"GET {path}?wait=30{(summary ? "&summary=true" : "")}");
            if ((string)answer["status"] is not ("queued" or "running"))
                return answer;
        }

        throw new TimeoutException($"The job at {path} did not end.");
    }

    /// <summary>The lines of what a GET gives as CSV.</summary>
    public async Task<string[]> CsvAsync(string path) =>
        (await SendAsync($"GET {path}", null, ("Accept", "text/csv"))).Is(200).Text.Trim('\uFEFF', '\r', '\n').Split("\r\n");

    public void Dispose() => Http.Dispose();
}

public sealed record Answer(string Call, int Status, byte[] Bytes, IReadOnlyDictionary<string, string> Headers)
{
    private JsonNode? _json;

    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonNode Json => _json ??= JsonNode.Parse(Bytes);

    public JsonNode? this[string member] => Json[member];

    public Answer Is(int status)
    {
        if (Status != status)
            Assert.Fail($"{Call}: expected {status}, got {this}");
        return this;
    }

    /// <summary>Asserts the members that <paramref name="json"/> names. Lists match item by item; null matches an absent member.</summary>
    public Answer Has(string json) => json == "{}" ? this : Has(JsonNode.Parse(json.Replace('\'', '"')));

    public Answer Has(JsonNode expected)
    {
        if (Difference(expected, Json, "$") is { } difference)
            Assert.Fail($"{Call}: {difference} in {this}");
        return this;
    }

    public override string ToString() => $"{Status} {Text[..Math.Min(Text.Length, 2000)]}";

    private static string? Difference(JsonNode? expected, JsonNode? actual, string path) => (expected, actual) switch
    {
        (JsonObject members, JsonObject found) =>
            members.Select(m => Difference(m.Value, found[m.Key], $"{path}.{m.Key}")).FirstOrDefault(d => d is not null),
        (JsonArray items, JsonArray found) when items.Count == found.Count =>
            items.Select((item, i) => Difference(item, found[i], $"{path}[{i}]")).FirstOrDefault(d => d is not null),
        _ => JsonNode.DeepEquals(expected, actual) ? null : $"{path} should be {expected?.ToJsonString() ?? "absent"}",
    };
}
