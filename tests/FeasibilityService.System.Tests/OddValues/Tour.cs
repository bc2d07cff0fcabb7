using System.Text.Json.Nodes;

namespace FeasibilityService.SystemTests.OddValues;

/// <summary>
/// The examples of the OpenAPI document, in the order of its page. Each works once those before it have been sent, and the last ones
/// delete what the others have made. So any step can be tried in the state that it needs, and what it stores is used by those after it.
/// </summary>
internal sealed class Tour
{
    private readonly Client _client;
    private int _next;

    public Tour(Client client, JsonNode document)
    {
        _client = client;
        var sections = document["tags"].AsArray().Select(tag => (string)tag["name"]).ToList();
        Steps =
        [
            .. from path in document["paths"].AsObject()
               from operation in path.Value.AsObject()
               orderby sections.IndexOf((string)operation.Value["tags"][0])
               select Request.FromExample(operation.Key, path.Key, operation.Value),
        ];
    }

    public List<Request> Steps { get; }

    /// <summary>The answers of 500 and above, each with what was being tried.</summary>
    public List<string> Failures { get; } = [];

    /// <summary>Sends the request in place of a step. Returns whether it succeeded, and all the later steps that it can affect.</summary>
    public async Task<bool> TryAsync(int step, Request request, string what)
    {
        if (_next > step)
            await GoToAsync(Steps.Count, "the examples", withReads: false);
        await GoToAsync(step, "the examples", withReads: false);

        if (!await SendAsync(request, what))
            return false;
        if (IsRead(request))
            return true;

        _next++;
        return await GoToAsync(Steps.Count, what, withReads: true);
    }

    private static bool IsRead(Request request) => request.Method is "GET" or "HEAD";

    /// <summary>Sent only while it is being tried, because it would undo the optional members that an earlier step has stored.</summary>
    private static bool IsReplacedFromFiles(Request request) => request is { Method: "PUT", MediaType: not (null or "application/json") };

    private async Task<bool> GoToAsync(int end, string what, bool withReads)
    {
        var succeeded = true;
        foreach (var request in Steps[_next..end].Where(request => IsRead(request) ? withReads : !IsReplacedFromFiles(request)))
            succeeded &= await SendAsync(request, what);
        _next = end % Steps.Count;
        return succeeded;
    }

    private async Task<bool> SendAsync(Request request, string what)
    {
        var answer = await request.SendAsync(_client);
        if (answer.Status >= 500)
            Failures.Add($"With {what}, {request.Method} {request.Route} gave {answer}");
        return answer.Status < 300;
    }
}
