using System.Text.Json.Serialization;

namespace FeasibilityService.Api.Http;

/// <summary>An answer that can carry remarks on its request.</summary>
internal abstract record Annotated
{
    /// <summary>From an import: how the files were read, as far as they were, and what was assumed.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<string>? Notes { get; set; }
}

/// <summary>What the client should know about a request, though nothing is wrong with it. It goes with a refusal too.</summary>
internal sealed class Remarks
{
    private List<string>? _notes;

    public void Note(string sentence)
    {
        _notes ??= [];
        _notes.Add(sentence);
    }

    public T AddTo<T>(T answer)
        where T : Annotated
    {
        answer.Notes = _notes;
        return answer;
    }
}
