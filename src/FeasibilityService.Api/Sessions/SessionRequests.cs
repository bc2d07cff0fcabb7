using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using FeasibilityService.Api.Json;
using FeasibilityService.Core.Sessions;

namespace FeasibilityService.Api.Sessions;

/// <summary>A new session: empty on a factory, or a copy of another.</summary>
internal sealed class CreateSessionRequest
{
    /// <summary>The session's id. One is generated if it is left out.</summary>
    public string? Id { get; set; }

    /// <summary>The factory, whose newest revision is used. Give this or `copyFrom`.</summary>
    public string? FactoryId { get; set; }

    /// <summary>A session to fork for a what-if. The copy has its orders, its revision and its options.</summary>
    public string? CopyFrom { get; set; }

    /// <summary>Use reserve machines and routings. Default false, or as in the session copied.</summary>
    public bool? UseReserve { get; set; }

    /// <summary>Drops the periods before the one that contains this date.</summary>
    public DateOnly? AsOf { get; set; }
}

/// <summary>One change to a session's orders.</summary>
internal sealed class ChangeRequest
{
    /// <summary>`add` creates the order or raises its quantity; `remove` lowers or drops it; `set` creates or replaces it.</summary>
    [Required]
    public ChangeKind? Op { get; set; }

    /// <summary>The order. For `add` it defaults to the product's id.</summary>
    public string? OrderId { get; set; }

    /// <summary>Needed for a new order. With `add` or `remove` on an existing one, it must match if given.</summary>
    [JsonConverter(typeof(RepeatedIdConverter))]
    public string? Product { get; set; }

    /// <summary>How much to add, remove or have. `remove` without it drops the order.</summary>
    public decimal? Quantity { get; set; }

    /// <summary>The first day on which the order may be made. Must match, like `product`.</summary>
    public DateOnly? Release { get; set; }

    /// <summary>The last day on which the order may be made. Must match, like `product`.</summary>
    public DateOnly? Due { get; set; }
}

/// <summary>How changes are judged.</summary>
internal class ChangeSettings
{
    /// <summary>Answer as if, and change nothing. Default false.</summary>
    public bool? DryRun { get; set; }

    /// <summary>Accept whether it fits or not. Default false.</summary>
    public bool? Force { get; set; }

    /// <summary>Accept additions although the factory has a newer revision. Default false.</summary>
    public bool? AllowStale { get; set; }

    /// <summary>False asks for yes or no alone, which is quicker. Default true.</summary>
    public bool? Explain { get; set; }

    /// <summary>True (the default) judges the list as a whole. False judges each change in turn: the paper's order stacking.</summary>
    public bool? Atomic { get; set; }
}

/// <summary>Changes to a session's orders. They are accepted when what they add does not raise the shortfall.</summary>
internal sealed class ChangesRequest : ChangeSettings
{
    /// <summary>The changes, in order.</summary>
    [Required]
    public List<ChangeRequest?>? Changes { get; set; }
}

/// <summary>A question about an order that is not placed yet.</summary>
internal sealed class QuoteRequest
{
    /// <summary>A product of the factory.</summary>
    [Required]
    public string? Product { get; set; }

    /// <summary>Also ask whether this much fits, and by when.</summary>
    public decimal? Quantity { get; set; }

    /// <summary>The first day on which it may be made.</summary>
    public DateOnly? Release { get; set; }

    /// <summary>The last day on which it may be made.</summary>
    public DateOnly? Due { get; set; }
}

/// <summary>Options to change while moving to the factory's newest revision.</summary>
internal sealed class RebaseRequest
{
    /// <summary>Use reserve machines and routings. By default, as before.</summary>
    public bool? UseReserve { get; set; }

    /// <summary>Drops the periods before the one that contains this date. By default, as before.</summary>
    public DateOnly? AsOf { get; set; }
}
