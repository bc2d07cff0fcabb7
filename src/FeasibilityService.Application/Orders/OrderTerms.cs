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

    public static T Of<T>(in Order order, Factory factory)
        where T : OrderTerms, new() => new()
        {
            Product = factory.Products[order.Product],
            Quantity = order.Quantity.Trimmed(),
            Release = order.Release,
            Due = order.Due,
        };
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
