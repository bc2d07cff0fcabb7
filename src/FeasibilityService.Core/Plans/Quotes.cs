using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Plans;

/// <summary>What more a plan can take without raising its shortfall. The loads are the same afterwards.</summary>
public static class Quotes
{
    private const decimal Step = 0.000001m;

    /// <summary>The most of a product that fits in a window, rounded down to 6 decimals. Null when it takes no capacity.</summary>
    /// <remarks>
    /// Operations may share machines, so the answer is the least ratio of slack to load over all cuts. Newton's method finds it:
    /// try a quantity, and if a cut refuses it, go on with the quantity that just fills that cut.
    /// </remarks>
    public static decimal? MaxQuantity(this Plan plan, int product, Window window)
    {
        var operations = plan.Layout.OperationsOf(product).ToArray().Where(operation => operation.StandardLoad > 0).ToArray();
        if (operations.Length == 0)
            return null;

        var quantity = Divide((decimal)ExactLoad.Ceiling, operations.Sum(operation => operation.StandardLoad));
        foreach (var operation in operations)
            quantity = Math.Min(quantity, Divide(CapacityFor(plan, operation, window), operation.StandardLoad));

        // For one demand in a network without rates, a minimum cut is the answer, and trying again would only confirm it.
        var firstCutIsTightest = operations.GroupBy(operation => operation.Component)
            .All(group => group.Count() == 1 && !plan.Layout.Components[group.Key].IsRated);
        quantity = RoundDown(quantity);
        while (quantity > 0 && Refusal(plan, new Line(product, quantity, window), operations) is { } bound)
        {
            quantity = Math.Min(RoundDown(bound), quantity - Step);

            if (firstCutIsTightest && quantity <= bound)
                break;
        }

        return Math.Max(0, quantity);
    }

    public static bool Fits(this Plan plan, in Line line)
    {
        var fits = plan.TryAdd(line);
        if (fits)
            plan.Remove(line);
        return fits;
    }

    /// <summary>The first period by which all of the line fits, from its window's start on. Null when none does.</summary>
    public static int? EarliestPeriod(this Plan plan, Line line)
    {
        var (from, last) = (line.Window.From, plan.Layout.Factory.Periods - 1);
        bool FitsBy(int period) => plan.Fits(line with { Window = new Window(from, period) });

        // Doubling first: most answers are near, and short windows are cheap to try.
        var (tooEarly, enough) = (from - 1, from);
        for (var step = 1; !FitsBy(enough); step *= 2)
        {
            if (enough == last)
                return null;
            (tooEarly, enough) = (enough, Math.Min(last, enough + step));
        }

        while (enough - tooEarly > 1)
        {
            var middle = (tooEarly + enough) / 2;
            (tooEarly, enough) = FitsBy(middle) ? (tooEarly, middle) : (middle, enough);
        }

        return enough;
    }

    /// <summary>Null if the line fits; otherwise a smaller quantity that none above can fit.</summary>
    private static decimal? Refusal(Plan plan, Line line, Operation[] operations)
    {
        var ledgers = operations.Select(operation => plan.LedgerOf(operation.Component)).Distinct().ToArray();
        foreach (var ledger in ledgers)
            ledger.Method.AsNetwork().Settle(plan.Cancellation);

        plan.Add(line);
        try
        {
            return ledgers.Min(ledger => ledger.Method.AsNetwork().FindCut(plan.Cancellation) is { } cut
                ? QuantityThatFills(cut, ledger, line, operations)
                : (decimal?)null);
        }
        finally
        {
            plan.Remove(line);
        }
    }

    /// <summary>From unrounded loads and capacities, so that a quote does not sell the rounding.</summary>
    private static decimal QuantityThatFills(Cut cut, Ledger ledger, Line line, Operation[] operations)
    {
        if (cut.Cells.Length == 0)
            return 0;

        var highest = cut.DemandPrices?.Concat(cut.CellPrices!).Max();
        decimal Price(double[]? prices, int i) => prices is null ? 1 : Precisely(prices[i] / highest!.Value);

        var overload = cut.Demands.Select((demand, i) => Price(cut.DemandPrices, i) * ledger.Demands[demand].Load.Value).Sum()
            - cut.Cells.Select((cell, i) => Price(cut.CellPrices, i) * ledger.Component.Capacity(cell)).Sum();
        var loadPerUnit = operations
            .Where(operation => operation.Component == ledger.Component.Number)
            .Sum(operation => Array.IndexOf(cut.Demands, ledger.DemandOf(operation, line.Window)) is var i and >= 0
                ? Price(cut.DemandPrices, i) * operation.StandardLoad
                : 0);
        return overload > 0
            ? line.Quantity - Divide(overload, loadPerUnit)
            : throw new SolverException("Rounding left the quote undecided: a refusal came with a cut that is not overloaded.");
    }

    private static decimal CapacityFor(Plan plan, Operation operation, Window window)
    {
        var component = plan.Layout.Components[operation.Component];
        return component.Sets[operation.Set].Machines
            .Sum(machine => Enumerable.Range((machine * component.Periods) + window.From, window.Length).Sum(component.Capacity));
    }

    // A cast keeps only 15 of a double's digits.
    private static decimal Precisely(double value) => (decimal)value + (decimal)(value - (double)(decimal)value);

    private static decimal Divide(decimal load, decimal loadPerUnit) =>
        load / Order.MaxQuantity >= loadPerUnit ? Order.MaxQuantity : load / loadPerUnit;

    // The allowance is for rates written from doubles: 8 hours at 0.1666666666666667 make 48.
    private static decimal RoundDown(decimal quantity) => Math.Round(quantity + (Step / 100), 6, MidpointRounding.ToNegativeInfinity);
}
