namespace FeasibilityService.Solver.Schedules;

/// <summary>When dispatching divides an operation that may be split.</summary>
internal enum Splitting : byte
{
    Never,
    WhenLate,
    WheneverSooner,
}

/// <summary>How dispatching treats one order. <paramref name="Delay"/>, in periods, moves it back in the queue, or forward if negative.</summary>
internal readonly record struct Treatment(double Delay, Splitting Splitting);

/// <summary>
/// Everything that decides a dispatching pass. Operations are taken by their own due moments, which are counted back from the order's
/// with <paramref name="Lead"/> times the duration of each later step. A machine is chosen for the earliest end, plus
/// <paramref name="Thrift"/> times the time that it takes, which spares capacity for what follows.
/// </summary>
internal sealed record DispatchRule(double Lead, double Thrift, Treatment[] Orders, Quotas? Quotas = null)
{
    public static DispatchRule First(Shop shop) =>
        Of(shop, lead: 2, thrift: 1, shop.IsMakespan ? Splitting.Never : Splitting.WhenLate);

    public static DispatchRule Of(Shop shop, double lead, double thrift, Splitting splitting) =>
        new(lead, thrift, [.. Enumerable.Repeat(new Treatment(0, splitting), shop.Orders.Length)]);

    public DispatchRule Splits(Splitting splitting) => this with { Orders = [.. Orders.Select(order => order with { Splitting = splitting })] };

    public DispatchRule Delays(Func<int, double> delay) =>
        this with { Orders = [.. Orders.Select((order, index) => order with { Delay = order.Delay + delay(index) })] };
}
