using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Layouts;

/// <summary>A component without rates, with each group of interchangeable machines merged into one.</summary>
/// <remarks>
/// Machines that are in the same sets can take each other's load, so only the sum of their capacities counts. They are found by partition
/// refinement, in O(the sizes of the sets).
/// </remarks>
internal sealed class Pools
{
    private readonly int[] _poolOfMachine;
    private readonly int[] _sizes;
    private readonly Cells _unmerged;
    private readonly MachineSet[] _sets;

    private Pools(Component component, int[] poolOfMachine, int count)
    {
        _poolOfMachine = poolOfMachine;
        _unmerged = component.Cells;
        _sizes = new int[count];
        Array.ForEach(poolOfMachine, pool => _sizes[pool]++);
        _sets = Array.ConvertAll(component.Sets, set => Merged(set.Machines));
        Cells = new Cells(count, _unmerged.Periods);
    }

    public Cells Cells { get; }

    /// <summary>Null if no two machines are interchangeable.</summary>
    public static Pools? Of(Component component)
    {
        var labels = new int[component.Machines.Length];
        var fresh = new Dictionary<int, int>();
        var used = 1;
        foreach (var set in component.Sets)
        {
            foreach (var machine in set.Machines)
            {
                fresh.TryAdd(labels[machine], used + fresh.Count);
                labels[machine] = fresh[labels[machine]];
            }

            used += fresh.Count;
            fresh.Clear();
        }

        var numbers = labels.Distinct().Index().ToDictionary(label => label.Item, label => label.Index);
        var pools = Array.ConvertAll(labels, label => numbers[label]);
        return numbers.Count < pools.Length ? new Pools(component, pools, numbers.Count) : null;
    }

    /// <summary>The pool's cell that a cell of the component is part of.</summary>
    public int CellOf(int cell) => Cells.Of(_poolOfMachine[_unmerged.MachineOf(cell)], _unmerged.PeriodOf(cell));

    /// <summary>Null for a set that has only a part of some pool, as an order with a fixed machine may bring.</summary>
    public MachineSet? Merge(MachineSet set)
    {
        if (set.Number >= 0)
            return _sets[set.Number];
        var merged = Merged(set.Machines);
        return merged.Machines.Sum(pool => _sizes[pool]) == set.Machines.Length ? merged : null;
    }

    private MachineSet Merged(int[] machines) => new([.. machines.Select(machine => _poolOfMachine[machine]).Distinct().Order()]);
}
