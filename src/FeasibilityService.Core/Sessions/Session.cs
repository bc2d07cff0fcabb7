using System.Runtime.InteropServices;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Core.Sessions;

/// <summary>Orders and their plan, kept in step, on one revision of a factory. Not thread-safe.</summary>
public sealed class Session(Factory factory, bool useReserve, DateOnly? asOf)
{
    // Built when a verdict first needs it, and kept in step from then on. Reserve never raises a standard load, so it is within the limit.
    private Plan? _planWithReserve;

    public Factory Factory => factory;

    public bool UseReserve => useReserve;

    public DateOnly? AsOf => asOf;

    public OrderBook Orders { get; } = new();

    public Plan Plan { get; } = new(Layout.Of(factory, useReserve), factory.FirstPeriod(asOf));

    /// <summary>The orders' standard load, precise enough to compare with limits.</summary>
    public double RoughLoad { get; private set; }

    /// <summary>Roughly the bytes that the session holds, for bounding caches.</summary>
    public long Footprint() => Orders.Footprint() + Plan.Footprint() + (_planWithReserve?.Footprint() ?? 0);

    public Verdict Judge(bool explain = true) => Plan.Judge(explain, PlanWithReserve);

    /// <summary>The same orders with or without reserve, only to be read. Null if their load is then more than a plan can hold.</summary>
    public Plan? TryPlanWith(bool reserve)
    {
        var layout = Layout.Of(factory, reserve);
        if (layout == Plan.Layout)
            return Plan;
        if (reserve)
            return PlanWithReserve();
        return Orders.From().Sum(entry => layout.RoughLoad(entry.Order)) <= ExactLoad.Ceiling ? PlanOn(layout) : null;
    }

    /// <summary>Applies a committed entry without judging it.</summary>
    public void Restore(in BookEntry entry) => Follow(Orders.Restore(entry));

    /// <summary>Takes back the writes since <see cref="OrderBook.Uncommitted"/> had this value.</summary>
    public void RollBack(int mark)
    {
        while (Orders.Uncommitted > mark)
            Follow(Orders.Undo());
    }

    /// <summary>Makes the writes so far final, and gives back the memory that quotes, dry runs and refusals have taken.</summary>
    public void Commit()
    {
        Orders.Commit();
        Plan.Trim();
        _planWithReserve?.Trim();
    }

    /// <summary>To be called after a <see cref="SolverException"/>. The orders stay, and the next question starts from cold.</summary>
    public void Reset()
    {
        Plan.Reset();
        _planWithReserve = null;
    }

    internal double LoadChange(in Edit edit) =>
        (edit.After is { } after ? Plan.Layout.RoughLoad(after) : 0) - (edit.Before is { } before ? Plan.Layout.RoughLoad(before) : 0);

    internal void Force(ReadOnlySpan<Edit> edits)
    {
        foreach (ref readonly var edit in edits)
        {
            Orders.Write(edit);
            Follow(edit);
        }
    }

    /// <summary>The acceptance rule: first what the edits remove, reduce or widen; then what they add, if it raises no shortfall.</summary>
    internal bool TryApply(ReadOnlySpan<Edit> edits)
    {
        List<Edit>? additions = null;
        var areAllNew = true;
        foreach (ref readonly var edit in edits)
            areAllNew &= edit.Before is null;
        foreach (ref readonly var edit in areAllNew ? [] : edits)
        {
            var kept = Plan.Kept(edit);
            Plan.Apply(edit with { After = kept });
            if (kept != edit.After)
                (additions ??= []).Add(edit with { Before = kept });
        }

        var fits = false;
        try
        {
            fits = Plan.TryApply(areAllNew ? edits : CollectionsMarshal.AsSpan(additions));
            return fits;
        }
        finally
        {
            foreach (ref readonly var edit in edits)
            {
                if (fits)
                    Record(edit);
                else
                    Plan.Apply(new Edit(Plan.Kept(edit), edit.Before));
            }
        }
    }

    private void Record(in Edit edit)
    {
        Orders.Write(edit);
        FollowBesidePlan(edit);
    }

    private void Follow(in Edit edit)
    {
        Plan.Apply(edit);
        FollowBesidePlan(edit);
    }

    private void FollowBesidePlan(in Edit edit)
    {
        RoughLoad += LoadChange(edit);
        _planWithReserve?.Apply(edit);
    }

    private Plan PlanWithReserve()
    {
        _planWithReserve ??= PlanOn(Layout.Of(factory, useReserve: true));
        _planWithReserve.Cancellation = Plan.Cancellation;
        return _planWithReserve;
    }

    private Plan PlanOn(Layout layout)
    {
        var plan = new Plan(layout, Plan.FirstPeriod) { Cancellation = Plan.Cancellation };
        foreach (var entry in Orders.From())
            plan.Add(entry.Order);
        return plan;
    }
}
