using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods;

/// <summary>All the load on one machine set in one window.</summary>
public record struct Demand(MachineSet Set, Window Window, ExactLoad Load);

/// <summary>One component's demands, numbered from 0. A demand stays when its load has gone.</summary>
internal sealed class Demands
{
    private Demand[] _demands = new Demand[4];

    public int Count { get; private set; }

    public ReadOnlySpan<Demand> All => _demands.AsSpan(0, Count);

    public ref Demand this[int demand] => ref _demands[demand];

    public int Add(MachineSet set, Window window)
    {
        Growth.Ensure(ref _demands, Count);
        _demands[Count] = new Demand(set, window, default);
        return Count++;
    }
}
