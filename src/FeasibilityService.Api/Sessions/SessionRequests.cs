using System.ComponentModel.DataAnnotations;
using FeasibilityService.Api.Http;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Sessions;

namespace FeasibilityService.Api.Sessions;

/// <summary>A new session: empty on a factory, or a copy of another.</summary>
internal sealed class CreateSessionRequest
{
    /// <summary>The session's id. One is generated if it is left out.</summary>
    public string? Id { get; set; }

    /// <summary>The factory, whose newest revision is used. Give this, `copyFrom` or both.</summary>
    public string? FactoryId { get; set; }

    /// <summary>A session to fork for a what-if. The copy has its orders and options and, without `factoryId`, its revision.</summary>
    public string? CopyFrom { get; set; }

    /// <summary>Use reserve machines and routings. Default false, or as in the session copied.</summary>
    public bool? UseReserve { get; set; }

    /// <summary>Drops the periods before the one that contains this date.</summary>
    public DateOnly? AsOf { get; set; }
}

/// <summary>How changes are judged.</summary>
internal class OrderSettings : IDryRunOption
{
    /// <summary>Say what would happen, and change nothing. Default false.</summary>
    public bool? DryRun { get; set; }

    /// <summary>Accept whether it fits or not, on a stale session too. Default false.</summary>
    public bool? Force { get; set; }

    /// <summary>Accept additions although the factory has a newer revision. Default false.</summary>
    public bool? AllowStale { get; set; }

    /// <summary>False asks for yes or no alone, which is quicker. Default true.</summary>
    public bool? Explain { get; set; }

    /// <summary>True (the default) judges the list as a whole. False judges each change in turn, and keeps those that fit.</summary>
    public bool? Atomic { get; set; }

    public virtual ChangeOrders ToCommand(IReadOnlyList<ChangeRequest?>? changes, Place list) => new(changes, list)
    {
        Atomic = Atomic ?? true,
        Force = Force ?? false,
        DryRun = DryRun ?? false,
        Explain = Explain ?? true,
        AllowStale = AllowStale ?? false,
    };
}

/// <summary>How a list of changes is judged. One order alone cannot replace the others.</summary>
internal class ChangeSettings : OrderSettings
{
    /// <summary>Also remove every order that the list does not name, so that the list becomes the session. Default false.</summary>
    [ListedLast]
    public bool? Replace { get; set; }

    public override ChangeOrders ToCommand(IReadOnlyList<ChangeRequest?>? changes, Place list) =>
        base.ToCommand(changes, list) with { Replace = Replace ?? false };
}

/// <summary>Changes to a session's orders. They are accepted when what they add does not raise the shortfall.</summary>
internal sealed class ChangesRequest : ChangeSettings
{
    /// <summary>The changes, in order.</summary>
    [Required]
    public List<ChangeRequest?>? Changes { get; set; }
}

/// <summary>Options to change while moving to the factory's newest revision.</summary>
internal sealed class RebaseRequest
{
    /// <summary>Use reserve machines and routings. By default, as before.</summary>
    public bool? UseReserve { get; set; }

    /// <summary>Drops the periods before the one that contains this date. By default, as before.</summary>
    public DateOnly? AsOf { get; set; }
}
