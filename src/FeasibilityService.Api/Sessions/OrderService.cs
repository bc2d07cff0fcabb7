using FeasibilityService.Api.Exports;
using FeasibilityService.Api.Feasibility;
using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Http;
using FeasibilityService.Api.Json;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Core.Sessions;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Sessions;

/// <summary>A session's orders: changing, reading and quoting them.</summary>
internal sealed class OrderService(SessionQueues queues, Limits limits, Metrics metrics)
{
    /// <summary><paramref name="list"/> is the name of the changes in the request, or null when its body is a single order.</summary>
    public async Task<Reply> ChangeAsync(string id, List<ChangeRequest?>? requests, string? list, ChangeSettings settings, Caller caller)
    {
        OrderReader.CheckList(requests, "changes", caller.Faults, limits);
        var (dryRun, force, accepted) = (settings.DryRun ?? false, settings.Force ?? false, default(bool?));

        // A dry run stores nothing, its key included.
        var call = new SessionCall(dryRun ? caller with { Key = null } : caller, Change) { Size = requests?.Count ?? 0 };
        var reply = await queues.RunAsync<Reply>(id, call);
        if (!dryRun && accepted is not null)
            metrics.Changed(accepted.Value);
        return reply;

        // Read in the session's turn, because a rebase ahead in the queue may change the factory.
        Reply Change(OpenSession open)
        {
            var changes = new ChangeReader(open.Session.Plan.Layout, caller.Faults, limits).ReadAll(requests, list);
            var mayAdd = !open.IsStale || force || settings.AllowStale == true;
            var options = new ChangeOptions(settings.Atomic ?? true, force, dryRun, settings.Explain ?? true, mayAdd)
            {
                MostOrders = limits.OrdersPerSession,
                MostLoad = limits.TotalLoad,
            };
            var outcome = open.Session.Apply(changes, options);
            if (outcome.Changed)
                open.Advance();
            accepted = outcome.Refusals.Count == 0;
            return new ChangeAnswer(open, changes, list, caller.Faults).To(outcome, options);
        }
    }

    public Task<Reply> ListAsync(string id, string? product, PageQuery page, Caller caller)
    {
        var (start, limit) = page.ByPosition(caller.Faults);
        return queues.RunAsync<Reply>(id, new SessionCall(caller, List) { Size = product is null ? limit : SessionCall.AllOrders });

        Reply List(OpenSession open)
        {
            var entries = Filtered(open, product, start, caller.Faults).Take(limit + 1).ToList();
            var next = entries.Count > limit ? PageQuery.CursorAt(entries[limit].Sequence) : null;
            return Reply.Json(
                200, new Page<SessionOrder>([.. entries.Take(limit).Select(entry => View(entry.Order, open))], next), open.Version);
        }
    }

    public Task<IActionResult> ExportAsync(string id, string? product, ExportOptions options, Caller caller)
    {
        return queues.RunAsync<IActionResult>(id, new SessionCall(caller, Export) { Size = SessionCall.AllOrders });

        // Copied in the session's turn and sent after it, so that a slow download holds nobody up.
        CsvFile Export(OpenSession open) => CsvFiles.OfOrders(
            id, [.. Filtered(open, product, 0, caller.Faults).Select(entry => View(entry.Order, open))], options, open.Version);
    }

    /// <summary>The factory that the session is on just now. The caller's key and If-Match are left for the change that follows.</summary>
    public Task<Factory> FactoryOfAsync(string id, Caller caller) =>
        queues.RunAsync<Factory>(id, new SessionCall(new Caller(caller.Faults, caller.Aborted), open => open.Factory));

    public Task<Reply> GetAsync(string id, string orderId, Caller caller) => queues.RunAsync<Reply>(id, new SessionCall(caller, open =>
        open.Session.Orders.Find(orderId) is { } order
            ? Reply.Json(200, View(order, open), open.Version)
            : throw Problems.NotFound("order", orderId, ChangeAnswer.RecentIds(open))));

    public Task<Reply> QuoteAsync(string id, QuoteRequest request, Caller caller) =>
        queues.RunAsync<Reply>(id, new SessionCall(caller, open => Reply.Json(200, Quote(open, request, caller.Faults), open.Version)));

    private Quote Quote(OpenSession open, QuoteRequest request, Faults faults)
    {
        var (plan, quantity) = (open.Session.Plan, request.Quantity);
        var order = new OrderRequest { Product = request.Product, Quantity = quantity ?? 0, Release = request.Release, Due = request.Due };
        var asked = new OrderReader(plan.Layout, faults, limits).Read(order, Place.Root);
        faults.ThrowIfAny();

        var line = plan.LineOf(asked);
        var quote = new Quote
        {
            Version = open.Version,
            Stale = open.IsStale,
            MaxQuantity = plan.MaxQuantity(line.Product, line.Window)?.Trimmed(),
            Fits = quantity is null ? null : plan.Fits(line),
        };
        return quantity is not null && open.Factory.Horizon is { } horizon
            ? new DatedQuote(quote) { EarliestDate = plan.EarliestPeriod(line) is { } period ? horizon.LastDay(period) : null }
            : quote;
    }

    private static SessionOrder View(Order order, OpenSession open) => new(
        order.Id!,
        open.Factory.Products[order.Product],
        order.Quantity.Trimmed(),
        order.Release,
        order.Due,
        open.Factory.Horizon?.LastDay(open.Session.Plan.LineOf(order).Window.To));

    private IEnumerable<BookEntry> Filtered(OpenSession open, string? product, long start, Faults faults)
    {
        var number = product is null
            ? null
            : new OrderReader(open.Session.Plan.Layout, faults, limits).Product(Ids.Normalise(product), Place.Root);
        faults.ThrowIfAny();
        return open.Session.Orders.From(start).Where(entry => number is null || entry.Order.Product == number);
    }
}
