using System.Collections;

namespace FeasibilityService.Core.Model;

/// <summary>
/// An order with all its terms, declared here once for the engine. <paramref name="Product"/> is a position in
/// <see cref="Factory.Products"/>. <paramref name="Priority"/> counts from 1, the most urgent.
/// </summary>
public readonly record struct Order(
    string? Id,
    int Product,
    decimal Quantity,
    DateOnly? Release = null,
    DateOnly? Due = null,
    int? Priority = null,
    Progress? Operations = null)
{
    /// <summary>Keeps quantity × loadPerUnit inside the range of <see cref="decimal"/>.</summary>
    public const decimal MaxQuantity = 1e15m;

    /// <summary>The quantity that the operation of this name has yet to make.</summary>
    public decimal Remaining(string? operation) => Operations?.Of(operation).Remaining ?? Quantity;

    /// <summary>The id of the machine that the operation is fixed to, if any.</summary>
    public string? FixedMachine(string? operation) => Operations?.Of(operation).Machine;
}

/// <summary>What a change does to one order. Null stands for no order.</summary>
public readonly record struct Edit(Order? Before, Order? After)
{
    public Edit Reversed => new(After, Before);
}

/// <summary>What is left of one operation, and the machine that it is fixed to. Names, so that it holds on any revision.</summary>
public readonly record struct OperationProgress(string? Operation, decimal? Remaining = null, string? Machine = null);

/// <summary>
/// The progress of some of an order's operations, each named once. Equal lists are equal, so that orders compare by value.
/// </summary>
public sealed class Progress(IEnumerable<OperationProgress> operations) : IReadOnlyList<OperationProgress>, IEquatable<Progress>
{
    private readonly OperationProgress[] _operations = [.. operations];

    public int Count => _operations.Length;

    public OperationProgress this[int index] => _operations[index];

    public OperationProgress Of(string? operation)
    {
        foreach (var progress in _operations)
        {
            if (progress.Operation == operation)
                return progress;
        }

        return new OperationProgress(operation);
    }

    public bool Equals(Progress? other) => other is not null && _operations.AsSpan().SequenceEqual(other._operations);

    public override bool Equals(object? obj) => Equals(obj as Progress);

    public override int GetHashCode() => _operations.Aggregate(0, HashCode.Combine);

    public IEnumerator<OperationProgress> GetEnumerator() => _operations.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
