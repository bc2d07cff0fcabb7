using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FeasibilityService.Testing;

namespace FeasibilityService.Api.Tests;

/// <summary>
/// Runs the commands that the manual prints. A json block after an sh block is part of what that prints, and a csv block has its header.
/// </summary>
public sealed partial class ManualTests(HostedService service) : ApiTest(service)
{
    [TheoryNeeding("bash", "curl", "jq")]
    [InlineData("README.md", 2)]
    [InlineData("docs/schedules.md", 1)]
    [InlineData("docs/order-life.md", 18)]
    public async Task The_commands_give_the_answers_shown(string page, int answers)
    {
        const string Mark = "--- end of an example ---";
        var examples = Example()
            .Matches(await File.ReadAllTextAsync(Repository.PathOf(page)))
            .Where(e => !e.Groups["sh"].Value.Contains("dotnet "))
            .ToList();
        var script = string.Concat(examples.Select(example => $"{example.Groups["sh"]}echo '{Mark}'\n"))
            .Replace("http://localhost:5080", Api.Http.BaseAddress.GetLeftPart(UriPartial.Authority));

        using var folder = new TemporaryDirectory();
        var printed = (await new Shell().RunAsync("bash", "-euo", "pipefail", "-c", $"cd '{folder.Path}'\n{script}")).Split(Mark);

        var shown = examples.Zip(printed).Where(pair => pair.First.Groups["json"].Success).ToList();
        Assert.Equal(answers, shown.Count);
        foreach (var (example, output) in shown)
        {
            new Answer(example.Groups["sh"].Value, 0, Encoding.UTF8.GetBytes(output), null)
                .Has(JsonNode.Parse(example.Groups["json"].Value));
        }

        foreach (var (example, output) in examples.Zip(printed).Where(pair => pair.First.Groups["header"].Success))
            Assert.Matches($"^\\W*{example.Groups["header"]}\r?\n\\w", output);
    }

    [GeneratedRegex("```sh\n(?<sh>[^`]*)```(\\s*```json\n(?<json>[^`]*)```|\\s*```csv\n(?<header>.*))?")]
    private static partial Regex Example();
}
