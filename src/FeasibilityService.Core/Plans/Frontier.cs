using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>Finds the hardest of a family of requests that a plan can take: the largest quantity, or the earliest date.</summary>
/// <remarks>
/// <para>
/// Model: <c>linesAt(n)</c> gives the orders of request n, for multiples of <c>step</c>. A higher n has more load or narrower windows, so
/// what fits is a range from 0. Components are independent, so they are taken in turn, and each can only lower the answer.
/// </para>
/// <para>
/// Invariant: nothing above the bound fits. The bound is tried; a refusal comes with prices, and those say without any search which
/// requests they refuse too. For quantities this is Newton's method on a convex function, and takes a few tries. Windows make the function
/// jump, so after those every second try halves the range instead.
/// </para>
/// </remarks>
internal sealed class Frontier(Plan plan, Func<decimal, Order[]> linesAt, decimal step)
{
    private const int NewtonTries = 4;

    // For rates written from doubles: 8 hours at 0.1666666666666667 make 48.
    private const decimal QuantityAllowance = 0.00000001m;

    private readonly OrderLoads _loads = new(plan.Layout, plan.FirstPeriod);

    /// <summary>The share of the answer that may be given up to save tries.</summary>
    public decimal Precision { get; init; }

    /// <summary>The highest n up to <paramref name="bound"/> that fits. Negative if none does. The plan's loads stay as they are.</summary>
    public decimal Find(decimal bound)
    {
        bound = Highest(bound, lines => Array.TrueForAll(lines, line => !plan.IsLate(line)));
        if (bound < 0)
            return bound;

        var ledgers = new List<Ledger>();
        foreach (var line in linesAt(bound))
        {
            foreach (ref readonly var load in _loads.Read(line))
                ledgers.Add(plan.LedgerOf(load.Component));
        }

        ledgers = [.. ledgers.Distinct()];
        foreach (var ledger in ledgers)
        {
            ledger.Method.Settle(plan.Cancellation);
            bound = Allowed(bound, ledger, ledger.Method.Unusable(), slack: 0);
        }

        foreach (var ledger in ledgers)
            bound = Lower(bound, ledger);
        return bound;
    }

    private decimal Lower(decimal bound, Ledger ledger)
    {
        var fitting = -step;
        for (var tries = 0; bound - fitting > Math.Max(0, Precision * fitting); tries++)
        {
            var halves = tries >= NewtonTries && tries % 2 == 0;
            var n = halves ? Middle(fitting, bound + step) : bound;
            if (Try(n, ledger) is { } cut)
                bound = Allowed(n - step, ledger, cut, cut.Slack(ledger.Component.Capacities, ledger.Demands.All));
            else
                fitting = n;
        }

        return fitting;
    }

    private CellPrices? Try(decimal n, Ledger ledger)
    {
        var lines = linesAt(n);
        Change(ledger, lines, add: true);
        try
        {
            return ledger.Method.FindCut(plan.Cancellation);
        }
        finally
        {
            Change(ledger, lines, add: false);
        }
    }

    private void Change(Ledger ledger, Order[] lines, bool add)
    {
        foreach (var line in lines)
        {
            foreach (ref readonly var load in _loads.Read(line))
            {
                if (load.Component == ledger.Component.Number)
                    ledger.Change(load, line.Product, add ? load.Amount : -load.Amount);
            }
        }
    }

    /// <summary>
    /// The highest n whose load costs no more than the slack, at these prices. From unrounded numbers, so no rounding is sold.
    /// </summary>
    private decimal Allowed(decimal bound, Ledger ledger, CellPrices prices, decimal slack) => Highest(bound, lines =>
    {
        decimal cost = 0;
        foreach (var line in lines)
        {
            foreach (ref readonly var load in _loads.Read(line))
            {
                var price = load.Component == ledger.Component.Number && load.Amount.Ceil > 0 ? prices.Of(load.Set, load.Window) : 0;
                if (price * load.Amount.Fine > 1e30)
                    return false;
                if (price > 0)
                    cost += (decimal)price * load.Amount.Value * (1 - Forgiven(line.Quantity));
            }
        }

        return cost <= Math.Max(0, slack);
    });

    private static decimal Forgiven(decimal quantity) => QuantityAllowance / Math.Max(quantity, 100 * QuantityAllowance);

    private decimal Highest(decimal bound, Predicate<Order[]> holds)
    {
        if (bound < 0 || holds(linesAt(bound)))
            return bound;

        var highest = -step;
        while (bound - highest > step)
        {
            var middle = Middle(highest, bound);
            if (holds(linesAt(middle)))
                highest = middle;
            else
                bound = middle;
        }

        return highest;
    }

    /// <summary>A multiple of the step strictly between two that are not neighbours.</summary>
    private decimal Middle(decimal low, decimal high) => low + (Math.Floor((high - low) / step / 2) * step);
}
