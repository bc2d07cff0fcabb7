using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods;

/// <summary>
/// Why a component is overloaded. <paramref name="Demands"/> are the blocked ones: those confined to the smallest set of cells with the
/// greatest overload. <paramref name="Version"/> changes whenever they may have.
/// </summary>
internal readonly record struct Overload(List<int> Demands, int Version);

/// <summary>
/// With rates, the two halves of a shortfall's proof: the prices of the cells and, following from those alone, of the demands; and by
/// demand the millionths that a placement leaves out. A closed cell has the price of the best use that it would have.
/// </summary>
internal sealed record Pricing(double[] OfCell, double[] OfDemand, Func<int, double> LeftOut);

/// <summary>Decides whether one component's demands fit.</summary>
/// <remarks>
/// <see cref="SetLoad"/> never searches and never fails, so it can undo anything, also after a search was cancelled. To judge
/// additions: <see cref="Settle"/>, raise the loads, ask <see cref="Fits"/>. In between, loads that are not blocked may also fall.
/// </remarks>
internal abstract class Method(Demands demands)
{
    protected Demands Demands { get; } = demands;

    /// <summary>To be called for each demand in turn, before its load is set. It counts as having none so far.</summary>
    public abstract void Open(int demand);

    public void SetLoad(int demand, ExactLoad load)
    {
        var before = Demands[demand].Load;
        Demands[demand].Load = load;
        Follow(demand, before, load);
    }

    /// <summary>Takes in a change that <see cref="Demands"/> already has.</summary>
    public abstract void Follow(int demand, ExactLoad before, ExactLoad after);

    /// <summary>Takes the current loads as given, and says whether they overload the component.</summary>
    public abstract bool Settle(CancellationToken cancellation);

    /// <summary>Whether what was added since <see cref="Settle"/> leaves the shortfall as it was.</summary>
    public abstract bool Fits(CancellationToken cancellation);

    /// <summary>Like <see cref="Fits"/>, but a no comes with prices that prove it, on top of <see cref="Unusable"/>.</summary>
    public abstract CellPrices? FindCut(CancellationToken cancellation);

    /// <summary>After <see cref="Settle"/>: infinite prices for the closed and the blocked cells, and 0 for the rest.</summary>
    public abstract CellPrices Unusable();

    /// <summary>For a component that has just settled as overloaded.</summary>
    public abstract Overload Explain();

    /// <summary>After <see cref="Settle"/>: the millionths that the method's placement leaves out.</summary>
    public abstract double LeftOut();

    /// <summary>After <see cref="Settle"/>: a unit of load adds its price at these to the shortfall, or 1 if that is less.</summary>
    public virtual CellPrices BottleneckPrices() => Unusable();

    /// <summary>After <see cref="Explain"/>. Null without rates, where every price in a bottleneck is 1.</summary>
    public virtual Pricing? Price() => null;

    /// <summary>Raises the load unless that raises the shortfall.</summary>
    public virtual bool TryRaise(int demand, ExactLoad load, CancellationToken cancellation)
    {
        Settle(cancellation);
        var before = Demands[demand].Load;
        SetLoad(demand, load);
        var fits = false;
        try
        {
            fits = Fits(cancellation);
            return fits;
        }
        finally
        {
            if (!fits)
                SetLoad(demand, before);
        }
    }
}
