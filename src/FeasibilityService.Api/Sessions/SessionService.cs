using System.Security.Cryptography;
using FeasibilityService.Api.Factories;
using FeasibilityService.Api.Feasibility;
using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Http;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Storage;

namespace FeasibilityService.Api.Sessions;

/// <summary>Sessions as a whole: creating, forking, describing, rebasing and deleting them.</summary>
internal sealed class SessionService(
    SessionQueues queues,
    SessionStore store,
    FactoryCatalog catalog,
    Retries retries,
    Compute compute,
    Limits limits)
{
    public async Task<Reply> CreateAsync(CreateSessionRequest request, Caller caller)
    {
        var faults = caller.Faults;
        var id = faults.NewId(request.Id, limits);
        if ((request.FactoryId is null) == (request.CopyFrom is null))
            throw faults.Fatal("factoryId", "Give exactly one of factoryId, for an empty session, and copyFrom, for a copy of another.");

        var source = request.CopyFrom is null ? await EmptyAsync(request.FactoryId!, faults) : await CopyAsync(request.CopyFrom, caller);
        var asOf = OrderReader.CheckAsOf(request.AsOf, source.Factory, faults) ?? source.AsOf;
        faults.ThrowIfAny();

        var uid = BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long))) | 1;
        var header = new SessionHeader(id, uid, 0, source.Revision, request.UseReserve ?? source.UseReserve, asOf, source.Orders.Length);
        var heavy = Compute.IsHeavy(source.Factory, source.Orders.Length);
        var (created, snapshot) = await compute.RunAsync(heavy, () => compute.WithDeadline(heavy, Build, caller.Aborted), caller.Aborted);
        if (await store.CreateAsync(header, snapshot, caller.Key?.ToStored(created)))
            return created;

        await catalog.NewestAsync(header.Factory.Id);
        return await retries.RecordAsync(caller.Key, Problems.IdTaken("session", id).ToReply());

        (Reply, List<byte[]>) Build(CancellationToken cancellation)
        {
            var session = Fill(new Session(source.Factory, header.UseReserve, asOf), source.Orders, faults, cancellation);
            faults.ThrowIfAny();
            var summary = new OpenSession(header, source.Newest, session).Summarise();
            return (
                Reply.Json(201, summary, 0, Reply.PathOf("sessions", id)),
                OrderCodec.Encode(session.Orders.From(), session.Factory, session.Orders.NextSequence));
        }
    }

    public Task<Reply> GetAsync(string id, bool explain, Caller caller) =>
        queues.RunAsync<Reply>(id, new SessionCall(caller, open => Reply.Json(200, open.Summarise(explain), open.Version)));

    public async Task<Page<SessionSummary>> ListAsync(PageQuery page, bool explain, Caller caller)
    {
        var (ids, next) = await page.ByIdAsync(caller.Faults, store.ListAsync, id => id);
        var items = new List<SessionSummary>();
        foreach (var id in ids)
        {
            try
            {
                items.Add(await queues.RunAsync<SessionSummary>(id, new SessionCall(caller, open => open.Summarise(explain))));
            }
            catch (ProblemException gone) when (gone.Problem.Status == 404)
            {
                // Deleted since the ids were read.
            }
        }

        return new Page<SessionSummary>(items, next);
    }

    public Task<Reply> ListPowerUnionsAsync(string id, bool? useReserve, string? period, PageQuery page, Caller caller)
    {
        var range = page.ByPosition(caller.Faults);
        return queues.RunAsync<Reply>(id, new SessionCall(caller, List) { Size = SessionCall.AllOrders });

        Reply List(OpenSession open)
        {
            var plan = open.Session.PlanWith(useReserve ?? open.Session.UseReserve);
            var number = Summaries.PeriodOf(period, open.Factory, plan.FirstPeriod, caller.Faults);
            return Reply.Json(200, Summaries.ListPowerUnions(plan.Layout, number, range, plan), open.Version);
        }
    }

    public Task<Reply> RebaseAsync(string id, RebaseRequest request, bool explain, Caller caller)
    {
        caller.Faults.ThrowIfAny();
        return queues.RunAsync<Reply>(id, new SessionCall(caller, Rebase) { Size = SessionCall.AllOrders, NeedsNewestFactory = true });

        Reply Rebase(OpenSession open)
        {
            var (old, factory) = (open.Session, open.NewestFactory!);
            var asOf = OrderReader.CheckAsOf(request.AsOf ?? (factory.Horizon is null ? null : old.AsOf), factory, caller.Faults);
            caller.Faults.ThrowIfAny();
            var useReserve = request.UseReserve ?? old.UseReserve;
            if (!open.IsStale && (useReserve, asOf) == (old.UseReserve, old.AsOf))
                return Reply.Json(200, open.Summarise(explain), open.Version);

            try
            {
                var orders = old.Orders.From().Select(entry => new NamedEntry(entry, old.Factory.Products[entry.Order.Product]));
                var invalid = new Faults();
                var rebased = Fill(new Session(factory, useReserve, asOf), orders, invalid, old.Plan.Cancellation);
                invalid.ThrowIfAny();

                // Judged before it replaces the old one, so that a solve that is cancelled changes nothing.
                var summary = open.Summarise(rebased, open.Newest, open.Version + 1, explain);
                rebased.Orders.NextSequence = old.Orders.NextSequence;
                open.Rebase(rebased);
                return Reply.Json(200, summary, open.Version);
            }
            catch (ProblemException invalid)
            {
                var detail = $"Some orders would be invalid on revision {open.Newest.Number}. Remove or change them, or mend the factory. "
                    + invalid.Message;
                return (invalid.Problem with { Status = 409, Code = "invalid-orders", Detail = detail }).ToReply(open.Version);
            }
        }
    }

    public Task<Reply> DeleteAsync(string id, Caller caller) => queues.RunAsync<Reply>(id, new SessionCall(caller, open =>
    {
        open.IsDeleted = true;
        return Reply.NoContent;
    }));

    /// <summary>The session as it is now, for work that goes on outside its queue.</summary>
    public async Task<SessionCopy> CopyAsync(string id, Caller caller, string member = "copyFrom")
    {
        caller.Faults.CheckId(id, Place.Root, member, limits);
        caller.Faults.ThrowIfAny();
        var call = new SessionCall(new Caller(caller.Faults, caller.Aborted), Copy) { Size = SessionCall.AllOrders };
        var copy = await queues.RunAsync<SessionCopy>(id, call);
        return caller.Expects(copy.Version) ? copy : throw new ProblemException(Caller.Mismatch(copy.Version));

        static SessionCopy Copy(OpenSession open) => new(
            open.Factory, open.Revision, open.Newest, open.Version,
            open.Session.UseReserve, open.Session.AsOf, [.. open.Session.Orders.From()]);
    }

    private async Task<SessionCopy> EmptyAsync(string factoryId, Faults faults)
    {
        var (revision, factory) = await catalog.GetForBodyAsync(factoryId, faults);
        return new SessionCopy(factory, revision, revision, 0, UseReserve: false, AsOf: null, []);
    }

    private Session Fill(Session session, BookEntry[] entries, Faults faults, CancellationToken cancellation) =>
        Fill(session, entries.Select(entry => new NamedEntry(entry, session.Factory.Products[entry.Order.Product])), faults, cancellation);

    /// <summary>Puts orders into a new session, and reports by order id those that its factory or options make invalid.</summary>
    private Session Fill(Session session, IEnumerable<NamedEntry> entries, Faults faults, CancellationToken cancellation)
    {
        var reader = new OrderReader(session.Plan.Layout, faults, limits);
        var orderId = string.Empty;
        faults.Locate = member => $"orders[{orderId}].{member}";
        foreach (var ((sequence, order, _), name) in entries)
        {
            orderId = order.Id!;
            var product = reader.Product(name, Place.Root);
            reader.CheckDates(order.Release, order.Due, Place.Root);
            reader.CountLoad(product, order.Quantity, Place.Root);
            if (faults.Count == 0)
                session.Restore(new BookEntry(sequence, order with { Product = product!.Value }));
            session.Orders.NextSequence = sequence + 1;
        }

        session.Plan.Cancellation = cancellation;
        return session;
    }

    private readonly record struct NamedEntry(BookEntry Entry, string Product);
}

/// <summary>A session's orders and options at one version.</summary>
internal sealed record SessionCopy(
    Factory Factory, FactoryRevision Revision, FactoryRevision Newest, long Version, bool UseReserve, DateOnly? AsOf, BookEntry[] Orders);
