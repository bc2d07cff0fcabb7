namespace FeasibilityService.Solver.Schedules;

/// <summary>When dispatching divides an operation that may be split.</summary>
internal enum Splitting : byte
{
    Never,
    WhenLate,
    WheneverSooner,
}

/// <summary>How dispatching treats one order. <paramref name="Delay"/> makes it less urgent by so many periods.</summary>
internal readonly record struct Treatment(double Delay, Splitting Splitting);

/// <summary>Everything that decides a dispatching pass.</summary>
/// <param name="Lead">An operation is due before its order by this many times the duration of the later steps.</param>
/// <param name="Thrift">A machine is chosen for the earliest end plus this many times its duration, which spares capacity.</param>
/// <param name="KeepsBusy">Whether operations are taken as by a <see cref="ShopFloor"/>, or strictly by urgency.</param>
internal sealed record DispatchRule(double Lead, double Thrift, bool KeepsBusy, Treatment[] Orders, Quotas? Quotas = null)
{
    public static DispatchRule First(Shop shop)
    {
        var treatment = new Treatment(Delay: 0, shop.IsMakespan ? Splitting.Never : Splitting.WhenLate);
        return new DispatchRule(Lead: 1.5, Thrift: 1, ShopFloor.Suits(shop), [.. Enumerable.Repeat(treatment, shop.Orders.Length)]);
    }

    public DispatchRule Splits(Splitting splitting) =>
        this with { Orders = [.. Orders.Select(order => order with { Splitting = splitting })] };

    public DispatchRule Delays(Func<int, double> delay) =>
        this with { Orders = [.. Orders.Select((order, index) => order with { Delay = order.Delay + delay(index) })] };
}
