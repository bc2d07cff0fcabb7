using System.Runtime.CompilerServices;
using System.Text.Json;
using FluentValidation;

namespace FeasibilityService.Application.Errors;

/// <summary>What is wrong with one request, collected so that the client hears all of it at once.</summary>
public sealed class Faults
{
    public const int MaxListed = 100;

    private List<Fault>? _listed;
    private HashSet<Place>? _unreadable;
    private Suggestions? _suggestions;

    /// <summary>How many faults were reported. Readers compare it before and after, to learn whether a part was sound.</summary>
    public int Count { get; private set; }

    /// <summary>Translates a member's place into the terms of the input, such as a row and a column of a file.</summary>
    public Func<Place, Place>? Locate { get; set; }

    public Suggestions Suggestions => _suggestions ??= new Suggestions();

    /// <summary>A value from the request, short enough for a message.</summary>
    public static string Quote(string value) =>
        value.Length <= 80 ? $"'{value}'" : $"'{value[..(char.IsLowSurrogate(value[77]) ? 76 : 77)]}…'";

    public Place InInput(Place place) => Locate?.Invoke(place) ?? place;

    /// <summary>Ends the request at once when there are more faults than anyone would read.</summary>
    public void Add(Place place, string message)
    {
        Count++;
        var fault = new Fault(InInput(place), message);
        if (_unreadable?.Contains(fault.Place) == true || _listed?.Contains(fault) == true)
            return;

        _listed ??= [];
        _listed.Add(fault);
        if (_listed.Count >= MaxListed)
            throw ToException($" Only the first {MaxListed} are listed.");
    }

    /// <summary>A value that could not be read. It goes on as missing, which is then not reported a second time.</summary>
    public void AddUnreadable(Place place, string message)
    {
        Add(place, message);
        _unreadable ??= [];
        _unreadable.Add(InInput(place));
    }

    /// <summary>Reports a fault after which reading on makes no sense.</summary>
    public FailureException Fatal(Place place, string message)
    {
        Add(place, message);
        return ToException();
    }

    /// <summary>Reports what the validator finds in the object at this place, and says whether it is sound.</summary>
    public bool Validate<T>(IValidator<T> validator, T value, Place place = default)
    {
        var result = validator.Validate(value);
        foreach (var error in result.Errors)
            Add(place[JsonNamingPolicy.CamelCase.ConvertName(error.PropertyName)], error.ErrorMessage);
        return result.IsValid;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ThrowIfAny()
    {
        if (_listed is not null)
            throw ToException();
    }

    private FailureException ToException(string ending = "")
    {
        var first = _listed![0];
        var more = _listed.Count > 1 ? $" See errors for {_listed.Count - 1} more." : string.Empty;
        var detail = $"{first.Place}: {first.Message}{more}{ending}";
        return new FailureException(new Failure(FailureKind.Invalid, "invalid-request", detail) { Faults = _listed });
    }
}
