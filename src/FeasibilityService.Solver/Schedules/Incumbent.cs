namespace FeasibilityService.Solver.Schedules;

/// <summary>The best schedule that any thread has found.</summary>
internal sealed class Incumbent(Shop shop, Solution first)
{
    private readonly Lock _gate = new();
    private readonly Cost _bound = Cost.Of(shop, [.. shop.Orders.Select(order => order.Earliest)]);
    private volatile Solution _best = first;

    public Solution Best => _best;

    /// <summary>Whether it costs no more than if every order had the factory to itself.</summary>
    public bool IsOptimal => !_bound.IsBelow(_best.Cost);

    public bool IsOnTime => _best.Cost.LateOrderCount == 0;

    public void Offer(Solution solution)
    {
        lock (_gate)
        {
            if (solution.Cost.IsBelow(_best.Cost))
                _best = solution;
        }
    }
}
