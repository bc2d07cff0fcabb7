namespace FeasibilityService.Core.Model;

/// <summary>A machine. <paramref name="Capacity"/> is its own time per period; a unit takes loadPerUnit / speed of it.</summary>
public sealed record Machine(
    string Id,
    decimal Capacity,
    decimal Speed = 1,
    string? Type = null,
    bool Reserve = false,
    IReadOnlyDictionary<DateOnly, decimal>? CapacityOn = null);

/// <summary>One way to run an operation. <paramref name="Machines"/> are positions in the factory's machine list.</summary>
public sealed record Routing(
    string Product,
    int[] Machines,
    string? Operation = null,
    decimal LoadPerUnit = 1,
    decimal Weight = 0,
    bool Reserve = false);

/// <summary>One machine that can run an operation, with what its routing says about it.</summary>
public readonly record struct Alternative(int Machine, decimal LoadPerUnit, decimal Weight, bool Reserve);

/// <summary>An order. <paramref name="Product"/> is a position in <see cref="Factory.Products"/>.</summary>
public readonly record struct Order(string? Id, int Product, decimal Quantity, DateOnly? Release = null, DateOnly? Due = null)
{
    /// <summary>Keeps quantity × loadPerUnit inside the range of <see cref="decimal"/>.</summary>
    public const decimal MaxQuantity = 1e15m;
}

/// <summary>The periods that a load may use, both ends included. Without a horizon it is period 0.</summary>
public readonly record struct Window(int From, int To)
{
    public int Length => To - From + 1;

    public bool Contains(Window other) => From <= other.From && other.To <= To;
}
