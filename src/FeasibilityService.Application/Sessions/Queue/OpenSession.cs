using FeasibilityService.Application.Errors;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Application.Sessions.Queue;

/// <summary>A session in memory: what is stored of it, and what the batch in hand has done to it. One thread at a time.</summary>
internal sealed class OpenSession(SessionHeader stored, FactoryRevision newest, Session session)
{
    // Loading a session may cost twice its orders and a little more; past that, a snapshot replaces the log.
    private const int WeightOfARow = 8;
    private const int WeightAlwaysAllowed = 4096;

    private bool _rebased;
    private (long Version, Plan Plan)? _frozen;

    public SessionHeader Stored { get; private set; } = stored;

    public FactoryRevision Newest { get; set; } = newest;

    /// <summary>Loaded only while the session is stale, for a batch that needs it.</summary>
    public Factory? NewestFactory { get; set; }

    public Session Session { get; private set; } = session;

    public Factory Factory => Session.Factory;

    public FactoryRevision Revision { get; private set; } = stored.Factory;

    public long Version { get; private set; } = stored.Version;

    public bool IsStale => Revision != Newest;

    public SessionState State => new(Stored.Id, Factory, Revision, Newest, Version, Session.UseReserve, Session.AsOf, Session.Orders.Count);

    /// <summary>Whether the database may have moved on without this copy, even if no other process shares it.</summary>
    public bool IsSuspect { get; set; }

    public bool IsDeleted { get; set; }

    public bool HasChanged => IsDeleted || Version != Stored.Version;

    /// <summary>The ids to look among for the one that was meant. Bounded, because other requests are waiting for the session.</summary>
    public IEnumerable<string> RecentOrderIds() =>
        Session.Orders.From(Session.Orders.NextSequence - Suggestions.MaxFromStore).Select(entry => entry.Order.Id!);

    /// <summary>A copy of the plan as it is now, only to be copied again. Those in one batch who ask at one version share it.</summary>
    public Plan FreezePlan()
    {
        if (_frozen?.Version != Version)
            _frozen = (Version, Session.Plan.Copy());
        return _frozen.Value.Plan;
    }

    /// <summary>Counts a request that changed the orders.</summary>
    public void Advance() => Version++;

    public void Rebase(Session rebased)
    {
        Session = rebased;
        Revision = Newest;
        _rebased = true;
        Advance();
    }

    public SessionCommit ToCommit(IReadOnlyCollection<StoredReply> replies)
    {
        if (IsDeleted || !HasChanged)
            return new SessionCommit(Stored, Newest, IsDeleted ? null : Stored, null, replies);

        var orders = Session.Orders;
        var weight = Stored.LogWeight + orders.Uncommitted + WeightOfARow;
        var snapshot = _rebased || weight > (2L * orders.Count) + WeightAlwaysAllowed;
        var blocks = OrderCodec.Encode(snapshot ? orders.From() : orders.UncommittedEntries(), Factory, orders.NextSequence);
        var header = new SessionHeader(
            Stored.Id, Stored.Uid, Version, Revision, Session.UseReserve, Session.AsOf, LogWeight: snapshot ? orders.Count : weight);
        return new SessionCommit(Stored, Newest, header, new OrderLog(blocks, snapshot), replies);
    }

    /// <summary>The orders in memory are now those of this stored header.</summary>
    public void Match(SessionHeader header)
    {
        Stored = header;
        Version = header.Version;
        NewestFactory = null;
        _frozen = null;
        _rebased = false;
        Session.Commit();
    }

    /// <summary>Goes back to what is stored. False when that takes loading it again.</summary>
    public bool TryRollBack()
    {
        if (_rebased)
            return false;
        Session.RollBack(0);
        _frozen = null;
        Version = Stored.Version;
        IsDeleted = false;
        return true;
    }
}
