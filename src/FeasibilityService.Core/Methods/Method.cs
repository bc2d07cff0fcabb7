using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods;

/// <summary>
/// Decides whether one component's demands fit. A demand is all the load on one machine set in one window; loads and
/// capacities are whole numbers of one unit.
/// </summary>
/// <remarks>
/// <see cref="Add"/> and <see cref="Remove"/> never search and never fail, so they can undo anything, also after a
/// search was cancelled. To judge additions: <see cref="Settle"/>, add, ask <see cref="Fits"/>.
/// </remarks>
public abstract class Method
{
    /// <summary>A network with the current loads, for explanations and quotes.</summary>
    public abstract Network AsNetwork();

    /// <summary>Opens the next demand, with no load. Demands are numbered from 0.</summary>
    public abstract void AddDemand(MachineSet set, Window window);

    public abstract void Add(int demand, long load);

    public abstract void Remove(int demand, long load);

    /// <summary>Takes the current loads as given, and says whether they overload the component.</summary>
    public abstract bool Settle(CancellationToken cancellation);

    /// <summary>Whether what was added since <see cref="Settle"/> leaves the shortfall as it was.</summary>
    public abstract bool Fits(CancellationToken cancellation);

    /// <summary>Adds the load unless that raises the shortfall.</summary>
    public virtual bool TryAdd(int demand, long load, CancellationToken cancellation)
    {
        Settle(cancellation);
        Add(demand, load);
        var fits = false;
        try
        {
            return fits = Fits(cancellation);
        }
        finally
        {
            if (!fits)
                Remove(demand, load);
        }
    }
}
