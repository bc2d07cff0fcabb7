using System.Security.Cryptography;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Application.Values;
using FeasibilityService.Core;
using FeasibilityService.Core.Plans;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Application.Sessions;

/// <summary>How a new session differs from its source. <paramref name="FactoryId"/> puts it on that factory's newest revision.</summary>
public sealed record ForkOptions(string? FactoryId, bool? UseReserve, DateOnly? AsOf);

/// <summary>The way to sessions: it creates and lists them, and runs every other command in its session's turn.</summary>
public sealed class SessionService(
    SessionQueues queues, SessionWriter writer, SessionStore store, FactoryCatalog catalog, Compute compute, Limits limits)
{
    // How long a list waits for one session's explained verdict, and then for its yes or no alone.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LastPatience = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan MaxWaitBehindQuotes = TimeSpan.FromMilliseconds(100);

    /// <summary>Completes when what the command changed is on disk, together with the receipt's answer.</summary>
    public Task<T> RunAsync<T>(string id, SessionCommand<T> command, Caller caller, Receipt<T>? receipt = null) =>
        queues.RunAsync(id, new SessionCall<T>(command, caller, receipt));

    /// <summary>The session that the request's <paramref name="member"/> names, as it is now.</summary>
    public Task<SessionCopy> CopyAsync(string id, string member, Caller caller, IReadOnlyList<OrderRequest?>? beside = null)
    {
        caller.Faults.CheckId(id, Place.Root, member, limits);
        caller.Faults.ThrowIfAny();
        return RunAsync(id, new CopySession(beside), caller);
    }

    /// <summary>What a session without orders would be on the factory's newest revision.</summary>
    public async Task<SessionCopy> EmptyAsync(string factoryId, Faults faults)
    {
        var (revision, factory) = await catalog.GetForBodyAsync(factoryId, faults);
        return new SessionCopy(new SessionState(string.Empty, factory, revision, revision, 0, UseReserve: false, AsOf: null, 0), []);
    }

    /// <summary>Answers in the session's turn or, if that would hold up others for long, on a copy of its plan afterwards.</summary>
    public async Task<QuoteReport> QuoteAsync(string id, QuoteRequest request, Caller caller)
    {
        var command = new QuoteOrder(request, () => queues.LongestWait(id) > MaxWaitBehindQuotes);
        var (session, question, result, frozen) = await RunAsync(id, command, caller);
        result ??= await compute.SolveAsync(heavy: true, QuoteOnCopy, caller.Aborted);
        return new QuoteReport(session, question, result);

        QuoteResult QuoteOnCopy(CancellationToken cancellation)
        {
            var copy = frozen!.Copy();
            copy.Cancellation = cancellation;
            return copy.Quote(question.Lines, question.Parts);
        }
    }

    /// <summary>Opens a session with the source's orders. An option that is null is the source's.</summary>
    public async Task<SessionReport> CreateAsync(
        string id, SessionCopy source, ForkOptions options, Caller caller, Receipt<SessionReport>? receipt = null)
    {
        var (from, orders) = source;
        var onto = options.FactoryId is { } other ? (await EmptyAsync(other, caller.Faults)).State : from;
        var asOf = OrderReader.CheckAsOf(options.AsOf ?? (onto.Factory.Horizon is null ? null : from.AsOf), onto.Factory, caller.Faults);
        caller.Faults.ThrowIfAny();

        var uid = BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long))) | 1;
        var header = new SessionHeader(id, uid, 0, onto.Revision, options.UseReserve ?? from.UseReserve, asOf, orders.Count);
        var (open, report, snapshot) = await compute.SolveAsync(Compute.IsHeavy(onto.Factory, orders.Count), Build, caller.Aborted);
        if (await store.CreateAsync(header, snapshot, receipt?.Write(report)))
        {
            writer.Adopt(open);
            return report;
        }

        // The factory may be what is gone.
        await catalog.NewestAsync(header.Factory.Id);
        throw Failures.IdTaken("session", id);

        (OpenSession, SessionReport, List<byte[]>) Build(CancellationToken cancellation)
        {
            var session = new Session(onto.Factory, header.UseReserve, asOf);
            session.Orders.MakeRoom(orders.Count);
            if (options.FactoryId is null)
                session.Fill(orders, from.Factory, caller.Faults, limits);
            else
                session.Move(orders, from, onto.Revision, limits);
            session.Plan.Cancellation = cancellation;
            var built = new OpenSession(header, onto.Newest, session);
            return (
                built,
                new SessionReport(built.State, session.Judge()),
                OrderCodec.Encode(session.Orders.From(), session.Factory, session.Orders.NextSequence));
        }
    }

    public Task<List<string>> ListIdsAsync(string after, int limit) => store.ListAsync(after, limit);

    /// <summary>
    /// Judges sessions for a list, which no one of them may hold up or fail. A slow one gives its yes or no alone; one that cannot
    /// even do that is named as busy.
    /// </summary>
    public async Task<(List<SessionReport> Reports, List<string> Busy)> JudgeAllAsync(
        IEnumerable<string> ids, bool explain, CancellationToken cancellation)
    {
        var reports = new List<SessionReport>();
        var busy = new List<string>();
        foreach (var id in ids)
        {
            try
            {
                var report = await TryJudgeAsync(id, explain, Patience, cancellation)
                    ?? await TryJudgeAsync(id, explain: false, LastPatience, cancellation);
                if (report is null)
                    busy.Add(id);
                else
                    reports.Add(report);
            }
            catch (FailureException gone) when (gone.Failure.Kind == FailureKind.NotFound)
            {
                // Deleted since the ids were read.
            }
        }

        return (reports, busy);
    }

    private async Task<SessionReport?> TryJudgeAsync(string id, bool explain, TimeSpan patience, CancellationToken cancellation)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        waiting.CancelAfter(patience);
        try
        {
            return await RunAsync(id, new JudgeSession(explain), new Caller(new Faults(), waiting.Token)).WaitAsync(waiting.Token);
        }
        catch (Exception slow) when (!cancellation.IsCancellationRequested && IsSlowness(slow))
        {
            return null;
        }

        static bool IsSlowness(Exception exception) => exception
            is OperationCanceledException or SolverException or FailureException { Failure.Kind: not FailureKind.NotFound };
    }
}
