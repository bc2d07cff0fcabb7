using System.Text;
using FeasibilityService.Testing;

namespace FeasibilityService.Api.Tests.Files;

/// <summary>Sends files, and reads back what was stored.</summary>
public abstract class FileTest(HostedService service) : ApiTest(service)
{
    protected const string Machines = "machine,capacity\nA,10\nB,50\nC,10\n";
    protected const string Routings = "product,machine\n1,A\n1,B\n2,B\n2,C\n";
    protected const string Shop = "machine,capacity (h)\nM1,8\nM2,8\n";
    protected const string ShopRoutings = "product,machine,hours per unit\nA,M1,0.5\nB,M2,0.5\n";

    /// <summary>From Monday to the Sunday of the next week.</summary>
    protected const string TwoWeeks = """{ "start": "2027-01-04", "periods": 14, "workdays": ["mon", "tue", "wed", "thu", "fri"] }""";

    protected static byte[] Encode(string text, string encoding = "utf-8") =>
        (CodePagesEncodingProvider.Instance.GetEncoding(encoding) ?? Encoding.GetEncoding(encoding)).GetBytes(text);

    /// <summary>A file is text, to be sent as UTF-8, or bytes.</summary>
    protected static ByteArrayContent Body(object file) => new(file as byte[] ?? Encode((string)file));

    protected static MultipartFormDataContent Form(params (string Name, object File)[] parts)
    {
        var form = new MultipartFormDataContent();
        foreach (var (name, file) in parts)
            form.Add(Body(file), name, "upload");
        return form;
    }

    /// <summary>Asserts a 400 that has, at this place, a message with all of these words.</summary>
    protected static void AssertFault(Answer answer, string place, params string[] words)
    {
        var messages = answer.Is(400)["errors"][place]?.AsArray().Select(message => (string)message);
        Assert.True(messages?.Any(message => words.All(message.Contains)), $"Expected [{string.Join(", ", words)}] at {place} in {answer}");
    }

    protected static void AssertNote(Answer answer, string words) =>
        Assert.Contains(words, string.Join('\n', answer["notes"].AsArray().Select(note => (string)note)));

    /// <summary>Asserts that there is one warning, of this code and with all of these words.</summary>
    protected static void AssertWarning(Answer answer, string code, params string[] words)
    {
        Assert.True(answer.Status < 300 && answer["warnings"]?.AsArray().Count == 1, $"Expected one warning in {answer}");
        Assert.Equal(code, (string)answer["warnings"][0]["code"]);
        Assert.All(words, word => Assert.Contains(word, (string)answer["warnings"][0]["message"]));
    }

    /// <summary>A session with room for anything, over 2027.</summary>
    protected Task OpenSessionForAsync(params string[] products) => OpenSessionAsync(new
    {
        horizon = new { start = "2027-01-01", bucket = "month", periods = 12 },
        machines = new[] { new { id = "A", capacity = 1e9 } },
        routings = products.Select(product => new { product, machines = new[] { "A" } }),
    });

    protected Task<Answer> ImportOrdersAsync(object file, string query = "") =>
        Api.SendAsync($"POST /sessions/{Id}/import?{query}", Body(file));

    protected Task<Answer> ImportFactoryAsync(object machines, object routings, string query = "") =>
        ImportFactoryAsync(query, ("machines", machines), ("routings", routings));

    protected Task<Answer> ImportFactoryAsync(string query, params (string Name, object File)[] parts) =>
        Api.SendAsync($"PUT /factories/{Id}/import?{query}", Form(parts));

    /// <summary>A factory over <see cref="TwoWeeks"/>. Unless the query says otherwise, a warning is a fault.</summary>
    protected Task<Answer> ImportShopAsync(object machines, object routings, string query = "strict=true", string? capacities = null)
    {
        (string, object)[] parts = [("machines", machines), ("routings", routings), ("horizon", TwoWeeks)];
        return ImportFactoryAsync(query, capacities is null ? parts : [.. parts, ("capacities", capacities)]);
    }

    protected async Task OpenShopAsync(string routings = ShopRoutings)
    {
        (await ImportShopAsync(Shop, routings)).Is(201);
        await Api.ExpectAsync(201, "POST /sessions", new { id = Id, factoryId = Id });
    }

    protected Task<Answer> AssertOrdersAsync(string items) =>
        Api.ExpectAsync(200, $"GET /sessions/{Id}/orders", has: $"{{ 'items': {items} }}");

    protected Task<Answer> AssertDefinitionAsync(string has) => Api.ExpectAsync(200, $"GET /factories/{Id}/definition", has: has);
}
