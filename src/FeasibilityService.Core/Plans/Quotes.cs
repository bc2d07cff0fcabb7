using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>What a quote is asked for.</summary>
[Flags]
public enum QuoteParts
{
    /// <summary>The most of the first line's product that fits its dates.</summary>
    MaxQuantity = 1,

    /// <summary>Whether all lines fit together, the reason if not, and with a horizon their earliest period.</summary>
    Fit = 2,
}

/// <summary>
/// <paramref name="Reason"/> is the verdict on the plan with the lines, if they do not fit. <paramref name="IsOverloaded"/> says that the
/// plan does not fit even without them.
/// </summary>
public sealed record QuoteResult(decimal? MaxQuantity, bool? Fits, int? EarliestPeriod, Verdict? Reason, bool IsOverloaded);

/// <summary>What more a plan can take without raising its shortfall. The loads are the same afterwards.</summary>
public static class Quotes
{
    private const decimal Millionth = 0.000001m;

    // Windows narrow in small steps as a quantity grows, and the last few are not worth a search each.
    private const decimal PrecisionWithLeadTime = 0.00005m;

    /// <summary>
    /// The lines have the same dates. Unlike an order, a quote for a period that has gone by does not mean the first open one.
    /// </summary>
    public static QuoteResult Quote(this Plan plan, Order[] lines, QuoteParts parts)
    {
        var horizon = plan.Layout.Factory.Horizon;
        var isPast = lines[0].Due is { } due && horizon!.PeriodOf(due) < plan.FirstPeriod;
        var quote = new QuoteResult(null, null, null, null, IsOverloaded: !plan.Judge(explain: false).Feasible);
        if (parts.HasFlag(QuoteParts.Fit))
        {
            var earliest = plan.EarliestPeriod(lines);
            var fits = !isPast && earliest <= plan.WindowOf(lines[0]).To;
            quote = quote with { Fits = fits, EarliestPeriod = horizon is null ? null : earliest };
            if (!fits)
                quote = quote with { Reason = isPast ? AllLate(plan, lines) : VerdictWith(plan, lines) };
        }

        return parts.HasFlag(QuoteParts.MaxQuantity) ? quote with { MaxQuantity = isPast ? 0 : plan.MaxQuantity(lines[0]) } : quote;
    }

    /// <summary>The most of the order's product that fits its dates, rounded down to 6 decimals. Null when there is no limit.</summary>
    public static decimal? MaxQuantity(this Plan plan, Order order)
    {
        var layout = plan.Layout;
        double LoadOf(decimal quantity) => layout.RoughLoad(order with { Quantity = quantity });

        var bound = Order.MaxQuantity;
        while (bound > 0 && LoadOf(bound) > ExactLoad.Ceiling)
            bound = Math.Round(bound * (decimal)Math.Min(ExactLoad.Ceiling / LoadOf(bound), 1 - 1e-12), 6, MidpointRounding.ToZero);

        var frontier = new Frontier(plan, quantity => [order with { Quantity = quantity }], Millionth)
        {
            Precision = layout.Factory.HasLeadTime(order.Product) ? PrecisionWithLeadTime : 0,
        };
        var max = Math.Max(0, frontier.Find(BoundByOwnMachines(plan, order, bound)));
        var growsWithQuantity = layout.OperationsOf(order.Product).ToArray().Any(operation => operation.LoadPerUnit > 0);
        return growsWithQuantity || max < bound ? Rounded(plan, order, max, frontier.Precision) : null;
    }

    /// <summary>The first period by which all the lines fit, whatever their due date. Null when none does.</summary>
    public static int? EarliestPeriod(this Plan plan, Order[] lines, int notBefore = 0)
    {
        var factory = plan.Layout.Factory;
        var last = factory.Periods - 1;
        Order[] DueBefore(decimal periods) =>
            Array.ConvertAll(lines, line => line with { Due = factory.Horizon?.LastDay(last - (int)periods) });

        var spare = new Frontier(plan, DueBefore, step: 1).Find(last - Math.Max(notBefore, plan.WindowOf(lines[0]).From));
        return spare < 0 ? null : last - (int)spare;
    }

    /// <summary>A little more than would fit in an empty factory. A first try far above that would move load aside for nothing.</summary>
    private static decimal BoundByOwnMachines(Plan plan, in Order order, decimal bound)
    {
        var window = plan.WindowOf(order);
        foreach (var operation in plan.Layout.OperationsOf(order.Product))
        {
            var component = plan.Layout.Components[operation.Component];
            double micros = 1;
            foreach (var machine in component.Sets[operation.Set].Machines)
            {
                foreach (var capacity in component.Capacities.AsSpan(component.Cells.Of(machine, window)))
                    micros += capacity.Ceil;
            }

            // The margin keeps it above what the search forgives. Without a load per unit it is infinite.
            var most = Math.Ceiling(1.001 * micros / 1e6 / (double)operation.LoadPerUnit);
            if (most < (double)bound)
                bound = (decimal)most;
        }

        return bound;
    }

    /// <summary>
    /// The true limit is often a round number or whole batches. The search ends a little past that, on what is forgiven, or a little short.
    /// </summary>
    private static decimal Rounded(Plan plan, Order order, decimal max, decimal precision)
    {
        decimal IfNear(decimal round, decimal mostBelow) =>
            round != max && max - round <= mostBelow && round - max <= 2 * PrecisionWithLeadTime * max
                && (round < max || Fits(plan, order with { Quantity = round }))
                ? Math.Round(round, 6, MidpointRounding.ToZero)
                : max;

        if (precision > 0)
        {
            max = IfNear(Math.Round(max, 1), mostBelow: precision * max / 2);
            max = IfNear(Math.Ceiling(max), mostBelow: 0);
        }

        var (first, end) = plan.Layout.Factory.OperationsOf(order.Product);
        for (var operation = first; operation < end; operation++)
            max = IfNear(plan.Layout.Factory.RulesOf(operation).Rounded(max), mostBelow: max);
        return max;
    }

    private static bool Fits(Plan plan, in Order order)
    {
        var fits = plan.TryAdd(order);
        if (fits)
            plan.Remove(order);
        return fits;
    }

    private static Verdict VerdictWith(Plan plan, Order[] lines)
    {
        foreach (var (index, line) in lines.Index())
            plan.Add(line, index);
        try
        {
            return plan.Judge();
        }
        finally
        {
            foreach (var (index, line) in lines.Index())
                plan.Remove(line, index);
        }
    }

    private static Verdict AllLate(Plan plan, Order[] lines)
    {
        var loads = new OrderLoads(plan.Layout, plan.FirstPeriod);
        var late = lines.Take(Verdict.MaxLateOrders).Select((line, index) =>
        {
            loads.Read(line);
            return new LateOrder(index, line.Id, loads.EarliestPeriod);
        });
        return new Verdict(false, []) { LateOrderCount = lines.Length, LateOrders = [.. late] };
    }
}
