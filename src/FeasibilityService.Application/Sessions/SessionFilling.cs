using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Sessions;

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
}
