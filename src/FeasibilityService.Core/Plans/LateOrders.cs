namespace FeasibilityService.Core.Plans;

/// <summary>A plan's late orders, in an order that does not depend on how the plan came about. Equal ones are counted.</summary>
internal sealed class LateOrders
{
    private static readonly Comparer<LateOrder> ByIndexThenId = Comparer<LateOrder>.Create((a, b) =>
    {
        var order = (a.Index ?? int.MaxValue).CompareTo(b.Index ?? int.MaxValue);
        if (order == 0)
            order = string.CompareOrdinal(a.Id, b.Id);
        return order != 0 ? order : Nullable.Compare(a.EarliestPeriod, b.EarliestPeriod);
    });

    private readonly SortedDictionary<LateOrder, int> _counts = new(ByIndexThenId);

    public int Count { get; private set; }

    public void Change(LateOrder order, int change)
    {
        var count = _counts.GetValueOrDefault(order) + change;
        if (count == 0)
            _counts.Remove(order);
        else
            _counts[order] = count;
        Count += change;
    }

    public void CopyTo(LateOrders copy)
    {
        foreach (var (order, count) in _counts)
            copy.Change(order, count);
    }

    public LateOrder[] First() => [.. _counts.SelectMany(late => Enumerable.Repeat(late.Key, late.Value)).Take(Verdict.MaxLateOrders)];
}
