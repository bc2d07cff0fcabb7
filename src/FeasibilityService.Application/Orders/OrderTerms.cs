using FeasibilityService.Application.Values;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Sessions;

namespace FeasibilityService.Application.Orders;

/// <summary>
/// An order's terms as clients write and read them, declared here once for every request and answer. <see cref="OrderReader"/>
/// turns them into the engine's <see cref="Order"/>, and <see cref="Of{T}"/> turns that back.
/// </summary>
public record OrderTerms
{
    /// <summary>A product of the factory. With `add` or `remove` on an existing order, it must match if given, and so must dates.</summary>
    public string? Product { get; set; }

    /// <summary>At least 0. In a change, how much to add, remove or have: `remove` without it drops the order.</summary>
    public decimal? Quantity { get; set; }

    /// <summary>The first day on which it may be made. By default, or if that day has gone by, the first period.</summary>
    public DateOnly? Release { get; set; }

    /// <summary>The last day on which it may be made. By default the last period; if that day has gone by, the first.</summary>
    public DateOnly? Due { get; set; }

    /// <summary>A whole number from 1, the most urgent. Orders without one come last. Only repairs and schedules use it.</summary>
    public int? Priority { get; set; }

    /// <summary>The operations that have begun or are fixed to a machine. An order that has these is changed by `set`.</summary>
    public List<OperationRequest?>? Operations { get; set; }

    public static T Of<T>(in Order order, Factory factory)
        where T : OrderTerms, new() => new()
        {
            Product = factory.Products[order.Product],
            Quantity = order.Quantity.Trimmed(),
            Release = order.Release,
            Due = order.Due,
            Priority = order.Priority,
            Operations = order.Operations?.Select(OperationRequest? (progress) => OperationRequest.Of(progress)).ToList(),
        };
}

/// <summary>What is left of one of an order's operations, and the machine that it is fixed to.</summary>
public sealed record OperationRequest
{
    /// <summary>Its name in the product's routings, or its step if it has no name. Left out for an operation that has neither.</summary>
    public string? Operation { get; set; }

    /// <summary>The quantity still to make, by default all. At 0 the operation is done, and has no load, setup or wait.</summary>
    public decimal? Remaining { get; set; }

    /// <summary>The one machine that it must run on. By default any that can run it.</summary>
    public string? Machine { get; set; }

    internal static OperationRequest Of(OperationProgress progress) =>
        new() { Operation = progress.Operation, Remaining = progress.Remaining?.Trimmed(), Machine = progress.Machine };
}

/// <summary>The members that a client must give, or can count on. Others that derive from the same terms may need fewer.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class RequiresAttribute(params string[] members) : Attribute
{
    public IReadOnlyList<string> Members => members;
}

/// <summary>A quantity of a product, which may be made in any period from `release` to `due`.</summary>
[Requires(nameof(Product), nameof(Quantity))]
public record OrderRequest : OrderTerms
{
    /// <summary>Your name for the order, which answers repeat. For the change `add` it defaults to the product's id.</summary>
    public string? OrderId { get; set; }
}

/// <summary>One change to a session's orders.</summary>
[Requires(nameof(Op))]
public sealed record ChangeRequest : OrderRequest
{
    public ChangeRequest()
    {
    }

    /// <summary>The change that creates or replaces this order.</summary>
    public ChangeRequest(OrderRequest order)
        : base(order) => Op = ChangeKind.Set;

    /// <summary>`add` creates the order or raises its quantity; `remove` lowers or drops it; `set` creates or replaces it.</summary>
    public ChangeKind? Op { get; set; }
}
