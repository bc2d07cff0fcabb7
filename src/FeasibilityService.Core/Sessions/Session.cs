using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Core.Sessions;

/// <summary>Orders and their plan, kept in step, on one revision of a factory. Not thread-safe.</summary>
public sealed class Session(Factory factory, bool useReserve, DateOnly? asOf)
{
    private Plan? _twin;

    public Factory Factory => factory;

    public bool UseReserve => useReserve;

    public DateOnly? AsOf => asOf;

    public OrderBook Orders { get; } = new();

    public Plan Plan { get; } = new(factory.Layout(useReserve), factory.FirstPeriod(asOf));

    /// <summary>The orders' standard load, precise enough to compare with limits.</summary>
    public double RoughLoad { get; private set; }

    /// <summary>Roughly the bytes that the session holds, for bounding caches.</summary>
    public long Footprint() => (160L * Orders.Count) + (2 * Orders.IdLength) + Plan.Footprint() + (_twin?.Footprint() ?? 0);

    public Verdict Judge(bool explain = true) => Plan.Judge(explain, Twin);

    /// <summary>The same orders with or without reserve. Only to be read.</summary>
    public Plan PlanWith(bool reserve) => factory.Layout(reserve) == Plan.Layout ? Plan : Twin();

    /// <summary>Applies a committed entry without judging it.</summary>
    public void Restore(in BookEntry entry) => Follow(Orders.Restore(entry));

    /// <summary>Takes back the writes since <see cref="OrderBook.Uncommitted"/> had this value.</summary>
    public void RollBack(int mark)
    {
        while (Orders.Uncommitted > mark)
            Follow(Orders.Undo());
    }

    /// <summary>The part of an order that is no addition: as much as it had before, in a window that is no narrower.</summary>
    internal decimal Kept(in Edit edit) =>
        edit is { Before: { } before, After: { } after } && before.Product == after.Product
        && Plan.LineOf(after).Window.Contains(Plan.LineOf(before).Window)
            ? Math.Min(before.Quantity, after.Quantity)
            : 0;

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
        var additions = edits.Length == 1 ? stackalloc Line[1] : new Line[edits.Length];
        var count = 0;
        foreach (ref readonly var edit in edits)
        {
            var kept = Kept(edit);
            Relax(edit, kept, undo: false);
            if (edit.After is { } after && after.Quantity > kept)
                additions[count++] = Plan.LineOf(after) with { Quantity = after.Quantity - kept };
        }

        var fits = false;
        try
        {
            return fits = Plan.TryAdd(additions[..count]);
        }
        finally
        {
            foreach (ref readonly var edit in edits)
            {
                if (fits)
                    Record(edit);
                else
                    Relax(edit, Kept(edit), undo: true);
            }
        }
    }

    private static void Replace(Plan plan, in Edit edit)
    {
        if (edit.Before is { } before)
            plan.Remove(plan.LineOf(before));
        if (edit.After is { } after)
            plan.Add(plan.LineOf(after));
    }

    /// <summary>Takes the plan from the order as it was to its kept part, or back.</summary>
    private void Relax(in Edit edit, decimal kept, bool undo)
    {
        if (edit.Before is not { } before)
            return;

        // While the window stays, only the difference moves, and the rest of the order keeps its place.
        var moves = kept > 0 && Plan.LineOf(before).Window != Plan.LineOf(edit.After!.Value).Window;
        var step = moves
            ? new Edit(before, edit.After!.Value with { Quantity = kept })
            : new Edit(before with { Quantity = before.Quantity - kept }, null);
        Replace(Plan, undo ? new Edit(step.After, step.Before) : step);
    }

    private void Record(in Edit edit)
    {
        Orders.Write(edit);
        FollowBesidePlan(edit);
    }

    private void Follow(in Edit edit)
    {
        Replace(Plan, edit);
        FollowBesidePlan(edit);
    }

    private void FollowBesidePlan(in Edit edit)
    {
        RoughLoad += LoadChange(edit);
        if (_twin is not null)
            Replace(_twin, edit);
    }

    /// <summary>The plan with the other choice about reserve. Built when it is first needed, and kept in step from then on.</summary>
    private Plan Twin()
    {
        if (_twin is null)
        {
            _twin = new Plan(factory.Layout(!useReserve), Plan.FirstPeriod);
            foreach (var entry in Orders.From())
                _twin.Add(_twin.LineOf(entry.Order));
        }

        _twin.Cancellation = Plan.Cancellation;
        return _twin;
    }
}
