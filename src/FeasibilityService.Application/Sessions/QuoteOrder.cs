using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Sessions.Queue;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Application.Sessions;

/// <summary>What more a session can take at one version.</summary>
public sealed record QuoteReport(SessionState Session, Question Question, QuoteResult Result);

/// <summary>What a quote got done in the session's turn: its result, or else the plan as it was, to finish on.</summary>
internal sealed record QuoteTurn(SessionState Session, Question Question, QuoteResult? Result, Plan? Frozen);

/// <summary>
/// Quotes on the session's own plan, which is warm and so far quicker than a copy. It gives up the turn only when
/// <paramref name="HoldsOthersUp"/> says so.
/// </summary>
internal sealed record QuoteOrder(QuoteRequest Request, Func<bool> HoldsOthersUp) : SessionCommand<QuoteTurn>
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(20);

    internal override bool NeedsNewestFactory => true;

    internal override bool GivesWay => true;

    internal override int Size(OpenSession open) => Request.Lines?.Count ?? 1;

    internal override QuoteTurn Run(OpenSession open, Faults faults, Limits limits)
    {
        open.RefuseNeedsOfNewest(faults, (layout, found) => new QuoteReader(layout, found, limits).Read(Request));
        var plan = open.Session.Plan;
        var question = new QuoteReader(plan.Layout, faults, limits).Read(Request);

        // Whoever waits needs the plan settled too, so nothing is gained by giving way before that.
        plan.Judge(explain: false);
        var result = TryQuote(plan, question);
        return new QuoteTurn(open.State, question, result, result is null ? open.FreezePlan() : null);
    }

    private QuoteResult? TryQuote(Plan plan, Question question)
    {
        // Not disposed, because the timer may fire once more after its own end. It holds nothing that needs it.
        var turn = new CancellationTokenSource();
        var deadline = plan.Cancellation;
        using var link = deadline.UnsafeRegister(_ => turn.Cancel(), null);
        using var watch = new Timer(_ => GiveWayIfNeeded(turn), null, LookEvery, LookEvery);
        plan.Cancellation = turn.Token;
        try
        {
            return plan.Quote(question.Lines, question.Parts);
        }
        catch (OperationCanceledException) when (!deadline.IsCancellationRequested)
        {
            return null;
        }
        finally
        {
            plan.Cancellation = deadline;
        }
    }

    private void GiveWayIfNeeded(CancellationTokenSource turn)
    {
        if (HoldsOthersUp())
            turn.Cancel();
    }
}
