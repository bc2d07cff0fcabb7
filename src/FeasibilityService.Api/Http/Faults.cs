using System.Runtime.CompilerServices;
using FluentValidation;

namespace FeasibilityService.Api.Http;

/// <summary>An object in a request, such as orders[3]. Its path is spelled out only when there is a fault to report.</summary>
internal readonly record struct Place(string Path, int Index = -1)
{
    public static Place Root { get; } = new(string.Empty);

    public string this[string member] => Path.Length == 0 ? member : $"{this}.{member}";

    public override string ToString() => Index < 0 ? Path : $"{Path}[{Index}]";
}

/// <summary>What is wrong with one request, collected so that the client hears all of it at once.</summary>
internal sealed class Faults
{
    private const int Most = 100;

    private Dictionary<string, List<string>>? _errors;
    private HashSet<string>? _unreadable;
    private List<string>? _notes;
    private Suggestions? _suggestions;

    /// <summary>How many faults were reported. Readers compare it before and after, to learn whether a part was sound.</summary>
    public int Count { get; private set; }

    /// <summary>Translates a member's path into the terms of the input, for input that was not JSON.</summary>
    public Func<string, string>? Locate { get; set; }

    /// <summary>How the request's files were read, or null if it has none. These go with the answer, and with a refusal too.</summary>
    public IReadOnlyList<string>? Notes => _notes;

    public Suggestions Suggestions => _suggestions ??= new Suggestions();

    public static Faults Of(HttpContext context)
    {
        var faults = context.Features.Get<Faults>();
        if (faults is null)
            context.Features.Set(faults = new Faults());
        return faults;
    }

    /// <summary>A value from the request, short enough for a message.</summary>
    public static string Quote(string value) =>
        value.Length <= 80 ? $"'{value}'" : $"'{value[..(char.IsLowSurrogate(value[77]) ? 76 : 77)]}…'";

    /// <summary>Ends the request at once when there are more faults than anyone would read.</summary>
    public void Add(string path, string message)
    {
        Count++;
        path = Locate?.Invoke(path) ?? path;
        if (_unreadable?.Contains(path) == true)
            return;

        _errors ??= [];
        if (!_errors.TryGetValue(path, out var messages))
            _errors[path] = messages = [];
        if (!messages.Contains(message))
            messages.Add(message);
        if (_errors.Count >= Most || messages.Count >= Most)
            throw ToException($" Only the first {Most} are listed.");
    }

    /// <summary>A value that could not be read. It goes on as missing, which is then not reported a second time.</summary>
    public void AddUnreadable(string path, string message)
    {
        Add(path, message);
        (_unreadable ??= []).Add(Locate?.Invoke(path) ?? path);
    }

    public void Note(string sentence) => (_notes ??= []).Add(sentence);

    /// <summary>Reports a fault after which reading on makes no sense.</summary>
    public ProblemException Fatal(string path, string message)
    {
        Add(path, message);
        return ToException();
    }

    public void Validate<T>(IValidator<T> validator, T value, Place place)
    {
        foreach (var error in validator.Validate(value).Errors)
            Add(place[error.PropertyName], error.ErrorMessage);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ThrowIfAny()
    {
        if (_errors is not null)
            throw ToException();
    }

    private ProblemException ToException(string note = "")
    {
        var (path, messages) = _errors!.First();
        var more = _errors!.Sum(error => error.Value.Count) - 1;
        var detail = $"{path}: {messages[0]}{(more > 0 ? $" See errors for {more} more." : string.Empty)}{note}";
        return new ProblemException(Problems.Of(400, "invalid-request", detail) with { Errors = _errors, Notes = _notes });
    }
}
