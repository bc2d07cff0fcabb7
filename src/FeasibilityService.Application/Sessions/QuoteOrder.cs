using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Application.Sessions;

/// <summary>What more a session can take at one version.</summary>
public sealed record QuoteReport(SessionState Session, QuoteResult Result);

/// <summary>Asks how much of a product fits in a window and, if the terms have a quantity, whether and by when that does.</summary>
public sealed record QuoteOrder(OrderTerms Terms) : SessionCommand<QuoteReport>
{
    internal override QuoteReport Run(OpenSession open, Faults faults, Limits limits)
    {
        var plan = open.Session.Plan;
        var reader = new OrderReader(plan.Layout, faults, limits);
        var hasQuantity = reader.TryRead(Terms, id: null, Place.Root, out var order, needsQuantity: false);
        if (hasQuantity)
            reader.Count(order, Place.Root);
        faults.ThrowIfAny();

        var parts = hasQuantity ? QuoteParts.MaxQuantity | QuoteParts.Fit : QuoteParts.MaxQuantity;
        return new QuoteReport(open.State, plan.Quote([order], parts));
    }
}
