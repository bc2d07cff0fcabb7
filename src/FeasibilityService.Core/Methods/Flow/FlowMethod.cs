using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Flow;

/// <summary>The method where all of an operation's machines take the same load: a maximum flow, in whole millionths.</summary>
internal sealed class FlowMethod(Component component, Demands demands) : Method(demands)
{
    public FlowNetwork Network { get; } = new(component.Cells, Array.ConvertAll(component.Capacities, capacity => capacity.Ceil));

    public override void Open(int demand) => Network.AddDemand(Demands[demand].Set, Demands[demand].Window);

    public override void Follow(int demand, ExactLoad before, ExactLoad after) => Network.Change(demand, after.Floor - before.Floor);

    public override bool Settle(CancellationToken cancellation) => Network.Settle(cancellation);

    public override bool Fits(CancellationToken cancellation) => Network.Fits(cancellation);

    public override CellPrices? FindCut(CancellationToken cancellation) => Network.FindCut(cancellation);

    public override CellPrices Unusable() => Network.Unusable();

    public override double LeftOut() => Network.LeftOut();

    public override Overload Explain() => Network.Overload;

    public override bool TryRaise(int demand, ExactLoad load, CancellationToken cancellation)
    {
        Settle(cancellation);
        return !Network.IsKnownToRefuse(demand, load.Floor - Demands[demand].Load.Floor) && base.TryRaise(demand, load, cancellation);
    }
}
