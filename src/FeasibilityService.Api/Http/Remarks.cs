using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace FeasibilityService.Api.Http;

/// <summary>An answer that can carry remarks on its request.</summary>
internal abstract record Annotated
{
    /// <summary>The answer stands, but may not be what was meant.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<Warning>? Warnings { get; set; }

    /// <summary>From an import: how the files were read, as far as they were, and what was assumed.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<string>? Notes { get; set; }

    /// <summary>From an import: how each column was read.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<TableView>? Tables { get; set; }
}

/// <summary>Something to check before relying on an answer.</summary>
/// <param name="Code">A stable name for the kind of warning, such as `unread-column`. Expect new ones.</param>
/// <param name="Message">What was found, and what follows from it.</param>
internal sealed record Warning([property: Required] string Code, [property: Required] string Message);

/// <summary>What the client should know about a request, though nothing is wrong with it. It goes with a refusal too.</summary>
internal sealed class Remarks
{
    private List<string>? _notes;
    private List<Warning>? _warnings;

    public IReadOnlyList<TableView>? Tables { get; set; }

    public void Warn(string code, string message)
    {
        _warnings ??= [];
        _warnings.Add(new Warning(code, message));
    }

    public void Note(string sentence)
    {
        _notes ??= [];
        _notes.Add(sentence);
    }

    /// <summary>A warning here knows the input's rows, so it replaces the answer's own of the same code.</summary>
    public T AddTo<T>(T answer)
        where T : Annotated
    {
        if (_warnings is not null)
            answer.Warnings = [.. _warnings, .. answer.Warnings?.ExceptBy(_warnings.Select(w => w.Code), w => w.Code) ?? []];
        answer.Notes = _notes;
        answer.Tables = Tables;
        return answer;
    }
}
