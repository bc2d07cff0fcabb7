using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Storage;

namespace FeasibilityService.Application.Sessions;

internal static class SessionFilling
{
    /// <summary>Puts the orders of a session on the factory <paramref name="from"/> into a new one, each at its place in line.</summary>
    /// <exception cref="FailureException">Names by id the orders that the new session's factory or options make invalid.</exception>
    public static void Fill(this Session session, IEnumerable<BookEntry> entries, Factory from, Faults faults, Limits limits)
    {
        var reader = new OrderReader(session.Plan.Layout, faults, limits);
        Place list = "orders";
        foreach (var entry in entries)
        {
            var order = reader.Move(entry.Order, from, list.At(entry.Order.Id!));
            if (faults.Count == 0)
                session.Restore(entry with { Order = order });
            session.Orders.NextSequence = entry.Sequence + 1;
        }

        faults.ThrowIfAny();
    }

    /// <summary>As <see cref="Fill"/>, for a request that is sound: it is the stored orders that speak against it.</summary>
    public static void Move(this Session session, IEnumerable<BookEntry> entries, in SessionState from, FactoryRevision to, Limits limits)
    {
        try
        {
            session.Fill(entries, from.Factory, new Faults(), limits);
        }
        catch (FailureException invalid)
        {
            var detail = $"Some orders would be invalid on revision {to.Number} of the factory {Faults.Quote(to.Id)}. "
                + $"Remove or change them, or mend the factory. {invalid.Message}";
            throw new FailureException(
                invalid.Failure with { Kind = FailureKind.Conflict, Code = "invalid-orders", Detail = detail, Version = from.Version });
        }
    }
}
