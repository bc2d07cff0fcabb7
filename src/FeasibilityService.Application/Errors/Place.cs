namespace FeasibilityService.Application.Errors;

/// <summary>
/// Where in a request something stands, such as orders[3].product: a name, its index or key if it is an item of a list, and the
/// place that holds it. <see cref="At(int)"/> allocates nothing, so a loop can carry its place and name a member only for a fault.
/// </summary>
public readonly record struct Place
{
    private Place(Link? parent, string? name)
    {
        Parent = parent;
        Name = name;
    }

    /// <summary>The request itself.</summary>
    public static Place Root => default;

    public string? Name { get; }

    public int? Index { get; private init; }

    public string? Key { get; private init; }

    /// <summary>The places from the outermost to this one. There are none for <see cref="Root"/>.</summary>
    public Place[] Steps => Name is null ? [] : [.. Parent?.Place.Steps ?? [], this];

    private Link? Parent { get; }

    public Place this[string member] => new(Name is null ? null : new Link(this), member);

    /// <summary>A member of the request itself, or any other name for a part of it: an option, a header, a cell of a file.</summary>
    public static implicit operator Place(string name) => Root[name];

    /// <summary>An item of the list at this place. A request that is a single item stays <see cref="Root"/>.</summary>
    public Place At(int index) => Name is null ? this : this with { Index = index };

    /// <summary>The item with this id, in the list at this place.</summary>
    public Place At(string key) => this with { Key = key };

    public override string ToString()
    {
        var step = Index is null && Key is null ? Name : $"{Name}[{Index}{Key}]";
        return Parent is null ? step ?? "body" : $"{Parent.Place}.{step}";
    }

    private sealed record Link(Place Place);
}
